#include "plant/dropping.hpp"

#include <algorithm>
#include <variant>

namespace batchwright {

bool dropping_keeps_cleaning_rules(const Plant& plant) {
  const auto uniform = [](const Changeover& entry) {
    return std::holds_alternative<double>(entry.time) && entry.forbidden.empty() && !entry.every;
  };
  const auto holds = [](const Vessel& vessel) { return vessel.max_dirty_hold || vessel.max_clean_hold; };
  return plant.changeovers.empty() ||
         (std::ranges::all_of(plant.changeovers, uniform) && !plant.cleaning_per_batch &&
          std::ranges::none_of(plant.units, holds) && std::ranges::none_of(plant.tanks, holds));
}

}  // namespace batchwright
