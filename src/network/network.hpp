#pragma once

// A network plant as the engines read it: indices in place of names. Times and amounts stay the plant's decimals.
// Each list is in the order of the plant's own.

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::network {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr int kNone = -1;

struct Share {
  int material = 0;
  double share = 0;
  std::optional<double> after;  ///< From the start of a batch. Absent: at its end.
};

struct Need {
  int resource = 0;
  double fixed = 0;
  double per_amount = 0;  ///< Of a batch's size, or of a continuous run's rate.
};

struct Task {
  std::string name;
  std::vector<Share> uses;
  std::vector<Share> makes;
  std::vector<Need> needs;
  std::optional<int> max_runs;
  std::vector<int> modes;
};

/// A task on one unit.
struct Mode {
  int task = 0;
  int unit = 0;
  bool continuous = false;
  double least = 0;            ///< Size of a batch, or rate.
  double most = 0;             ///< Always finite.
  double time = 0;             ///< The fixed part of a batch's time, or the `min_time` of a continuous run.
  double time_per_amount = 0;  ///< Of a batch.
  RunCharge cost;              ///< The task's and the unit's together.
  RunCharge impact;
  int state = 0;  ///< The task's place among the unit's `states`.

  [[nodiscard]] double duration(double size) const { return time + time_per_amount * size; }
};

/// One way to clean a vessel between two states.
struct Method {
  std::optional<std::string> name;
  double time = 0;
  double cost = 0;
  double impact = 0;
  std::vector<Need> needs;
};

/// What it takes for one state to follow another directly.
struct Succession {
  bool forbidden = false;
  /// One of these must lie in the gap. Empty if nothing is needed, or if a method takes nothing at all.
  std::vector<Method> methods;

  [[nodiscard]] bool free() const { return !forbidden && methods.empty(); }
  /// 0 if free, and infinite if forbidden.
  [[nodiscard]] double least_time() const;
};

/// A unit or a shared tank.
struct Vessel {
  /// The state before the first use and after the last.
  static constexpr int kIdle = 0;

  std::string name;
  /// In order, apart from each other, within the horizon. A run or a cleaning lies in one.
  std::vector<Interval> open;
  /// `idle`, then the names of the tasks or materials that it takes, then its `last_product` if that is another.
  std::vector<std::string> states;
  int first_state = kIdle;
  std::vector<Succession> successions;  ///< By state before, then state after. An unused vessel is never cleaned.

  [[nodiscard]] const Succession& between(int from, int to) const { return successions[from * states.size() + to]; }
  [[nodiscard]] bool has_changeovers() const;
};

struct Unit : Vessel {
  std::vector<int> modes;  ///< `modes[n]` has the state n + 1.
};

struct Tank : Vessel {
  double capacity = kInfinity;
  std::vector<Interval> usable;  ///< As `open`, but without the calendar. A hold lies in one.
  std::vector<int> materials;    ///< Those with `storage: tanks` that it may hold; `materials[n]` has the state n + 1.
};

struct Material {
  std::string name;
  double initial = 0;
  bool unlimited = false;  ///< Its stock is not followed, but its price counts.
  bool in_tanks = false;
  double capacity = kInfinity;  ///< 0 with no storage. In tanks: that of all of `tanks` together.
  std::vector<int> tanks;
  double price = 0;
  bool product = false;  ///< Its gain counts in the metric `amount`.
  double least_final = 0;
  double most_final = kInfinity;
  std::vector<MaterialDelivery> deliveries;  ///< In order of time.
  std::vector<int> orders;
};

struct Order {
  std::string id;
  int material = 0;
  double due = 0;
  double amount = 0;
  std::optional<double> lateness_price;  ///< Absent: it leaves exactly at `due`.
};

struct Resource {
  struct Step {
    double from = 0;
    double capacity = 0;
  };
  std::string name;
  std::vector<Step> steps;  ///< The first is from 0, and each lasts until the next.

  [[nodiscard]] double least_within(double from, double to) const;
  [[nodiscard]] double most() const;
};

struct Network {
  const Plant* plant = nullptr;
  double horizon = 0;            ///< Always finite.
  bool horizon_assumed = false;  ///< The plant has none.
  std::vector<Material> materials;
  std::vector<Order> orders;
  std::vector<Task> tasks;
  std::vector<Mode> modes;
  std::vector<Unit> units;
  std::vector<Tank> tanks;
  std::vector<Resource> resources;

  /// Units count first, then tanks.
  [[nodiscard]] const Vessel& vessel(int index) const;
  [[nodiscard]] bool has_continuous_modes() const;
  [[nodiscard]] bool has_batch_modes() const;
};

/// The plant is valid, and outlives the result. `horizon` is used if the plant has none.
Network compile(const Plant& plant, double horizon = 0);

}  // namespace batchwright::network
