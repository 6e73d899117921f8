#include "support/random_network.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "support/dice.hpp"

namespace batchwright::support {
namespace {

/// A feed, one or two intermediates and one or two products, joined by tasks; then the rules, one after another.
class NetworkMaker {
 public:
  NetworkMaker(std::uint64_t seed, const NetworkRules& rules) : dice_(seed), rules_(rules) {
    plant_.name = "network " + std::to_string(seed);
  }

  Plant make() {
    quarters_ = takes(rules_.decimals, 25);
    sized_ = takes(rules_.sized_times, 30);
    minimums_ = takes(rules_.minimums, 40);
    flow_chance_ = takes(rules_.continuous, 45) ? 50 * dice_.between(1, 2) : 0;
    plant_.objective = "profit";
    plant_.horizon = dice_.between(6, 9);
    lay_out();
    if (takes(rules_.recycles, 35)) add_recycle();
    if (takes(rules_.delays, 30)) add_delay();
    if (takes(rules_.finite_feeds, 40)) limit_feed();
    if (takes(rules_.storage, 50)) limit_storage();
    if (takes(rules_.tanks, 30)) add_tanks();
    if (rules_.few_runs || takes(rules_.run_limits, 30)) limit_runs();
    if (takes(rules_.changeovers, 45)) add_changeovers();
    if (takes(rules_.calendars, 25)) add_calendar();
    if (takes(rules_.resources, 30)) add_resource();
    if (takes(rules_.downtime, 30)) add_downtime();
    if (takes(rules_.deliveries, 20)) add_delivery();
    if (takes(rules_.orders, 25)) add_orders();
    if (takes(rules_.demands, 45)) add_demands();
    choose_objective();
    return plant_;
  }

 private:
  bool takes(bool is_on, int chance) { return dice_.percent(chance) && is_on; }
  double time(int low, int high) {
    return quarters_ ? dice_.between(4 * low, 4 * high) / 4.0 : dice_.between(low, high);
  }
  double amount(int low, int high) { return 5.0 * dice_.between(low, high); }
  Material& feed() { return plant_.materials.front(); }
  Material& intermediate() { return plant_.materials[dice_.between(1, intermediates_)]; }
  Material& product() { return plant_.materials[dice_.between(intermediates_ + 1, std::ssize(plant_.materials) - 1)]; }

  Interval stretch() {
    const double from = time(1, 5);
    return {from, from + time(1, 2)};
  }

  void lay_out() {
    for (int unit = 1, count = dice_.between(2, 3); unit <= count; ++unit)
      plant_.units.push_back({{"U" + std::to_string(unit)}});
    plant_.materials.push_back({.name = "F", .unlimited = true, .price = dice_.percent(30) ? 1.0 : 0.0});
    intermediates_ = dice_.between(1, 2);
    const bool in_series = dice_.percent(30);
    for (int number = 1; number <= intermediates_; ++number) {
      const std::string source = in_series ? plant_.materials.back().name : "F";
      add_task(source, {.name = "I" + std::to_string(number), .price = dice_.percent(20) ? -1.0 : 0.0});
    }
    const int products = intermediates_ == 2 && !in_series ? 2 : dice_.between(1, 2);
    for (int number = 1; number <= products; ++number) {
      const std::string source = plant_.materials[std::max(1, intermediates_ + 1 - number)].name;
      add_task(source, {.name = "P" + std::to_string(number), .price = 1.0 * dice_.between(3, 9)});
    }
  }

  void add_task(const std::string& source, const Material& made) {
    plant_.materials.push_back(made);
    NetworkTask task{"make " + made.name, {{source, 1}}, {{made.name, 1}}};
    const bool flows = dice_.percent(flow_chance_);
    for (const Unit& unit : dice_.some_of(plant_.units, dice_.percent(30) ? 2 : 1)) {
      TaskMode& mode = task.modes.emplace_back(TaskMode{unit.name});
      if (flows) {
        mode.way = continuous_mode();
      } else {
        mode.way = batch_mode();
      }
      if (dice_.percent(30)) mode.cost.per_amount = 0.25 * dice_.between(1, 3);
      if (dice_.percent(50)) mode.impact.per_amount = 0.5 * dice_.between(1, 4);
    }
    if (dice_.percent(50)) task.cost.per_run = dice_.between(1, 8);
    if (dice_.percent(30)) task.impact.per_run = dice_.between(1, 5);
    plant_.tasks.push_back(std::move(task));
  }

  BatchMode batch_mode() {
    BatchMode batch{.max_size = amount(2, 8), .time = time(1, 2)};
    if (takes(minimums_, 60)) batch.min_size = amount(1, 2);
    if (takes(sized_, 70)) batch.time_per_amount = 0.01 * dice_.between(1, 4);
    return batch;
  }

  ContinuousMode continuous_mode() {
    ContinuousMode flow{.max_rate = 1.0 * dice_.between(4, 15)};
    if (takes(minimums_, 50)) flow.min_rate = dice_.percent(30) ? flow.max_rate : dice_.between(1, 4);
    if (takes(minimums_, 50)) flow.min_time = time(1, 3);
    return flow;
  }

  void add_recycle() {
    NetworkTask& last = plant_.tasks.back();
    last.makes = {{last.makes.front().material, 0.75}, {intermediate().name, 0.25}};
    NetworkTask& mixing = plant_.tasks[intermediates_];
    if (dice_.percent(50)) mixing.uses = {{mixing.uses.front().material, 0.8}, {"F", 0.2}};
  }

  void add_delay() {
    NetworkTask& task = dice_.one_of(plant_.tasks);
    if (std::holds_alternative<BatchMode>(task.modes.front().way))
      task.makes.front().after = time(1, dice_.percent(30) ? 3 : 1);
  }

  void limit_feed() {
    feed().unlimited = false;
    feed().initial = amount(4, 16);
  }

  void limit_storage() {
    for (int number = 1; number <= intermediates_; ++number) {
      Material& material = plant_.materials[number];
      material.storage = dice_.percent(40) ? MaterialStorage::none : MaterialStorage::own;
      if (material.storage == MaterialStorage::none) continue;
      material.capacity = amount(1, 5);
      if (dice_.percent(30)) material.initial = 5;
    }
    if (!dice_.percent(20)) return;
    Material& limited = product();
    limited.storage = MaterialStorage::own;
    limited.capacity = amount(4, 10);
  }

  void add_tanks() {
    for (int number = 1; number <= intermediates_; ++number) {
      plant_.materials[number].storage = MaterialStorage::tanks;
      plant_.materials[number].capacity = 0;
    }
    for (int number = 1, count = dice_.between(1, 2); number <= count; ++number) {
      Tank& tank = plant_.tanks.emplace_back();
      tank.name = "T" + std::to_string(number);
      if (dice_.percent(90)) tank.capacity = amount(1, 5);
      if (dice_.percent(20)) tank.holds = std::vector{intermediate().name};
    }
  }

  void limit_runs() {
    for (NetworkTask& task : plant_.tasks) {
      if (rules_.few_runs || dice_.percent(60)) task.max_runs = dice_.between(1, 2);
    }
  }

  Changeover matrix_over(std::vector<std::string> names) {
    if (dice_.percent(25)) names.emplace_back("idle");
    Changeover entry;
    PairMatrix times;
    for (const std::string& from : names) {
      for (const std::string& to : names) {
        if (!dice_.percent(from == to ? 15 : 50) || (from == "idle" && to == "idle")) continue;
        if (dice_.percent(10) && from != "idle" && to != "idle") {
          entry.forbidden.emplace_back(from, to);
        } else {
          times[from][to] = time(0, 2);
        }
      }
    }
    std::ranges::sort(entry.forbidden);
    entry.time = std::move(times);
    return entry;
  }

  void add_changeovers() {
    std::vector<std::string> tasks;
    tasks.reserve(plant_.tasks.size());
    for (const NetworkTask& task : plant_.tasks) tasks.push_back(task.name);
    Changeover entry = dice_.percent(50) ? matrix_over(tasks) : Changeover{.time = time(1, 1)};
    if (dice_.percent(50)) entry.cost = 1.0 * dice_.between(1, 9);
    if (dice_.percent(50)) entry.impact = 1.0 * dice_.between(1, 9);
    if (dice_.percent(25)) {
      entry.method = "rinse";
      plant_.changeovers.push_back({.method = "steam", .time = time(0, 2), .cost = 12.0, .impact = 2.0});
    }
    plant_.changeovers.push_back(std::move(entry));
    if (const std::string last = dice_.one_of(tasks); dice_.percent(25)) plant_.units.front().last_product = last;
    if (plant_.tanks.empty() || !dice_.percent(50)) return;
    Changeover in_tank{.time = time(1, 1), .cost = 2.0};
    if (dice_.percent(30)) in_tank = matrix_over({"I1", plant_.materials[intermediates_].name == "I1" ? "F" : "I2"});
    in_tank.units = std::vector<std::string>{"T1"};
    plant_.changeovers.push_back(std::move(in_tank));
    if (dice_.percent(25)) plant_.tanks.front().last_product = "I1";
  }

  void add_calendar() {
    plant_.calendars.push_back({.name = "shift", .closed = {stretch()}});
    dice_.one_of(plant_.units).calendar = "shift";
    if (!plant_.tanks.empty() && dice_.percent(30)) plant_.tanks.front().calendar = "shift";
  }

  void add_resource() {
    Resource crew{"crew", {{std::nullopt, 1.0 * dice_.between(2, 3)}}};
    if (!plant_.calendars.empty()) crew.capacity = {{std::nullopt, 1}, {"shift", 2}};
    plant_.resources.push_back(crew);
    for (NetworkTask& task : plant_.tasks) {
      if (!dice_.percent(75)) continue;
      task.needs["crew"] = dice_.percent(30) ? RunCharge{0.5, 0.1} : RunCharge{1.0 * dice_.between(1, 2)};
    }
    for (Changeover& entry : plant_.changeovers) {
      if (dice_.percent(50)) entry.needs["crew"] = dice_.between(1, 2);
    }
  }

  void add_downtime() {
    const Interval stop = stretch();
    Vessel* vessel = &dice_.one_of(plant_.units);
    if (!plant_.tanks.empty() && dice_.percent(40)) vessel = &plant_.tanks.back();
    if (dice_.percent(70)) vessel->downtime = {stop};
    if (vessel->downtime.empty() || dice_.percent(20)) vessel->available_from = time(1, 1);
  }

  void add_delivery() {
    Material& material = dice_.percent(70) ? feed() : intermediate();
    if (material.unlimited) material.initial = amount(0, 3);
    material.unlimited = false;
    material.deliveries.push_back({time(1, 4), amount(1, material.storage == MaterialStorage::unlimited ? 8 : 1)});
  }

  void add_orders() {
    for (int number = 1, count = dice_.between(1, 2); number <= count; ++number) {
      DatedDemand order{"O" + std::to_string(number), time(2, 6), amount(1, 2)};
      if (order.due < 5 || dice_.percent(50)) order.lateness_price = dice_.between(0, 12);
      product().orders.push_back(order);
    }
    has_orders_ = true;
  }

  void add_demands() {
    for (Material& material : std::span(plant_.materials).subspan(intermediates_ + 1)) {
      if (!has_demands_ || dice_.percent(50)) material.demand.min = amount(1, 3);
      if (dice_.percent(25)) material.demand.max = material.demand.min.value_or(5) + amount(0, 3);
      has_demands_ = true;
    }
  }

  void choose_objective() {
    static constexpr std::array kLeast{"makespan", "makespan", "cost", "impact"};
    static constexpr std::array kRatios{"profitability", "productivity", "relative_impact"};
    if (!has_demands_ && !has_orders_) return;
    if (takes(rules_.objectives, 65))
      plant_.objective = has_orders_ && dice_.percent(30) ? "tardiness" : dice_.one_of(kLeast);
    if (takes(rules_.ratios, 50)) plant_.objective = dice_.one_of(kRatios);
    if (plant_.objective == "makespan" && dice_.percent(30)) plant_.horizon.reset();
  }

  Dice dice_;
  const NetworkRules& rules_;
  Plant plant_;
  int intermediates_ = 0;
  int flow_chance_ = 0;
  bool quarters_ = false;
  bool sized_ = false;
  bool minimums_ = false;
  bool has_orders_ = false;
  bool has_demands_ = false;
};

}  // namespace

NetworkRules NetworkRules::none() {
  return {false, false, false, false, false, false, false, false, false,
          false, false, false, false, false, false, false, false, false};
}

NetworkRules NetworkRules::exact_both_ways() {
  return {.continuous = false, .sized_times = false, .decimals = false, .few_runs = true};
}

Plant random_network(std::uint64_t seed, const NetworkRules& rules) { return NetworkMaker(seed, rules).make(); }

}  // namespace batchwright::support
