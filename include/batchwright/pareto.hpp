#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/solve.hpp"

namespace batchwright {

enum class FrontMethod { automatic, exact, normal_constraint, genetic };

struct ParetoOptions {
  Effort effort;
  std::vector<std::string> objectives;  ///< Two or three.
  std::vector<MetricLimit> limits;
  FrontMethod method = FrontMethod::automatic;
  std::optional<int> most_points;  ///< Keep only so many, well spread.
  /// The time that the caller will need for each point, to write it, say. It is kept back from the time limit, and a
  /// front has fewer points if they would not fit.
  double seconds_per_point = 0;
};

struct FrontPoint {
  std::vector<double> values;  ///< In the order of the objectives.
  Schedule schedule;           ///< It has passed `check`.
};

struct Front {
  std::vector<std::string> objectives;
  bool exact = false;  ///< The points are proven to be the whole front.
  std::vector<FrontPoint> points;
  std::vector<double> utopia;
  std::vector<double> nadir;
  std::size_t nearest_utopia = 0;
  std::size_t farthest_from_nadir = 0;
  bool infeasible = false;            ///< Proven. No points and not infeasible: nothing was found in time.
  std::vector<std::string> conflict;  ///< If infeasible.
  std::vector<std::string> notes;
  double seconds = 0;
};

/// Throws InputError for a bad plant or bad options.
Front pareto(const Plant& plant, const ParetoOptions& options);

}  // namespace batchwright
