#pragma once

// The time axis. Places along it are written as percentages, so a page zooms by changing one width, and patterns and
// letters keep their shape.

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "batchwright/plant.hpp"

namespace batchwright::report {

/// A generous guess at the pixels that a text takes, in letters of the given size.
double text_width(std::string_view text, double size = 11);

/// The text, cut with an ellipsis to fit so many pixels.
std::string shortened(std::string_view text, double pixels, double size);

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least);

class Scale {
 public:
  static constexpr double kWidest = 54000;  ///< Pixels, at the highest zoom.
  static constexpr double kAnyWidth = std::numeric_limits<double>::infinity();

  /// `pixels` is the plot's width in a picture; on a page, where it varies, it is absent.
  Scale(Interval window, std::optional<double> pixels) : window_(window), pixels_(pixels) {}

  [[nodiscard]] Interval window() const { return window_; }
  [[nodiscard]] std::string x(double instant) const { return width(instant - window_.from); }
  [[nodiscard]] std::string width(double length) const;

  /// How wide the plot must be for a length of time to take so many pixels.
  [[nodiscard]] double needs(double pixels, double length) const {
    return pixels * (window_.to - window_.from) / length;
  }

  /// The classes, each after a space, that show a thing only while the plot's width is in the range. Absent if it
  /// never is.
  [[nodiscard]] std::optional<std::string> shown(double from_width, double until_width = kAnyWidth) const;

  /// The style rules behind those classes.
  static std::string zoom_css();

 private:
  Interval window_;
  std::optional<double> pixels_;
};

inline constexpr int kAxisHeight = 34;

/// Labels above and below the plot, and grid lines from `kAxisHeight` down to `bottom`.
struct Axis {
  std::string labels;
  std::string grid;
};
Axis axis_of(const Plant& plant, const Scale& scale, int bottom);

}  // namespace batchwright::report
