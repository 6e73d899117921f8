#pragma once

// What the description of a network implies. docs/networks.md gives the meanings.

#include <string>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright {

inline bool is_network(const Plant& plant) { return !plant.tasks.empty(); }

/// Throws InputError if the plant is a network. `what` names a command or a flag.
void refuse_network(const Plant& plant, const std::string& what, std::string fix = "");

/// The units that can make or use a material, split by whether a tank's `from` or `to` lists them.
struct Piping {
  std::vector<std::string> connected;
  std::vector<std::string> unconnected;
};
Piping piping_into(const Plant& plant, const Tank& tank, const Material& material);
Piping piping_out_of(const Plant& plant, const Tank& tank, const Material& material);

/// Whether the material may hold the tank. In a valid plant, every unit that makes or uses it then reaches the tank.
bool tank_takes(const Plant& plant, const Tank& tank, const Material& material);

/// Whether what is made of it counts towards the metric `amount`.
bool is_product(const Plant& plant, const Material& material);

/// What the entry's vessels can change between: products, or else tasks on units and materials in tanks.
std::vector<std::string> changeover_names(const Plant& plant, const Changeover& entry);

}  // namespace batchwright
