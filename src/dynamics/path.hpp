#pragma once

// How a dynamic stage is run, on finite elements.

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "batchwright/schedule.hpp"
#include "dynamics/model.hpp"
#include "plant/simulation.hpp"

namespace batchwright::dynamics {

/// Controls are continuous, and linear on each element, so a profile holds them exactly.
struct Path {
  double time = 0;
  std::vector<double> mesh;  ///< The elements' ends, from 0 to 1.
  std::vector<double> decisions;
  std::vector<std::vector<double>> controls;  ///< By point of the mesh.
  std::vector<std::vector<double>> states;    ///< By node: `stride` for each element, and then the final states.
  Figures figures;
  Sizes sizes;
  /// The profile of a task that has started. It stands in place of the mesh, the controls and the decisions.
  std::optional<Profile> given;

  [[nodiscard]] std::size_t elements() const { return mesh.size() - 1; }
};

/// A batch's paths, as RecipeModel::stages.
using Run = std::vector<Path>;

/// Of the whole batch.
Figures figures_of(const RecipeModel& model, const Run& run);
Figures sizes_of(const RecipeModel& model, const Run& run);

/// The controls and decisions, with each element cut into this many equal pieces. It has no states.
Profile profile_of(const StageModel& stage, const Path& path, std::span<const int> pieces = {});

/// The stages' profiles as a schedule holds them, with the states that an integration gives.
std::vector<Profile> written_profiles(const RecipeModel& model, const Run& run);

/// Sets the states at the nodes, the figures and the sizes to what an integration gives, unless that diverges.
Simulation integrate(const StageModel& stage, Path& path, std::span<const double> fed);

/// Takes the sizes from what was seen, where that is not far below the stage's usual sizes.
void take_sizes(const StageModel& stage, Path& path, const Simulation& seen);

/// Halves the marked elements. The new nodes' states are only interpolated.
void split(const StageModel& stage, Path& path, const std::vector<bool>& marked);

}  // namespace batchwright::dynamics
