#pragma once

// The parts of a network plant, in which tasks turn materials into materials. docs/networks.md gives the meanings.

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "batchwright/process.hpp"

namespace batchwright {

enum class MaterialStorage { unlimited, none, own, tanks };

/// An amount that arrives from outside.
struct MaterialDelivery {
  double at = 0;
  double amount = 0;
  bool operator==(const MaterialDelivery&) const = default;
};

/// An amount that leaves stock in one piece, at `due` or later.
struct DatedDemand {
  std::string id;
  double due = 0;
  double amount = 0;
  std::optional<double> lateness_price;  ///< Cost for each unit of time after `due`. Absent: it may not be late.
  bool operator==(const DatedDemand&) const = default;
};

struct Material {
  std::string name;
  double initial = 0;
  bool unlimited = false;  ///< There is always enough of it, and `initial` is 0.
  MaterialStorage storage = MaterialStorage::unlimited;
  double capacity = 0;  ///< With storage of its own.
  double price = 0;
  MinMax demand;  ///< On the final stock.
  std::vector<MaterialDelivery> deliveries;
  std::vector<DatedDemand> orders;
  bool operator==(const Material&) const = default;
};

struct MaterialShare {
  std::string material;
  double share = 0;
  std::optional<double> after;  ///< Outputs of batches only. Absent: it arrives at the end.
  bool operator==(const MaterialShare&) const = default;
};

struct BatchMode {
  double min_size = 0;
  std::optional<double> max_size;
  double time = 0;
  double time_per_amount = 0;
  bool operator==(const BatchMode&) const = default;
};

struct ContinuousMode {
  double min_rate = 0;
  double max_rate = 0;
  double min_time = 0;
  bool operator==(const ContinuousMode&) const = default;
};

/// So much for each run, and so much for each amount that it takes.
struct RunCharge {
  double per_run = 0;
  double per_amount = 0;
  bool operator==(const RunCharge&) const = default;
};

/// How a task runs on one unit.
struct TaskMode {
  std::string unit;
  std::variant<BatchMode, ContinuousMode> way;
  RunCharge cost;  ///< Added to the task's.
  RunCharge impact;
  bool operator==(const TaskMode&) const = default;
};

struct NetworkTask {
  std::string name;
  std::vector<MaterialShare> uses;
  std::vector<MaterialShare> makes;
  std::vector<TaskMode> modes;
  std::optional<int> max_runs;
  RunCharge cost;
  RunCharge impact;
  /// Resource -> what a run holds from its start to its end. `per_amount` goes by the size of a batch, or by the rate
  /// of a continuous run.
  std::map<std::string, RunCharge> needs;
  bool operator==(const NetworkTask&) const = default;
};

}  // namespace batchwright
