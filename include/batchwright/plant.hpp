#pragma once

// A plant as the planner describes it: names and decimals. docs/plant-file.md gives the meaning of every key.
// Times are in the plant's `time_unit`; instants count from 0.

#include <array>
#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/network.hpp"
#include "batchwright/process.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

enum class TimeUnit { minutes, hours, days };
enum class Storage { unlimited, none, zero_wait, tanks };
enum class Sync { unload, load, process };

struct Interval {
  double from = 0;
  double to = 0;
  bool operator==(const Interval&) const = default;
};

/// A number, an expression in the processing time `t`, or a table of (t, value) read piecewise linearly.
using Curve = std::variant<double, std::string, std::vector<std::pair<double, double>>>;

/// Resource -> amount held.
using Needs = std::map<std::string, double>;

/// How much of a flow something takes: a fixed amount, plus so much for each hour that it lasts.
struct FlowUse {
  double amount = 0;
  double per_hour = 0;
  bool operator==(const FlowUse&) const = default;
};
using FlowUses = std::map<std::string, FlowUse>;

/// Steam, water, a raw material, a waste: anything with a price and a life-cycle impact per amount.
struct Flow {
  std::string name;
  std::string unit;  ///< A label for reports, such as "kg".
  double price = 0;
  std::map<std::string, double> factors;  ///< Impact category -> impact per amount.
  bool operator==(const Flow&) const = default;
};

struct ImpactCategory {
  std::string name;
  std::string unit;   ///< A label for reports, such as "kg CO2-eq".
  double weight = 1;  ///< What one unit of the category adds to `impact`.
  bool operator==(const ImpactCategory&) const = default;
};

/// What units and tanks have in common.
struct Vessel {
  std::string name;
  double available_from = 0;
  std::vector<Interval> downtime;
  std::optional<std::string> last_product;
  std::optional<std::string> calendar;  ///< A tank's calendar limits its cleaning alone.
  std::optional<double> max_dirty_hold;
  std::optional<double> max_clean_hold;
  bool operator==(const Vessel&) const = default;
};

struct Unit : Vessel {
  std::optional<std::vector<std::string>> feeds;
  bool operator==(const Unit&) const = default;
};

/// An absent list or capacity is no limit.
struct Tank : Vessel {
  std::optional<std::vector<std::string>> from;
  std::optional<std::vector<std::string>> to;
  std::optional<std::vector<std::string>> holds;
  std::optional<double> capacity;
  bool operator==(const Tank&) const = default;
};

struct Shift {
  std::array<bool, 7> days{true, true, true, true, true, true, true};  ///< From Monday.
  std::chrono::minutes from{0};                                        ///< After midnight.
  std::chrono::minutes to{0};                                          ///< At or before `from`: on the next day.
  bool operator==(const Shift&) const = default;
};

struct Calendar {
  std::string name;
  std::optional<std::vector<Shift>> open;  ///< Absent: always open, but for `closed`.
  std::vector<Interval> closed;
  bool operator==(const Calendar&) const = default;
};

struct Capacity {
  std::optional<std::string> calendar;  ///< Absent: at all times.
  double amount = 0;
  bool operator==(const Capacity&) const = default;
};

struct Resource {
  std::string name;
  std::vector<Capacity> capacity;  ///< The parts add up.
  bool operator==(const Resource&) const = default;
};

/// A processing time that the solver chooses for each batch.
struct TimeRange {
  double min = 0;
  double max = 0;
  std::optional<double> nominal;  ///< The time of the fixed recipe, with which reports compare.
  bool operator==(const TimeRange&) const = default;
};

struct UnitTime {
  std::string unit;
  double time = 0;  ///< Unused if there is a range.
  std::optional<TimeRange> range;
  bool operator==(const UnitTime&) const = default;
};

struct Stage {
  std::string name;
  std::vector<UnitTime> units;
  double prepare = 0;
  std::optional<double> load;  ///< Absent: the previous stage's `unload` if `sync` is `unload`, else 0.
  double unload = 0;
  Sync sync = Sync::unload;
  std::optional<Storage> storage;  ///< Absent: the plant's.
  std::optional<double> max_wait;
  Curve cost = 0.0;
  Curve impact = 0.0;
  FlowUses uses;  ///< Hours are those of processing.
  Needs needs;
  bool pausable = false;
  std::optional<std::string> start_in;
  std::map<std::string, Curve> conditions;  ///< Operating conditions, such as a temperature, that go with each time.
  std::optional<Dynamics> dynamics;
  bool operator==(const Stage&) const = default;
};

struct BatchRange {
  int min = 0;
  std::optional<int> max;
  bool operator==(const BatchRange&) const = default;
};

struct Demand {
  double min = 0;
  std::optional<double> max;
  bool cover = false;  ///< Written as one amount, `min`: the most to make is the fewest whole batches that cover it.
  bool operator==(const Demand&) const = default;
};

struct Product {
  std::string name;
  std::vector<Stage> recipe;
  double batch_size = 1;
  std::optional<BatchRange> batches;
  std::optional<Demand> demand;
  std::optional<double> shortfall_penalty;
  double price = 0;
  double cost = 0;
  double impact = 0;
  FlowUses uses;  ///< Per batch; amounts only.
  bool operator==(const Product&) const = default;
};

struct Order {
  std::string id;
  std::string product;
  std::optional<int> batches;  ///< With neither this nor `amount`: one batch.
  std::optional<double> amount;
  double release = 0;
  std::optional<double> due;
  std::optional<double> deadline;
  double weight = 1;
  bool operator==(const Order&) const = default;
};

/// From -> to -> value. The names are products, or `idle`.
using PairMatrix = std::map<std::string, std::map<std::string, double>>;
using PairValues = std::variant<double, PairMatrix>;

struct Changeover {
  std::optional<std::vector<std::string>> units;  ///< Units and tanks. Absent: all units, and no tank.
  std::optional<std::string> method;
  PairValues time = 0.0;
  std::vector<std::pair<std::string, std::string>> forbidden;  ///< Direct successions; these are not in `time`.
  PairValues cost = 0.0;
  PairValues impact = 0.0;
  FlowUses uses;  ///< For each vessel cleaned; hours are those of the cleaning.
  Needs needs;
  std::optional<int> every;
  bool operator==(const Changeover&) const = default;
};

struct Pin {
  std::string batch;
  int stage = 1;  ///< From 1.
  std::optional<std::string> unit;
  std::optional<double> start;
  bool operator==(const Pin&) const = default;
};

/// A task that started before `Progress::now`.
struct StartedTask {
  std::string unit;
  double start = 0;
  double process_end = 0;           ///< As it was, or is now expected; it overrides the recipe's time.
  std::optional<double> unload;     ///< Present once unloading has begun.
  std::optional<std::string> tank;  ///< Only with `unload`: the tank that the batch went to.
  std::optional<Profile> profile;   ///< Of a dynamic stage.
  bool operator==(const StartedTask&) const = default;
};

struct StartedBatch {
  std::string id;
  std::string product;
  std::optional<std::string> order;
  /// Stage (from 1) -> task. A later stage may be in preparation before an earlier one has started.
  std::map<int, StartedTask> tasks;
  bool operator==(const StartedBatch&) const = default;
};

/// A rule that events made impossible to keep. `check` passes over the violations that have these four fields.
struct Waiver {
  std::string rule;
  std::string batch;
  int stage = 0;
  std::string subject;
  bool operator==(const Waiver&) const = default;
};

/// What has happened on the floor. `reschedule` writes it; every schedule of the plant must agree with it.
struct Progress {
  double now = 0;  ///< Nothing else starts, unloads or is cleaned before this.
  std::vector<StartedBatch> batches;
  std::vector<Cleaning> cleanings;  ///< Those begun before `now`, whether or not the batch they were for still follows.
  std::vector<Waiver> waived;
  bool operator==(const Progress&) const = default;
};

struct Plant {
  std::string name;
  TimeUnit time_unit = TimeUnit::hours;
  std::optional<std::chrono::local_seconds> start;  ///< The wall clock at 0. There are no time zones.
  std::optional<double> horizon;
  std::string objective = "makespan";  ///< One of the nine, or an impact category.
  Storage storage = Storage::unlimited;
  bool same_sequence = false;
  bool swaps_allowed = false;
  bool cleaning_per_batch = false;
  std::vector<Unit> units;
  std::vector<Tank> tanks;
  std::vector<Calendar> calendars;
  std::vector<Resource> resources;
  std::vector<ImpactCategory> categories;  ///< Every category that a flow has a factor for is here.
  std::vector<Flow> flows;
  std::vector<Product> products;
  std::vector<Order> orders;
  std::vector<ProcessModel> models;
  std::vector<Material> materials;
  std::vector<NetworkTask> tasks;  ///< A plant with tasks is a network, and has no products.
  std::vector<Changeover> changeovers;
  std::vector<Pin> pins;
  std::optional<Progress> progress;
  bool operator==(const Plant&) const = default;
};

/// Throws InputError with everything that is wrong in the plant. Returns warnings: what is allowed but has no effect.
std::vector<Diagnostic> validate(const Plant& plant);

}  // namespace batchwright
