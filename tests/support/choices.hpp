#pragma once

// What there is to choose in a plant, listed in full.

#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright::support {

/// Every set of batches that the plant allows, without their tasks. Like batches are neighbours.
std::vector<std::vector<Batch>> batch_sets(const Plant& plant);

/// One stage of a batch's way through the plant. Vessels count the units, then the tanks.
struct Leg {
  enum Exit { outside, stays, direct, storage, tank };
  int unit = 0;
  double time = 0;
  Exit exit = outside;  ///< An in-line stage is left for the outside, like the last.
  int through = 0;      ///< The tank.
};
using Route = std::vector<Leg>;

std::vector<Route> routes_of(const Plant& plant, const Product& product);

/// With no entry: doing without a cleaning.
struct Scrub {
  const Changeover* entry = nullptr;
  double time = 0;
  double cost = 0;
  double impact = 0;
};

/// None at all if the succession is forbidden.
std::vector<Scrub> scrubs_between(const Plant& plant, int vessel, const std::string& from, const std::string& to);

/// The most stays in a row with no cleaning, if there is a most.
std::optional<int> cleaning_interval(const Plant& plant, int vessel);

const Vessel& vessel_of(const Plant& plant, int vessel);

template <class Item>
const Item& named(const std::vector<Item>& items, const std::string& name) {
  std::size_t place = 0;
  while (items.at(place).name != name) ++place;
  return items[place];
}

}  // namespace batchwright::support
