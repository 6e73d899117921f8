#pragma once

// Choosing among the points of a front.

#include <cstddef>
#include <vector>

#include "line/archive.hpp"

namespace batchwright::front {

std::vector<Values> values_in(const Archive& archive);

/// At most so many of the points: the best in each objective, then always the one furthest from all those chosen.
std::vector<std::size_t> well_spread(const std::vector<Values>& points, std::size_t most);

/// At most so many of the points: the best in each objective, then always the one that dominates most of what those
/// chosen do not (the greatest gain in hypervolume).
std::vector<std::size_t> most_telling(const std::vector<Values>& points, std::size_t most);

struct Compromises {
  std::size_t nearest_utopia = 0;
  std::size_t farthest_from_nadir = 0;
};

/// Equations 9.1 and 9.2 of Capón García (2011), for one point or more. Of equals, the first.
Compromises compromises_among(const std::vector<Values>& points);

}  // namespace batchwright::front
