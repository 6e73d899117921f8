#pragma once

#include <string>

#include "batchwright/export.hpp"

namespace batchwright {

/// `export_model`, for a valid sequential plant.
std::string export_sequential(const Plant& plant, const ExportOptions& options);

}  // namespace batchwright
