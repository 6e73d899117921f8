#pragma once

// The genetic algorithm's view of a schedule, and its operators (Capón García 2011, section 3.8.1).

#include <vector>

#include "front/survey.hpp"

namespace batchwright::front {

/// The thesis's three vectors, and a fourth for plants with parallel units.
struct Genome {
  std::vector<bool> made;    ///< By batch.
  std::vector<int> order;    ///< All the batches, made or not.
  std::vector<int> methods;  ///< By batch, and last for the final cleanings: the one to use wherever it applies.
  std::vector<int> units;    ///< By task.
};

/// kNone if the plant names no methods.
int random_method(const Problem& problem, Scout& scout);
Genome random_genome(const Problem& problem, Scout& scout);

/// Batches in the order of their first loads.
Genome genome_of(const Problem& problem, const Plan& plan);

/// The decisions alone, for the search to time: the loads only give the order.
Plan decisions_of(const Problem& problem, const Genome& genome);

/// One random operator, in the shares that the thesis tuned (table 9.12). Only a crossover uses the mate.
Genome offspring_of(const Problem& problem, Genome parent, const Genome& mate, Scout& scout);

}  // namespace batchwright::front
