#pragma once

// Thousands of Gantt charts in little room. The schedules of a front share most of their parts, so each part is drawn
// once, at the left edge, and a page only sets copies in place (assets/front.js). It needs no rule of the chart.

#include <string>
#include <unordered_map>
#include <vector>

#include "report/painter.hpp"

namespace batchwright::report {

/// Numbers its entries in the order in which they first come, and writes them as a JSON array.
class Catalogue {
 public:
  /// `make` gives the JSON of an entry, and is called only for a new key.
  template <class Make>
  int number_of(const std::string& key, const Make& make) {
    const auto [place, is_new] = numbers_.try_emplace(key, static_cast<int>(numbers_.size()));
    if (is_new) json_ += (json_.empty() ? "" : ",") + make();
    return place->second;
  }
  [[nodiscard]] std::string json() const { return "[" + json_ + "]"; }

 private:
  std::unordered_map<std::string, int> numbers_;
  std::string json_;
};

/// A stencil is one mark's markup, with holes for its batch's two labels (U+0001, U+0002) and its times (U+0003). A
/// route is all the marks of one batch, as (stencil, offset) pairs. A chart is (route, batch, start) triples. Times are
/// whole ticks.
class Stencils {
 public:
  /// The legend notes every mark that is added.
  Stencils(const Site& site, Interval window, Legend& legend);

  void add_chart(const Timeline& timeline);

  /// The members of a JSON object, without its braces.
  [[nodiscard]] std::string json() const;

 private:
  [[nodiscard]] long long ticks(double time) const;
  int stencil_of(const Mark& mark, const BatchLabels& holes);
  int route_of(const Marks& marks, const BatchLabels& holes);

  const Plant& plant_;
  Scale scale_;
  Painter painter_;
  Legend& legend_;
  double ticks_per_unit_;
  Catalogue stencils_;
  Catalogue routes_;
  Catalogue batches_;
  std::string charts_;
  std::string stencil_key_;  ///< Kept to save an allocation for each of millions of marks.
};

}  // namespace batchwright::report
