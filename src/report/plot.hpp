#pragma once

// Small plots of one quantity against another, set out in rows.

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace batchwright::report {

struct Stroke {
  enum class Style { line, dots, rings };

  std::string name;  ///< Plain text, for the key. Strokes of one name share an entry; with none there is no entry.
  std::string_view colour;
  Style style = Style::line;
  std::vector<std::pair<double, double>> points;
};

struct Plot {
  std::string title;   ///< What is plotted.
  std::string across;  ///< What it is plotted against.
  std::vector<Stroke> strokes;
  std::vector<double> limits;  ///< Drawn as dashed lines, where they are near the strokes.
};

/// Markup that is drawn from (0, 0).
struct Picture {
  std::string svg;
  double width = 0;
  double height = 0;

  void add_below(const Picture& other);
  /// A section of a page; nothing if the picture is empty.
  [[nodiscard]] std::string html(const std::string& heading) const;
};

inline constexpr std::size_t kStrokeColours = 7;
inline constexpr std::string_view kMuted = "#a9b1b9";

/// Okabe and Ito's, which the colour-blind can tell apart.
std::string_view stroke_colour(std::size_t index);

/// The plots under a heading, so many to a row, with one key for them all.
Picture picture_of(const std::string& heading, const std::vector<Plot>& plots, std::size_t columns, double width);

}  // namespace batchwright::report
