#pragma once

// What the continuous-time models need to know of a network's structure.

#include <vector>

#include "network/network.hpp"

namespace batchwright::network::events {

/// Times that are this close are one instant.
inline constexpr double kInstant = 1e-5;
/// An amount below this is the solver's round-off.
inline constexpr double kTrace = 1e-7;

/// A change to a stock that no run makes: a delivery, an order, or a step in a resource's capacity.
struct Date {
  int stock = 0;
  double at = 0;
  double amount = 0;  ///< Negative if it leaves.
  int order = kNone;
  bool movable = false;  ///< An order that may be late.
};

/// Vessels are the units and then the tanks. Stocks are the materials and then the resources, for a resource is a
/// stock that a run takes at its start and gives back at its end.
///
/// Each vessel and stock keeps time on a clock. Whatever a continuous flow or a tank joins shares one, which is then
/// called flowing. Every other has a clock to itself, so that few points describe many runs.
struct Layout {
  explicit Layout(const Network& plant);

  const Network& network;
  int units = 0;
  int vessels = 0;
  int materials = 0;
  int stocks = 0;
  std::vector<int> vessel_clock;
  std::vector<int> stock_clock;  ///< kNone where the final level says all.
  std::vector<bool> flowing;     ///< By clock.
  std::vector<double> opening;   ///< By stock. An initial stock that must find room is a date at 0 instead.
  std::vector<bool> metered;     ///< By resource: the rate of some campaign decides how much of it is held.
  std::vector<Date> dates;

  [[nodiscard]] int stock_of(const Need& need) const { return materials + need.resource; }
  /// Whether the stock has a ceiling as well as a floor.
  [[nodiscard]] bool limited(int stock) const;
  [[nodiscard]] const Tank& tank(int vessel) const { return network.tanks[vessel - units]; }
  /// Null on a tank.
  [[nodiscard]] const Mode* mode(int vessel, int state) const;
  /// The states that a stay can have are 1 to this.
  [[nodiscard]] int states(int vessel) const;
};

/// What a continuous run holds of a resource whatever its rate.
double steady_need(const Mode& mode, const Need& need);

/// Whether there is a reason to make the material other than for a task to use it.
bool is_wanted(const Material& material);

/// Whether a run can be worth having for another reason than its outputs.
bool relieves(const Network& network, const Mode& mode);

/// How the batches of a network follow each other from the feeds to the products.
struct Pace {
  int depth = 0;        ///< Batches in the longest such chain.
  double lead = 0;      ///< The time of that chain, with full batches.
  double typical = 0;   ///< The mean time of a full batch; 0 if there are none.
  double cleaning = 0;  ///< The longest changeover.
};
Pace pace_of(const Network& network);

}  // namespace batchwright::network::events
