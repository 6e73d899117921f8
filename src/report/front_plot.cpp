#include "report/front_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "plant/objectives.hpp"
#include "report/escape.hpp"
#include "report/scale.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

constexpr double kWidth = 1200;
constexpr double kLeft = 78;  // For the labels of a panel's upright axis.
constexpr double kTop = 26;
constexpr double kHeight = 290;
constexpr double kBelow = 48;
constexpr double kKeyHeight = 28;

/// Steps along viridis, from dark to light, which read in grey as well.
constexpr std::array<std::string_view, 8> kShades{"#440154", "#46327e", "#365c8d", "#277f8e",
                                                  "#1fa187", "#4ac16d", "#a0da39", "#fde725"};

struct Sign {
  std::string_view name;
  std::string_view path;
  std::string_view paint;

  /// With a white edge, to stand out of a cloud of points.
  [[nodiscard]] std::string figure() const {
    return fmt::format(
        "<path d='{0}' fill='none' stroke='#fff' stroke-width='6' stroke-linejoin='round'/><path d='{0}' {1}/>", path,
        paint);
  }
};
constexpr std::array<Sign, 4> kSigns{{
    {"utopia: the best of each objective", "M0-9l2.6 6 6.4.4-4.9 4.2 1.6 6.4L0 4.6-5.7 8l1.6-6.4L-9-2.6l6.4-.4z",
     "fill='#e69f00' stroke='#111'"},
    {"nadir: the worst of each", "M-6-6l12 12M6-6l-12 12", "stroke='#111' stroke-width='2.5'"},
    {"nearest to utopia", "M0-11l11 11-11 11-11-11z", "fill='none' stroke='#d55e00' stroke-width='2.5'"},
    {"farthest from nadir", "M-7-7h14v14h-14z", "fill='none' stroke='#111' stroke-width='2'"},
}};

/// One objective along one side of a panel.
struct Range {
  std::size_t objective = 0;
  double least = 0;
  double most = 0;

  [[nodiscard]] double share(const std::vector<double>& values) const { return share_of(values[objective]); }
  [[nodiscard]] double share_of(double value) const { return most > least ? (value - least) / (most - least) : 0.5; }

  [[nodiscard]] Range padded() const {
    const double margin = most > least ? 0.07 * (most - least) : std::max(1.0, 0.1 * std::abs(most));
    return {objective, least - margin, most + margin};
  }

  [[nodiscard]] std::vector<double> ticks(double at_most) const {
    const double step = round_step((most - least) / at_most);
    const double first = std::ceil(least / step);
    std::vector<double> values;
    for (int n = 0; n <= at_most && (first + n) * step <= most; ++n) values.push_back((first + n) * step);
    return values;
  }
};

Range range_of(const Front& front, std::size_t objective) {
  Range range{objective, std::min(front.utopia[objective], front.nadir[objective]),
              std::max(front.utopia[objective], front.nadir[objective])};
  for (const FrontPoint& point : front.points) {
    range.least = std::min(range.least, point.values[objective]);
    range.most = std::max(range.most, point.values[objective]);
  }
  return range;
}

/// The front seen along two of its objectives. A third gives the points their shade.
class View {
 public:
  View(const Plant& plant, const Front& front, std::size_t across, std::size_t up, double width)
      : plant_(plant),
        front_(front),
        across_(range_of(front, across).padded()),
        up_(range_of(front, up).padded()),
        width_(width) {
    if (front.objectives.size() == 3) third_ = range_of(front, 3 - across - up);
  }

  [[nodiscard]] std::string svg() const { return axes() + shade_key() + points() + signs(); }

 private:
  [[nodiscard]] double x(const std::vector<double>& values) const { return width_ * across_.share(values); }
  [[nodiscard]] double y(const std::vector<double>& values) const { return kHeight * (1 - up_.share(values)); }

  [[nodiscard]] std::string heading(const Range& range) const {
    const std::string& name = front_.objectives[range.objective];
    return escaped(fmt::format("{}, {} is better", shortened(metric_heading(plant_, name), 200, 12),
                               is_maximised(name) ? "more" : "less"));
  }

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (const double tick : across_.ticks(width_ / 55)) {
      svg += fmt::format(
          "<line class='grid' x1='{0:.1f}' x2='{0:.1f}' y2='{1}'/><text class='tick mid' x='{0:.1f}' "
          "y='{2}'>{3}</text>",
          width_ * across_.share_of(tick), kHeight, kHeight + 16, number(tick, 4));
    }
    for (const double tick : up_.ticks(8)) {
      svg += fmt::format(
          "<line class='grid' x2='{0}' y1='{1:.1f}' y2='{1:.1f}'/><text class='tick end' x='-6' y='{1:.1f}' "
          "dy='4'>{2}</text>",
          width_, kHeight * (1 - up_.share_of(tick)), number(tick, 4));
    }
    return svg + fmt::format(
                     "<rect class='frame' width='{}' height='{}'/><text class='key mid' x='{}' y='{}'>{}</text>"
                     "<text class='key mid' transform='translate(-60 {}) rotate(-90)'>{}</text>\n",
                     width_, kHeight, width_ / 2, kHeight + 35, heading(across_), kHeight / 2, heading(up_));
  }

  [[nodiscard]] std::string shade_key() const {
    if (!third_) return "";
    constexpr int kStep = 8;
    const std::string most = number(third_->most);
    const double from = width_ - text_width(most) - 4 - kStep * kShades.size();
    std::string svg = fmt::format(
        "<text class='tick end' x='{:.0f}' y='-8'>{} {}</text><text class='tick end' x='{}' y='-8'>{}</text>", from - 4,
        escaped(shortened(front_.objectives[third_->objective], 130, 11)), number(third_->least), width_, most);
    for (std::size_t i = 0; i < kShades.size(); ++i) {
      svg += fmt::format("<rect x='{:.0f}' y='-17' width='{}' height='10' fill='{}'/>",
                         from + static_cast<double>(kStep * i), kStep, kShades[i]);
    }
    return svg;
  }

  [[nodiscard]] std::string points() const {
    const double radius = front_.points.size() > 300 ? 2.5 : 4;
    std::string svg = "<g class='points'>\n";
    for (const FrontPoint& point : front_.points) {
      const auto shade = third_ ? static_cast<std::size_t>(third_->share(point.values) * kShades.size()) : 2;
      svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}' fill='{}'><title>{}</title></circle>\n",
                         x(point.values), y(point.values), radius, kShades[std::min(shade, kShades.size() - 1)],
                         escaped(values_text(plant_, front_, point.values)));
    }
    return svg + "</g>";
  }

  [[nodiscard]] std::string signs() const {
    const std::array places{&front_.utopia, &front_.nadir, &front_.points[front_.nearest_utopia].values,
                            &front_.points[front_.farthest_from_nadir].values};
    std::string svg;
    for (std::size_t i = 0; i < kSigns.size(); ++i) {
      svg += fmt::format("<g transform='translate({:.1f} {:.1f})'><title>{}\n{}</title>{}</g>\n", x(*places[i]),
                         y(*places[i]), kSigns[i].name, escaped(values_text(plant_, front_, *places[i])),
                         kSigns[i].figure());
    }
    return svg;
  }

  const Plant& plant_;
  const Front& front_;
  Range across_;
  Range up_;
  std::optional<Range> third_;
  double width_;
};

}  // namespace

std::string values_text(const Plant& plant, const Front& front, const std::vector<double>& values) {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    text += fmt::format("{}{} {}", i > 0 ? ", " : "", front.objectives[i],
                        metric_text(plant, front.objectives[i], values[i]));
  }
  return text;
}

FrontPlot plot_of(const Plant& plant, const Front& front) {
  using Pair = std::pair<std::size_t, std::size_t>;
  const auto pairs =
      front.objectives.size() == 3 ? std::vector<Pair>{{1, 0}, {2, 0}, {1, 2}} : std::vector<Pair>{{1, 0}};
  const double each = pairs.size() == 1 ? 0.75 * kWidth : kWidth / 3;
  FrontPlot plot{"", each * static_cast<double>(pairs.size()), kTop + kHeight + kBelow + kKeyHeight};
  double left = kLeft;
  for (const auto& [across, up] : pairs) {
    plot.svg += fmt::format("<g class='view' transform='translate({} {})'>{}</g>\n", left, kTop,
                            View(plant, front, across, up, each - kLeft - 14).svg());
    left += each;
  }
  left = kLeft + 10;
  for (const Sign& sign : kSigns) {
    plot.svg += fmt::format("<g transform='translate({:.0f} {})'>{}<text class='key' x='16' y='4'>{}</text></g>\n",
                            left, plot.height - kKeyHeight / 2, sign.figure(), sign.name);
    left += text_width(sign.name, 12) + 42;
  }
  return plot;
}

}  // namespace batchwright::report
