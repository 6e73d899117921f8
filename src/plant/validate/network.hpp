#pragma once

// The parts of `validate` for networks. Each is given the top of the plant file.

#include "plant/validate/place.hpp"

namespace batchwright::validation {

/// Also true where only the tasks are missing, so that the messages are those for a network.
inline bool is_meant_as_network(const Plant& plant) {
  return !plant.tasks.empty() || (!plant.materials.empty() && plant.products.empty());
}

void validate_materials(const Place& top);
void validate_tasks(const Place& top);
/// What the keys that both kinds of plant have may say in a network.
void validate_shared_keys(const Place& top);

}  // namespace batchwright::validation
