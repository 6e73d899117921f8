// The marks of a network's schedule.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "report/escape.hpp"
#include "report/network/chart.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

/// Beyond so many points, a stock is drawn as one shape, with no tooltips for its parts.
constexpr std::size_t kMostLevelPoints = 2000;
constexpr int kBarInset = 4;

/// Where levels are drawn: `most` comes `height` above `bottom`.
struct Band {
  double bottom = 0;
  double height = 0;
  double most = 1;

  [[nodiscard]] double y(double level) const { return bottom - (most > 0 ? height * std::min(1.0, level / most) : 0); }
};

class NetworkDrawing {
 public:
  NetworkDrawing(const NetworkAccount& account, const NetworkLayout& layout, const Scale& scale, Legend& legend)
      : account_(account),
        site_(account.site),
        plant_(account.plant),
        layout_(layout),
        scale_(scale),
        painter_(site_, scale),
        legend_(legend) {}

  std::string draw() {
    for (const TaskRun& run : account_.schedule.runs) draw_run(run);
    for (std::size_t hold = 0; hold < account_.tank_levels.size(); ++hold) draw_hold(hold);
    draw_cleanings_and_loads();
    for (const StockRow& row : layout_.stock_rows) draw_stock(row);
    return std::move(svg_);
  }

 private:
  [[nodiscard]] std::string when(Interval during) const {
    return instant_text(plant_, during.from) + " to " + instant_text(plant_, during.to);
  }

  [[nodiscard]] Place place_of(Interval during, int top, double filled = 1) const {
    return {scale_.x(during.from), scale_.x(during.to), scale_.width(std::max(0.0, during.to - during.from)), top,
            filled};
  }

  /// The tooltip's lines are plain text, and a click on the group follows `subject`.
  void add_group(const std::string& subject, const std::vector<std::string>& tooltip, const std::string& figures) {
    std::string title;
    for (const std::string& line : tooltip) title += (title.empty() ? "" : "\n") + escaped(line);
    svg_ += fmt::format("<g data-batch='{}'><title>{}</title>{}</g>\n", escaped(subject), title, figures);
  }

  /// The first of the texts that fits; they come longest first. `ground` is the colour of a bar that has only one;
  /// over any other, the text gets a plate.
  [[nodiscard]] std::string label(Interval during, int top, std::optional<int> ground,
                                  const std::vector<std::string>& texts) const {
    const double length = during.to - during.from;
    if (length <= kTolerance) return "";
    const std::string middle = scale_.x(during.from + length / 2);
    std::string svg;
    double until = Scale::kAnyWidth;
    for (const std::string& text : texts) {
      const double width = text_width(text) + 4;
      const double from = scale_.needs(width, length);
      const auto shown = from < until ? scale_.shown(from, until) : std::nullopt;
      until = std::min(until, from);
      if (!shown) continue;
      if (!ground) {
        svg += fmt::format(
            "<rect class='plate{}' x='{}' y='{}' width='{:.0f}' height='13' rx='3' transform='translate({:.0f})'/>",
            *shown, middle, top + kRowHeight / 2 - 6, width, -width / 2);
      }
      svg += fmt::format("<text class='label{}{}' x='{}' y='{}'>{}</text>", ground && is_dark(*ground) ? " light" : "",
                         *shown, middle, top + kRowHeight / 2 + 4, escaped(text));
    }
    return svg;
  }

  [[nodiscard]] std::string figure(const Mark& mark, int top, double filled = 1) {
    legend_.note(mark);
    return figure_of(mark, place_of(mark.during, top, filled));
  }

  [[nodiscard]] std::string frame(Interval during, int top, std::string_view css, std::string_view fill) const {
    const Place place = place_of(during, top);
    return fmt::format("<rect class='{}' x='{}' y='{}' width='{}' height='{}' fill='{}'/>", css, place.x,
                       top + kBarInset, place.width, kRowHeight - 2 * kBarInset, fill);
  }

  void draw_run(const TaskRun& run) {
    constexpr std::size_t kMostRatesTold = 12;
    const int task = site_.product_index(run.task);
    const int top = painter_.top_of(site_.vessel_index(run.unit));
    const Interval during{run.start, run.end};
    const std::string amount = number(run.amount, run.amount < 100 ? 1 : 0);
    const std::vector<std::string> texts{run.task + ": " + amount, run.task, amount};
    std::vector<std::string> tooltip{fmt::format("{}: {}", run.task, number(run.amount)),
                                     fmt::format("{}, {}", run.unit, duration_text(plant_, run.end - run.start)),
                                     when(during)};
    const auto* flow = std::get_if<ContinuousMode>(&account_.mode_of(run).way);
    if (flow == nullptr || run.end <= run.start + kTolerance) {
      const std::string bar = figure({.during = during, .product = task}, top);
      return add_group(run.task, tooltip, bar + label(during, top, task, texts));
    }
    const bool at_full_rate = run.amount > 0.99 * flow->max_rate * (run.end - run.start);
    std::string figures = frame(during, top, "campaign", colour_text(task, /*pale=*/true));
    for (const auto& [from, to, rate] : run.rates) {
      if (to <= from + kTolerance) continue;
      figures += figure({.kind = Kind::rate, .during = {from, to}, .product = task}, top,
                        std::clamp(rate / flow->max_rate, 0.0, 1.0));
      if (run.rates.size() > kMostRatesTold) continue;
      tooltip.push_back(fmt::format("rate {} of {} from {}", number(rate < 1e-6 ? 0 : rate), number(flow->max_rate),
                                    instant_text(plant_, from)));
    }
    add_group(run.task, tooltip,
              figures + frame(during, top, "process", "none") +
                  label(during, top, at_full_rate ? std::optional(task) : std::nullopt, texts));
  }

  /// A shape cannot have percentages, so it lies in a picture of its own that stretches with the plot.
  [[nodiscard]] std::string area(const LevelCurve& curve, const Band& band, std::string_view fill) const {
    if (peak_of(curve) <= 0) return "";
    const Interval window = scale_.window();
    std::string points;
    const auto add = [&](double time, double level) {
      points += fmt::format("{:.2f},{:.1f} ", 1000 * (time - window.from) / (window.to - window.from),
                            band.y(level) - band.y(band.most));
    };
    add(curve.front().time, 0);
    for (const auto& [time, level] : curve) add(time, level);
    add(curve.back().time, 0);
    return fmt::format(
        "<svg y='{0}' width='100%' height='{1}' viewBox='0 0 1000 {1}' preserveAspectRatio='none'><polygon "
        "points='{2}' fill='{3}'/></svg>",
        band.y(band.most), band.height, points, fill);
  }

  void draw_hold(std::size_t number_of_hold) {
    const TankHold& hold = account_.schedule.holds[number_of_hold];
    const LevelCurve& levels = account_.tank_levels[number_of_hold];
    const int vessel = site_.vessel_index(hold.tank);
    const int top = painter_.top_of(vessel);
    const int colour = account_.colour_of(hold.material);
    const Interval during{hold.start, hold.end};
    const Band band{1.0 * top + kRowHeight - kBarInset, kRowHeight - 2 * kBarInset,
                    layout_.tank_tops[vessel - plant_.units.size()]};
    legend_.note({.kind = Kind::hold, .during = during});
    add_group(hold.material,
              {fmt::format("{} in {}, up to {}", hold.material, hold.tank, number(peak_of(levels))), when(during)},
              frame(during, top, "campaign", colour_text(colour, /*pale=*/true)) +
                  area(levels, band, colour_text(colour)) + frame(during, top, "process", "none") +
                  label(during, top, std::nullopt, {hold.material}));
  }

  void draw_cleanings_and_loads() {
    const Marks marks = cleanings_and_loads(account_);
    for (const Mark& mark : marks) legend_.note(mark);
    svg_ += painter_.paint(marks, account_.schedule);
  }

  [[nodiscard]] std::string line(std::string_view css, LevelPoint from, LevelPoint to, const Band& band) const {
    return fmt::format("<line class='{}' x1='{}' x2='{}' y1='{:.1f}' y2='{:.1f}'/>", css, scale_.x(from.time),
                       scale_.x(to.time), band.y(from.level), band.y(to.level));
  }

  void draw_stock(const StockRow& row) {
    const Material& material = plant_.materials[row.material];
    const Band band{1.0 * row.top + row.height, row.height - 7.0, row.most};
    LevelCurve curve = account_.stocks[row.material];
    curve.push_back({scale_.window().to, curve.back().level});
    add_group(material.name, {fmt::format("{}: up to {}", material.name, number(peak_of(curve)))},
              area(curve, band, colour_text(account_.colour_of(material.name), /*pale=*/true)) + room_lines(row, band));
    for (std::size_t at = 1; at < curve.size() && curve.size() <= kMostLevelPoints; ++at) {
      draw_stock_stretch(material.name, curve[at - 1], curve[at], band);
    }
    draw_dated_amounts(material, row.top);
  }

  void draw_stock_stretch(const std::string& material, LevelPoint from, LevelPoint to, const Band& band) {
    if (from.level == 0 && to.level == 0) return;
    const std::string levels =
        number(from.level) + (number(from.level) == number(to.level) ? "" : " to " + number(to.level));
    const bool jumps = to.time <= from.time;
    const std::string target =
        fmt::format("<rect class='target' x='{}' y='{}' width='{}' height='{}'/>", scale_.x(from.time),
                    band.y(band.most), scale_.width(to.time - from.time), band.height);
    add_group(material,
              {material + ": " + levels, jumps ? instant_text(plant_, from.time) : when({from.time, to.time})},
              (jumps ? "" : target) + line("level", from, to, band));
  }

  [[nodiscard]] std::string room_lines(const StockRow& row, const Band& band) {
    std::string svg;
    for (const auto& [during, room] : account_.rooms_of(row.material, row.most, scale_.window().to)) {
      svg += line("capacity", {during.from, room}, {during.to, room}, band);
      legend_.note({Kind::capacity});
    }
    return svg;
  }

  void draw_dated_amounts(const Material& material, int top) {
    for (const auto& [at, amount] : material.deliveries) {
      add_group(material.name,
                {fmt::format("Delivery of {} {}", number(amount), material.name), instant_text(plant_, at)},
                figure({.kind = Kind::delivery, .during = {at, at}}, top));
    }
    for (const ShippedOrder& shipped : account_.history.orders) {
      if (shipped.material->name != material.name) continue;
      const DatedDemand& order = *shipped.order;
      std::vector<std::string> tooltip{fmt::format("Order {}: {} {}", order.id, number(order.amount), material.name),
                                       "leaves " + instant_text(plant_, shipped.at)};
      std::string figures;
      if (shipped.lateness() > kTolerance) {
        tooltip.push_back(duration_text(plant_, shipped.lateness()) + " late");
        figures = figure({.kind = Kind::late, .during = {order.due, shipped.at}}, top + 2);
      }
      add_group(material.name, tooltip,
                figures + figure({.kind = Kind::shipment, .during = {shipped.at, shipped.at}}, top));
    }
  }

  const NetworkAccount& account_;
  const Site& site_;
  const Plant& plant_;
  const NetworkLayout& layout_;
  const Scale& scale_;
  Painter painter_;
  Legend& legend_;
  std::string svg_;
};

}  // namespace

Marks cleanings_and_loads(const NetworkAccount& account) {
  const Site& site = account.site;
  Marks marks;
  for (const Cleaning& entry : account.schedule.cleanings) {
    marks.push_back({.kind = Kind::cleaning,
                     .row = site.vessel_index(entry.unit),
                     .during = {entry.start, entry.end},
                     .product = site.product_index(entry.from),
                     .next_product = site.product_index(entry.to),
                     .method = site.method_index(entry.method)});
  }
  for (int resource = 0; resource < std::ssize(account.history.loads); ++resource) {
    const std::vector<LoadStep>& steps = account.history.loads[resource];
    for (std::size_t at = 0; at + 1 < steps.size(); ++at) {
      if (steps[at].held < 1e-6) continue;
      marks.push_back({.kind = Kind::demand,
                       .row = site.vessel_count() + resource,
                       .during = {steps[at].time, steps[at + 1].time},
                       .level = steps[at].held});
    }
  }
  return marks;
}

std::string network_marks(const NetworkAccount& account, const NetworkLayout& layout, const Scale& scale,
                          Legend& legend) {
  return NetworkDrawing(account, layout, scale, legend).draw();
}

}  // namespace batchwright::report
