#pragma once

#include <cstdint>

#include "batchwright/plant.hpp"

namespace batchwright::support {

enum class Size {
  tiny,    ///< At most 4 batches and 7 tasks: within reach of enumeration.
  small,   ///< Up to 6 batches on up to 4 units: an exact solver proves it in a moment.
  medium,  ///< Some 10 to 30 batches on up to 8 units.
};

/// The families of rules that a plant may draw from. Each plant takes some of those that are on. With none, it is a
/// flow shop with unlimited storage, fixed counts and whole times, for makespan.
struct Rules {
  bool parallel_units = true;
  bool routes = true;  ///< Each product's own route, which may come back to a unit or stay on it.
  bool phases = true;  ///< `prepare`, `load` and `unload`.
  bool sync = true;
  bool storage = true;  ///< `none` and `zero_wait`, mixed by stage.
  bool tanks = true;
  bool feeds = true;
  bool max_wait = true;
  bool swaps = true;
  bool same_sequence = true;
  bool changeovers = true;  ///< With methods, `idle`, `last_product`, `per_batch` and `forbidden`.
  bool downtime = true;     ///< With `available_from`.
  bool orders = true;
  bool counts = true;  ///< Ranges of batches, demands and shortfall penalties.
  bool horizon = true;
  bool zero_times = true;
  bool decimals = true;
  bool objectives = true;  ///< All nine, and impact categories. Prices, costs and impacts are there regardless.
  bool flows = true;
  bool calendars = true;  ///< With `pausable` and `start_in`.
  bool resources = true;
  bool hygiene = true;  ///< `every` and hold times.
  bool pins = true;

  static Rules none();
};

/// A valid plant, which most often has a schedule. The same arguments give the same plant on every platform.
Plant random_plant(std::uint64_t seed, Size size, const Rules& rules = {});

}  // namespace batchwright::support
