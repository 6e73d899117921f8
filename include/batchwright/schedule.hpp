#pragma once

// A schedule in names and decimals, as the schedule file holds it.

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace batchwright {

enum class Status { optimal, feasible, infeasible, unknown };

/// One stage of one batch: start -prepare- load -load- process -time- process_end -wait- unload -unload- end.
struct Task {
  std::string unit;
  double start = 0;
  double load = 0;
  double process = 0;
  double process_end = 0;
  double unload = 0;
  double end = 0;
  std::optional<std::string> tank;  ///< The tank used after this stage.
  bool operator==(const Task&) const = default;
};

struct Batch {
  std::string id;
  std::string product;
  std::optional<std::string> order;
  std::optional<double> amount;  ///< Absent: the product's batch size.
  std::vector<Task> tasks;       ///< In recipe order.
  bool operator==(const Batch&) const = default;
};

struct Cleaning {
  std::string unit;  ///< A unit or a tank.
  std::string from;  ///< A product, or `idle`.
  std::string to;
  std::optional<std::string> method;
  double start = 0;
  double end = 0;
  bool operator==(const Cleaning&) const = default;
};

struct ObjectiveValue {
  std::string name;
  std::optional<double> value;  ///< Absent when there is no schedule.
  std::optional<double> bound;  ///< Proven for the plant as described.
  bool operator==(const ObjectiveValue&) const = default;
};

/// The nine objectives, `amount`, `revenue`, and each impact category, by name.
using Metrics = std::map<std::string, double>;

struct Schedule {
  Status status = Status::unknown;
  std::optional<ObjectiveValue> objective;
  Metrics metrics;
  std::vector<Batch> batches;
  std::vector<Cleaning> cleanings;
  std::vector<std::string> conflict;  ///< If infeasible: sentences that name what cannot all hold.
  std::vector<std::string> cures;     ///< If infeasible: the smallest changes found, each of which is enough.
  bool operator==(const Schedule&) const = default;
};

}  // namespace batchwright
