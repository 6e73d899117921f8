#include "report/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/escape.hpp"
#include "report/scale.hpp"

namespace batchwright::report {
namespace {

constexpr double kPlotLeft = 58;  // For the labels of the upright axis.
constexpr double kPlotRight = 16;
constexpr double kPlotTop = 24;
constexpr double kPlotBelow = 40;
constexpr double kPlotHeading = 26;
constexpr double kPlotKeyRow = 20;

/// The values along one side of a plot.
struct Extent {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;

  void include(double value) {
    if (!std::isfinite(value)) return;
    least = std::min(least, value);
    most = std::max(most, value);
  }

  /// A quantity that differs by rounding alone is drawn level.
  [[nodiscard]] Extent padded(double share) const {
    if (least > most) return {0, 1};
    const double size = std::max(std::abs(least), std::abs(most));
    const double margin = most - least > 1e-5 * size ? share * (most - least) : size > 1e-300 ? 0.1 * size : 1;
    return {least - margin, most + margin};
  }

  [[nodiscard]] double share(double value) const { return (value - least) / (most - least); }

  [[nodiscard]] std::vector<double> ticks(double at_most) const {
    const double step = round_step((most - least) / at_most);
    const double first = std::ceil(least / step);
    std::vector<double> values;
    for (int n = 0; n <= at_most && (first + n) * step <= most; ++n) values.push_back((first + n) * step + 0.0);
    return values;
  }
};

std::string spot(const Stroke& stroke, double x, double y, const std::string& tip) {
  const bool ring = stroke.style == Stroke::Style::rings;
  return fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}' fill='{}' stroke='{}' stroke-width='1.5'>{}</circle>", x,
                     y, ring ? 5.5 : 2.5, ring ? "none" : stroke.colour, stroke.colour, tip);
}

std::string polyline(const Stroke& stroke, const std::string& points) {
  return fmt::format("<polyline points='{}' fill='none' stroke='{}' stroke-width='1.7' stroke-linejoin='round'/>",
                     points, stroke.colour);
}

class PlotFrame {
 public:
  PlotFrame(const Plot& plot, double width, double height) : plot_(plot), width_(width), height_(height) {
    for (const Stroke& stroke : plot.strokes) {
      for (const auto& [x, y] : stroke.points) {
        across_.include(x);
        up_.include(y);
      }
    }
    const Extent near = up_.padded(0.5);
    for (const double limit : plot.limits) {
      if (limit >= near.least && limit <= near.most) up_.include(limit);
    }
    across_ = across_.padded(0.03);
    up_ = up_.padded(0.07);
  }

  [[nodiscard]] std::string svg() const {
    std::string svg = axes();
    for (const double limit : plot_.limits) {
      if (limit <= up_.least || limit >= up_.most) continue;
      svg += fmt::format("<line class='capacity' x2='{0:.0f}' y1='{1:.1f}' y2='{1:.1f}'/>", width_, y_of(limit));
    }
    for (const Stroke& stroke : plot_.strokes) svg += drawn(stroke);
    return svg;
  }

 private:
  [[nodiscard]] double x_of(double value) const { return width_ * across_.share(value); }
  [[nodiscard]] double y_of(double value) const { return height_ * (1 - up_.share(value)); }

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (const double tick : across_.ticks(width_ / 32)) {
      svg += fmt::format(
          "<line class='grid' x1='{0:.1f}' x2='{0:.1f}' y2='{1:.0f}'/><text class='tick mid' x='{0:.1f}' "
          "y='{2:.0f}'>{3:.7g}</text>",
          x_of(tick), height_, height_ + 14, tick);
    }
    for (const double tick : up_.ticks(height_ / 20)) {
      svg += fmt::format(
          "<line class='grid' x2='{0:.0f}' y1='{1:.1f}' y2='{1:.1f}'/><text class='tick end' x='-5' y='{1:.1f}' "
          "dy='4'>{2:.7g}</text>",
          width_, y_of(tick), tick);
    }
    return svg + fmt::format(
                     "<rect class='frame' width='{:.0f}' height='{:.0f}'/><text class='key bold' y='-7'>{}</text>"
                     "<text class='tick mid' x='{:.0f}' y='{:.0f}'>{}</text>\n",
                     width_, height_, escaped(shortened(plot_.title, width_, 12)), width_ / 2, height_ + 28,
                     escaped(plot_.across));
  }

  [[nodiscard]] std::string drawn(const Stroke& stroke) const {
    const bool is_line = stroke.style == Stroke::Style::line;
    std::string svg;
    for (const auto& [x, y] : stroke.points) {
      if (!std::isfinite(y)) continue;
      svg += is_line ? fmt::format("{:.1f},{:.1f} ", x_of(x), y_of(y))
                     : spot(stroke, x_of(x), y_of(y), fmt::format("<title>{:.6g} at {:.6g}</title>", y, x));
    }
    return (is_line ? polyline(stroke, svg) : svg) + "\n";
  }

  const Plot& plot_;
  double width_;
  double height_;
  Extent across_;
  Extent up_;
};

Picture key_of(const std::vector<Plot>& plots, double width) {
  Picture key{"", width, kPlotKeyRow};
  std::vector<std::string_view> named{""};
  double left = kPlotLeft;
  for (const Plot& plot : plots) {
    for (const Stroke& stroke : plot.strokes) {
      if (std::ranges::find(named, stroke.name) != named.end()) continue;
      named.emplace_back(stroke.name);
      const std::string name = shortened(stroke.name, 360, 12);
      const double room = text_width(name, 12) + 36;
      if (left + room > width) {
        left = kPlotLeft;
        key.height += kPlotKeyRow;
      }
      key.svg += fmt::format(
          "<g transform='translate({:.0f} {:.0f})'>{}<text class='key' x='23' y='4'>{}</text></g>\n", left,
          key.height - 10, stroke.style == Stroke::Style::line ? polyline(stroke, "0,0 18,0") : spot(stroke, 11, 0, ""),
          escaped(name));
      left += room;
    }
  }
  key.height += 10;
  return key;
}

}  // namespace

void Picture::add_below(const Picture& other) {
  if (other.svg.empty()) return;
  svg += fmt::format("<g transform='translate(0 {:.0f})'>\n{}</g>\n", height, other.svg);
  width = std::max(width, other.width);
  height += other.height;
}

std::string Picture::html(const std::string& heading) const {
  if (svg.empty()) return "";
  return fmt::format(
      "<section><h2>{0}</h2><svg viewBox='0 0 {1:.0f} {2:.0f}' style='width: 100%; max-width: {1:.0f}px'>\n{3}</svg>"
      "</section>\n",
      escaped(heading), width, height, svg);
}

std::string_view stroke_colour(std::size_t index) {
  constexpr std::array<std::string_view, kStrokeColours> kInks{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                               "#e69f00", "#56b4e9", "#1b2229"};
  return kInks[index % kInks.size()];
}

Picture picture_of(const std::string& heading, const std::vector<Plot>& plots, std::size_t columns, double width) {
  if (plots.empty()) return {};
  const double each = width / static_cast<double>(columns);
  const double inner = each - kPlotLeft - kPlotRight;
  const double height = std::round(std::min(0.6 * inner, 280.0));
  Picture picture{"", width, heading.empty() ? 0 : kPlotHeading};
  if (!heading.empty())
    picture.svg = fmt::format("<text class='heading' y='20'>{}</text>\n", escaped(shortened(heading, width, 14)));
  for (std::size_t i = 0; i < plots.size(); ++i) {
    if (i % columns == 0) picture.height += kPlotTop + height + kPlotBelow;
    picture.svg += fmt::format("<g transform='translate({:.0f} {:.0f})'>{}</g>\n",
                               each * static_cast<double>(i % columns) + kPlotLeft,
                               picture.height - height - kPlotBelow, PlotFrame(plots[i], inner, height).svg());
  }
  picture.add_below(key_of(plots, width));
  return picture;
}

}  // namespace batchwright::report
