#pragma once

// The plant as a mixed-integer linear program, for any solver. docs/milp.md describes the formulations.

#include <optional>
#include <string>

#include "batchwright/plant.hpp"

namespace batchwright {

enum class Formulation { immediate_precedence, general_precedence };

enum class ModelFormat { lp, mps };

struct ExportOptions {
  ModelFormat format = ModelFormat::lp;
  std::optional<Formulation> formulation;  ///< Absent: general precedence if it fits the plant, else immediate.
  std::optional<std::string> objective;    ///< Overrides the plant's.
};

/// The model's optimum is the plant's, in the objective's own units. Throws InputError for a bad plant, for a rule that
/// the formulation lacks, and for an objective that is a ratio.
std::string export_model(const Plant& plant, const ExportOptions& options = {});

}  // namespace batchwright
