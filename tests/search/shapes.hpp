#pragma once

// Seeded plants of the structures that the strategies serve.

#include <vector>

#include "problem/goal.hpp"
#include "search/dice.hpp"

namespace batchwright::search {

inline const Goal kMakespan = Goal::best({Metric::makespan});

struct Shape {
  Storage storage = Storage::unlimited;
  int products = 19;
  int batches_each = 1;
  int parallel = 1;
  bool equal_units = false;
  bool gaps = false;
  bool crossing = false;
  bool closures = false;  ///< Every other unit has closed hours, through which every other product's stages pause.
  double scale = 1;
};

Plant plant_of(const Shape& shape, Dice& dice);

/// Of a plan's decisions, by the general timing.
Tick timed_makespan(const Problem& problem, const Plan& plan);
/// Of a line whose batches pass in this order, likewise.
Tick makespan_in_order(const Problem& problem, const std::vector<int>& order);

}  // namespace batchwright::search
