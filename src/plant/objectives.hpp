#pragma once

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

}  // namespace batchwright
