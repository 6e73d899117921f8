#pragma once

#include <span>
#include <string_view>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"
#include "support/dice.hpp"

namespace batchwright::support {

/// A valid schedule of a plant, to be made invalid.
struct Victim {
  Plant plant;
  Schedule schedule;  ///< It claims no objective and no metrics.
  Dice dice;
};

/// Breaks one rule, by changing the schedule or by tightening the plant.
struct Spoiler {
  std::string_view rule;
  bool (*spoil)(Victim&);  ///< False if the victim has nothing of the kind to spoil.
  bool alone = true;       ///< No other rule breaks with it.
};

/// One for each rule word of `check`.
std::span<const Spoiler> spoilers();

}  // namespace batchwright::support
