#include "network/conflict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "network/grid/formulation.hpp"
#include "network/reach.hpp"
#include "network/relaxation.hpp"
#include "report/wording.hpp"

namespace batchwright::network {
namespace {

/// An eased unit takes so many times as much.
constexpr double kEased = 1e3;
constexpr std::size_t kMostTasksNamed = 3;

/// One thing that the plant asks for or lacks.
struct Condition {
  enum Kind { store, ceiling, demand, order, runs, resource, supply, unit };
  Kind kind = demand;
  int index = 0;
};

bool is_made(const Network& network, int material) {
  return std::ranges::any_of(network.tasks, [&](const Task& task) { return yield_of(task, material) > 0; });
}

/// Stores come first, so that dropping an order cannot make one overflow, and units last, so that one is named.
std::vector<Condition> conditions_of(const Network& network) {
  std::vector<Condition> all;
  const auto add = [&](Condition::Kind kind, const auto& items, const auto& applies) {
    for (int index = 0; index < std::ssize(items); ++index) {
      if (applies(items[index])) all.push_back({kind, index});
    }
  };
  const auto any = [](const auto& /*item*/) { return true; };
  add(Condition::store, network.materials,
      [](const Material& each) { return each.in_tanks || std::isfinite(each.capacity); });
  add(Condition::ceiling, network.materials, [](const Material& each) { return std::isfinite(each.most_final); });
  add(Condition::demand, network.materials, [](const Material& each) { return each.least_final > 0; });
  add(Condition::order, network.orders, any);
  add(Condition::runs, network.tasks, [](const Task& each) { return each.max_runs.has_value(); });
  add(Condition::resource, network.resources, any);
  add(Condition::supply, network.materials, [&](const Material& each) {
    return !each.unlimited && !is_made(network, static_cast<int>(&each - network.materials.data()));
  });
  add(Condition::unit, network.units, [](const Unit& each) { return !each.modes.empty(); });
  return all;
}

void ease_unit(Network& network, Unit& unit, double shortest) {
  unit.open = {{0, network.horizon}};
  std::ranges::fill(unit.successions, Succession{});
  for (const int index : unit.modes) {
    Mode& mode = network.modes[index];
    mode.time = mode.continuous ? 0 : shortest;
    mode.least = mode.time_per_amount = 0;
    mode.most *= kEased;
  }
}

/// On a grid a batch still takes the `shortest` time.
Network eased(Network network, const Condition& condition, double shortest) {
  const int index = condition.index;
  switch (condition.kind) {
    case Condition::store:
      network.materials[index].in_tanks = false;
      network.materials[index].capacity = kInfinity;
      break;
    case Condition::ceiling:
      network.materials[index].most_final = kInfinity;
      break;
    case Condition::demand:
      network.materials[index].least_final = 0;
      break;
    case Condition::order:
      network.orders[index].amount = 0;
      break;
    case Condition::runs:
      network.tasks[index].max_runs.reset();
      break;
    case Condition::resource:
      for (Task& task : network.tasks)
        std::erase_if(task.needs, [&](const Need& need) { return need.resource == index; });
      network.resources[index].steps = {{0, 1e9}};
      break;
    case Condition::supply:
      network.materials[index].unlimited = true;
      break;
    case Condition::unit:
      ease_unit(network, network.units[index], shortest);
      break;
  }
  return network;
}

std::string mode_text(const Network& network, const Mode& mode) {
  const std::string& task = network.tasks[mode.task].name;
  if (mode.continuous) return fmt::format("'{}' runs at a rate of at most {:g}", task, mode.most);
  const std::string size = mode.least > 0 && mode.least < mode.most ? fmt::format("{:g} to {:g}", mode.least, mode.most)
                           : mode.least > 0                         ? fmt::format("{:g}", mode.most)
                                                                    : fmt::format("at most {:g}", mode.most);
  return fmt::format("a batch of '{}' holds {} and takes {}{}", task, size, mode.time_per_amount > 0 ? "up to " : "",
                     report::duration_text(*network.plant, mode.duration(mode.most)));
}

/// `needed` is by task.
std::string unit_sentence(const Network& network, const Unit& unit, const std::vector<double>& needed) {
  std::vector<int> modes = unit.modes;
  const auto idle = [&](int mode) { return needed[network.modes[mode].task] <= 0; };
  if (!std::ranges::all_of(modes, idle)) std::erase_if(modes, idle);
  modes.resize(std::min(modes.size(), kMostTasksNamed));
  std::vector<std::string> facts;
  if (!network.horizon_assumed) {
    facts.push_back(fmt::format("it is open for {} up to the horizon at {}",
                                report::duration_text(*network.plant, open_time(unit)),
                                report::instant_text(*network.plant, network.horizon)));
  }
  for (const int mode : modes) facts.push_back(mode_text(network, network.modes[mode]));
  if (unit.has_changeovers()) facts.emplace_back("it has changeovers");
  return fmt::format("Unit '{}' is a limit: {}.", unit.name, fmt::join(facts, "; "));
}

std::string material_sentence(const Plant& plant, const Material& material, Condition::Kind kind) {
  const std::string& name = material.name;
  if (kind == Condition::demand)
    return fmt::format("The demand for '{}' is at least {:g}.", name, material.least_final);
  if (kind == Condition::ceiling)
    return fmt::format("At most {:g} of '{}' may be left at the end.", material.most_final, name);
  if (kind == Condition::supply) {
    std::string text = fmt::format("No task makes '{}', and there is {:g} of it at the start", name, material.initial);
    for (const MaterialDelivery& delivery : material.deliveries) {
      text += fmt::format(", {:g} more at {}", delivery.amount, report::instant_text(plant, delivery.at));
    }
    return text + '.';
  }
  if (material.in_tanks)
    return fmt::format("'{}' can be kept only in shared tanks, of {:g} in all.", name, material.capacity);
  return material.capacity > 0 ? fmt::format("There is room for only {:g} of '{}'.", material.capacity, name)
                               : fmt::format("'{}' cannot be stored.", name);
}

std::string sentence_for(const Network& network, const Condition& condition, const std::vector<double>& needed) {
  const int index = condition.index;
  if (condition.kind == Condition::unit) return unit_sentence(network, network.units[index], needed);
  if (condition.kind == Condition::order) {
    const Order& order = network.orders[index];
    return fmt::format(
        "Order '{}' takes {:g} of '{}' {}.", order.id, order.amount, network.materials[order.material].name,
        order.lateness_price
            ? "sooner or later"
            : fmt::format("at {}, and may not be late", report::instant_text(*network.plant, order.due)));
  }
  if (condition.kind == Condition::runs) {
    return fmt::format("The runs of '{}' are limited to {}.", network.tasks[index].name,
                       *network.tasks[index].max_runs);
  }
  if (condition.kind == Condition::resource) {
    return fmt::format("There is at most {:g} of the resource '{}'.", network.resources[index].most(),
                       network.resources[index].name);
  }
  return material_sentence(*network.plant, network.materials[index], condition.kind);
}

class Filter {
 public:
  explicit Filter(Job& job)
      : job_(job), network_(job.network), span_(network_.horizon_assumed ? Span::endless : Span::horizon) {
    by_totals_ = totals_rule_out(job, network_, span_);
    if (!by_totals_ && !network_.horizon_assumed) clock_ = grid::exact_clock(network_);
  }

  Conflict finish() && {
    std::vector<Condition> kept;
    const bool decidable = by_totals_ || clock_;
    for (const Condition& condition : conditions_of(network_)) {
      Network easier = eased(network_, condition, clock_ ? clock_->step : 0);
      const bool wanted = condition.kind == Condition::demand || condition.kind == Condition::order;
      if (decidable && ruled_out(easier)) {
        network_ = std::move(easier);
      } else if ((decidable && !job_.over()) || wanted) {
        kept.push_back(condition);
      }
    }
    const auto is_kept = [&](Condition::Kind kind) { return std::ranges::count(kept, kind, &Condition::kind) > 0; };
    if (!is_kept(Condition::unit) && !is_kept(Condition::supply)) {
      if (const int unit = busiest_unit(); unit != kNone) kept.push_back({Condition::unit, unit});
    }
    std::stable_partition(kept.begin(), kept.end(),
                          [](const Condition& each) { return each.kind > Condition::ceiling; });
    return described(kept);
  }

 private:
  bool ruled_out(const Network& network) {
    if (by_totals_) return totals_rule_out(job_, network, span_);
    const grid::Formulation grid = formulate(network, job_.goal, *clock_);
    linear::Model model = with_run_counts(grid);
    job_.goal.impose_limits(model, grid.totals);
    const Try how{.nodes = 2000, .seconds = std::min(2.0, job_.seconds_left() / 6)};
    return job_.minimise(model, 0, how).outcome == linear::Outcome::infeasible;
  }

  /// The one with the greatest share of its hours taken, if each task that is needed is spread evenly over its units.
  [[nodiscard]] int busiest_unit() const {
    const Network& network = job_.network;
    const Requirements needed = requirements(network_);
    std::vector<double> load(network.units.size());
    for (const Mode& mode : network.modes) {
      const double amount = needed.taken[mode.task] / static_cast<double>(network.tasks[mode.task].modes.size());
      load[mode.unit] += amount / mode.most * (mode.continuous ? 1 : mode.duration(mode.most)) /
                         std::max(1e-9, open_time(network.units[mode.unit]));
    }
    const auto busiest = std::ranges::max_element(load);
    return *busiest > 0 ? static_cast<int>(busiest - load.begin()) : kNone;
  }

  [[nodiscard]] Conflict described(const std::vector<Condition>& kept) const {
    Conflict conflict;
    const std::vector<double> needed = requirements(network_).taken;
    for (const Condition& condition : kept) {
      conflict.sentences.push_back(sentence_for(job_.network, condition, needed));
      if (condition.kind == Condition::demand) conflict.demands.push_back(condition.index);
      if (condition.kind == Condition::order) conflict.orders.push_back(condition.index);
    }
    for (const MetricLimit& limit : job_.goal.limits()) {
      conflict.sentences.push_back(fmt::format("The {} is to be at {} {:g}.", limit.metric,
                                               limit.min ? "least" : "most", limit.min ? *limit.min : *limit.max));
    }
    if (conflict.sentences.empty())
      conflict.sentences.emplace_back("The stock that arrives cannot all be stored or used.");
    return conflict;
  }

  Job& job_;
  Network network_;  // With what has been eased so far.
  const Span span_;
  bool by_totals_ = false;
  std::optional<grid::Clock> clock_;
};

}  // namespace

Conflict find_conflict(Job& job) { return Filter(job).finish(); }

}  // namespace batchwright::network
