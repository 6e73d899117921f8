#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace batchwright {

inline constexpr std::array<std::string_view, 9> kObjectives{"makespan",      "tardiness",    "earliness",
                                                             "cost",          "profit",       "impact",
                                                             "profitability", "productivity", "relative_impact"};

/// Every other objective, an impact category included, is minimised.
constexpr bool is_maximised(std::string_view objective) {
  return objective == "profit" || objective == "profitability" || objective == "productivity";
}

/// Whether every schedule has a metric of that name, whatever its plant's impact categories.
constexpr bool is_built_in_metric(std::string_view name) {
  return name == "amount" || name == "revenue" || std::ranges::find(kObjectives, name) != kObjectives.end();
}

}  // namespace batchwright
