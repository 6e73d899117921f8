#pragma once

// The look of each kind of mark, and the legend that explains it.

#include <set>
#include <string>
#include <vector>

#include "report/marks.hpp"

namespace batchwright::report {

inline constexpr int kRowHeight = 30;

/// Where a figure goes. `x`, `to` and `width` are lengths as SVG writes them.
struct Place {
  std::string x;
  std::string to;
  std::string width;
  int top = 0;        ///< Of the row.
  double filled = 1;  ///< How much of the row's height a level takes.
};

/// The mark's figure, without its label. Its patterns are in the `definitions` of a legend that has noted the mark.
std::string figure_of(const Mark& mark, const Place& place);

/// One word for a kind of mark, which is also its class in the style sheet.
std::string_view word_for(Kind kind);

/// What the legend calls a kind of mark.
std::string_view name_of(Kind kind);

/// As SVG writes it. Grey for a negative product.
std::string_view colour_text(int product, bool pale = false);

/// Whether a label on the product's colour must be white.
bool is_dark(int product);

/// Shows only what occurs.
class Legend {
 public:
  explicit Legend(const Site& site) : site_(site) {}

  void note(const Mark& mark);

  /// The patterns and signs, as a `defs` element.
  [[nodiscard]] std::string definitions() const;
  [[nodiscard]] std::string html() const;
  /// Set from (0, 0) in lines of the given width. `height` is what they took.
  [[nodiscard]] std::string svg(double width, int& height) const;

 private:
  struct Entry {
    std::string figure;
    std::string name;
  };
  /// The products, and then the kinds of mark.
  [[nodiscard]] std::vector<std::vector<Entry>> groups() const;

  const Site& site_;
  std::set<int> products_;
  std::set<int> methods_;
  std::set<Kind> kinds_;
  bool has_instant_ = false;
};

}  // namespace batchwright::report
