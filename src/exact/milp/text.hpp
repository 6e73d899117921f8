#pragma once

// A linear model as the text of an LP file or a free-format MPS file.

#include <string>
#include <vector>

#include "backends/highs_model.hpp"
#include "batchwright/export.hpp"

namespace batchwright::milp {

struct Heading {
  std::vector<std::string> comments;  ///< Lines of printable ASCII.
  linear::Sum objective;
  bool maximise = false;
};

/// They name the plant, the `form` that it is in, the objective and the unit of time.
std::vector<std::string> opening_comments(const Plant& plant, const std::string& form, const std::string& objective);

std::string model_text(linear::Model model, Heading heading, ModelFormat format);

}  // namespace batchwright::milp
