#pragma once

#include <string>
#include <vector>

#include "support/dice.hpp"
#include "support/random_plant.hpp"

namespace batchwright::support {

/// A random plant in the making.
struct Draft {
  Dice dice;
  Size size = Size::tiny;
  Rules rules;  ///< The families that this plant takes.
  Plant plant;
  std::vector<int> batches;  ///< By product: the most that may be made.
  int span = 0;              ///< A rough makespan, to which instants are scaled.

  /// A whole number in the range, or now and then some tenths or quarters more.
  double time(int low, int high);
  /// The same, but now and then 0.
  double time_or_zero(int low, int high);
  std::vector<std::string> some_units(int count);
  std::vector<Vessel*> vessels();
};

void add_recipes(Draft& draft);
void add_quantities(Draft& draft);
void add_tanks_and_feeds(Draft& draft);
void add_changeovers(Draft& draft);

}  // namespace batchwright::support
