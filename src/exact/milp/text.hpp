#pragma once

// A linear model as the text of an LP file or a free-format MPS file.

#include <string>
#include <vector>

#include "backends/highs_model.hpp"

namespace batchwright::milp {

struct Heading {
  std::vector<std::string> comments;  ///< Lines of printable ASCII.
  linear::Sum objective;              ///< Collected, with at least one term and no constant.
  bool maximise = false;
};

std::string lp_text(const linear::Model& model, const Heading& heading);
std::string mps_text(const linear::Model& model, const Heading& heading);

}  // namespace batchwright::milp
