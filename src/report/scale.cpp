#include "report/scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "report/escape.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

// Zoom level n begins where the plot is kNarrowest * 2^(n / 4) pixels wide.
constexpr double kNarrowest = 250;
constexpr int kLevels = 32;

double level_width(int level) { return kNarrowest * std::exp2(level / 4.0); }

int level_for(double width) {
  return static_cast<int>(std::clamp<double>(std::ceil(4 * std::log2(width / kNarrowest)), 0, kLevels));
}

double letter_width(unsigned char byte) {
  if (byte >= 0xe3) return 1.05;                    // Mostly the wide scripts of East Asia.
  if (byte >= 0x80) return byte < 0xc0 ? 0 : 0.68;  // Only the first byte of a character counts.
  if (std::string_view("MWmw@%").find(static_cast<char>(byte)) != std::string_view::npos) return 0.95;
  if (std::string_view(" -.,:;()fijlrt").find(static_cast<char>(byte)) != std::string_view::npos) return 0.37;
  return byte >= 'A' && byte <= 'Z' ? 0.7 : 0.62;
}

/// Writes the ticks of an axis. Its steps go from coarse to fine, each a divisor of the one before, so zooming in only
/// adds ticks.
class Ticks {
 public:
  Ticks(const Scale& scale, int bottom) : scale_(scale), bottom_(bottom) {}

  struct Style {
    double pixels = 0;  ///< The least room between two labels.
    int above = 0;      ///< The label's baseline, above the plot.
    int below = 0;
    std::string_view label_class;
    std::string_view grid_class;
  };

  /// Ticks lie at `origin` plus multiples of a step.
  template <class Label>
  void add(const std::vector<double>& steps, double origin, const Style& style, const Label& label) {
    const Interval window = scale_.window();
    for (std::size_t rung = 0; rung < steps.size(); ++rung) {
      const double step = steps[rung];
      const long long coarser = rung == 0 ? 0 : std::llround(steps[rung - 1] / step);
      const double needed = scale_.needs(style.pixels, step);
      if (!scale_.shown(needed)) return;
      for (auto n = std::llround(std::ceil((window.from - origin) / step - 1e-9));; ++n) {
        const double instant = origin + static_cast<double>(n) * step;
        if (instant >= window.to) break;
        if (coarser == 0 || n % coarser != 0) tick(instant, needed, style, label(instant));
      }
    }
  }

  void caption(double instant, double needed, const Style& style, const std::string& label) {
    const Interval window = scale_.window();
    const double width = text_width(label) + 4;
    // A centred label near either end of the plot starts at its tick, or is left out, so that it is never cut.
    const bool centred = style.label_class == "tick" && instant > window.from + 1e-9;
    if (centred) needed = std::max(needed, scale_.needs(width / 2, instant - window.from));
    const auto shown = scale_.shown(std::max(needed, scale_.needs(centred ? width / 2 : width, window.to - instant)));
    if (!shown) return;
    for (const int y : {kAxisHeight - style.above, bottom_ + style.below}) {
      axis.labels += fmt::format("<text class='{}{}{}' x='{}' y='{}'>{}</text>", style.label_class,
                                 centred ? " mid" : "", *shown, scale_.x(instant), y, escaped(label));
    }
  }

  Axis axis;

 private:
  void tick(double instant, double needed, const Style& style, const std::string& label) {
    axis.grid += fmt::format("<line class='{0}{1}' x1='{2}' x2='{2}' y1='{3}' y2='{4}'/>", style.grid_class,
                             scale_.shown(needed).value_or(""), scale_.x(instant), kAxisHeight - 3, bottom_ + 3);
    caption(instant, needed, style, label);
  }

  const Scale& scale_;
  int bottom_;
};

void add_numbers(const Plant& plant, const Scale& scale, Ticks& ticks) {
  const Interval window = scale.window();
  const double power = std::pow(10, std::ceil(std::log10(window.to - window.from)));
  std::vector<double> steps;
  for (int decade = 0; decade < 5; ++decade) {
    steps.insert(steps.end(), {power / std::pow(10, decade), power / std::pow(10, decade) / 2});
  }
  const auto label = [&](double instant) {
    return fmt::format("{} {}", number(instant, 4), unit_symbol(plant.time_unit));
  };
  ticks.add(steps, 0, {text_width(label(power)) + 22, 7, 15, "tick", "grid"}, label);
}

void add_dates(const Plant& plant, std::chrono::local_seconds start, const Scale& scale, Ticks& ticks) {
  using namespace std::chrono;
  const double minute = 60 / seconds_per(plant.time_unit);
  const double day = 1440 * minute;
  const local_days today = floor<days>(start);
  const local_days monday = today - (weekday{today} - Monday);
  const double origin = static_cast<double>((monday - start).count()) * minute / 60;
  const Interval window = scale.window();

  const char* pattern = window.to - window.from > 300 * day ? "%-d %b %Y" : "%a %-d %b";
  const auto date = [&](double instant) { return clock_text(plant, instant, pattern); };
  const Ticks::Style dates{84, 21, 29, "date", "day"};
  ticks.add({5824 * day, 1456 * day, 364 * day, 91 * day, 7 * day, day}, origin, dates, date);
  // The first day has begun before the plot does, so its name stands at the edge.
  const double rest = day - std::fmod(window.from - origin, day);
  if (rest < day - minute) ticks.caption(window.from, scale.needs(dates.pixels, rest), dates, date(window.from));

  const std::vector<double> steps{720 * minute, 360 * minute, 180 * minute, 60 * minute,
                                  30 * minute,  15 * minute,  5 * minute};
  ticks.add(steps, origin, {50, 7, 15, "tick", "grid"},
            [&](double instant) { return clock_text(plant, instant, "%H:%M"); });
}

}  // namespace

double text_width(std::string_view text, double size) {
  double width = 0;
  for (const char byte : text) width += letter_width(static_cast<unsigned char>(byte));
  return width * size;
}

std::string shortened(std::string_view text, double pixels, double size) {
  if (text_width(text, size) <= pixels) return std::string(text);
  std::size_t length = 0;
  for (double width = size; length < text.size(); ++length) {
    width += size * letter_width(static_cast<unsigned char>(text[length]));
    if (width > pixels) break;
  }
  return std::string(text.substr(0, length)) + "\u2026";
}

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::string Scale::width(double length) const {
  return fmt::format("{}%", std::round(1e6 * length / (window_.to - window_.from)) / 1e4 + 0.0);
}

std::optional<std::string> Scale::shown(double from_width, double until_width) const {
  if (pixels_) return *pixels_ >= from_width && *pixels_ < until_width ? std::optional<std::string>("") : std::nullopt;
  const int from = level_for(from_width);
  const int until = level_for(until_width);
  if (from >= until) return std::nullopt;
  return fmt::format(" z z{}", from) + (until < kLevels ? fmt::format(" u{}", until) : "");
}

std::string Scale::zoom_css() {
  std::string css = ".z{display:none}.z0{display:inline}\n";
  for (int level = 1; level < kLevels; ++level) {
    css += fmt::format("@container (min-width:{0:.0f}px){{.z{1}{{display:inline}}.z.u{1}{{display:none}}}}\n",
                       level_width(level), level);
  }
  return css;
}

Axis axis_of(const Plant& plant, const Scale& scale, int bottom) {
  Ticks ticks(scale, bottom);
  if (plant.start) {
    add_dates(plant, *plant.start, scale, ticks);
  } else {
    add_numbers(plant, scale, ticks);
  }
  return ticks.axis;
}

}  // namespace batchwright::report
