#include "batchwright/export.hpp"

#include "exact/milp/export.hpp"
#include "network/solve.hpp"
#include "plant/network.hpp"

namespace batchwright {

std::string export_model(const Plant& plant, const ExportOptions& options) {
  validate(plant);
  return is_network(plant) ? export_network(plant, options) : export_sequential(plant, options);
}

}  // namespace batchwright
