#pragma once

// A schedule in names and decimals, as the schedule file holds it.

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace batchwright {

enum class Status { optimal, feasible, infeasible, unknown };

struct NamedValue {
  std::string name;
  double value = 0;
  bool operator==(const NamedValue&) const = default;
};

struct NamedSeries {
  std::string name;
  std::vector<double> values;  ///< One for each time of the profile.
  bool operator==(const NamedSeries&) const = default;
};

/// How a dynamic stage is run. Controls are linear between the times, and a repeated time marks a step.
struct Profile {
  std::vector<double> time;  ///< From `process`.
  std::vector<NamedSeries> controls;
  std::vector<NamedSeries> states;
  std::vector<NamedValue> decisions;
  bool operator==(const Profile&) const = default;
};

/// One stage of one batch: start -prepare- load -load- process -time- process_end -wait- unload -unload- end.
struct Task {
  std::string unit;
  double start = 0;
  double load = 0;
  double process = 0;
  double process_end = 0;
  double unload = 0;
  double end = 0;
  std::optional<std::string> tank;     ///< The tank used after this stage.
  std::vector<NamedValue> conditions;  ///< The stage's operating conditions at this processing time.
  std::optional<Profile> profile;      ///< Of a dynamic stage.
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

struct RateStep {
  double from = 0;
  double to = 0;
  double rate = 0;
  bool operator==(const RateStep&) const = default;
};

/// One batch or campaign of a network's task.
struct TaskRun {
  std::string task;
  std::string unit;
  double start = 0;
  double end = 0;
  double amount = 0;
  std::vector<RateStep> rates;  ///< Of a continuous run, from its start to its end.
  bool operator==(const TaskRun&) const = default;
};

/// A time for which a shared tank is given to a material.
struct TankHold {
  std::string tank;
  std::string material;
  double start = 0;
  double end = 0;
  bool operator==(const TankHold&) const = default;
};

/// When a network's dated demand leaves stock.
struct Shipment {
  std::string order;
  double at = 0;
  bool operator==(const Shipment&) const = default;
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
  std::vector<TaskRun> runs;
  std::vector<TankHold> holds;
  std::vector<Shipment> shipments;
  std::vector<std::string> conflict;  ///< If infeasible: sentences that name what cannot all hold.
  std::vector<std::string> cures;     ///< If infeasible: the smallest changes found, each of which is enough.
  bool operator==(const Schedule&) const = default;
};

}  // namespace batchwright
