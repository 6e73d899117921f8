#include "network/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "network/reach.hpp"

namespace batchwright::network {
namespace {

using linear::kUnbounded;
using linear::Sum;

/// On a unit with more modes, successions are counted in fractions and need not join up.
constexpr std::size_t kMostModesInTour = 20;
constexpr std::size_t kMostDates = 40;
constexpr int kNodesForTotals = 2000;

class Relaxer {
 public:
  Relaxer(const Network& network, Span span)
      : network_(network), endless_(span == Span::endless), earliest_(earliest(network)) {
    if (endless_) {
      std::ranges::fill(earliest_.start, 0);
      std::ranges::fill(earliest_.stock, 0);
    }
  }

  Relaxation finish() && {
    result_.totals.makespan = model().continuous("", 0, endless_ ? kUnbounded : network_.horizon);
    for (int mode = 0; mode < std::ssize(network_.modes); ++mode) add_mode(mode);
    limit_tasks();
    balance_materials();
    for (const Unit& unit : network_.units) limit_hours(unit);
    for (const Tank& tank : network_.tanks) allow_paid_cleanings(tank);
    for (int resource = 0; resource < std::ssize(network_.resources); ++resource) limit_resource(resource);
    for (const Order& order : network_.orders) add_order(order);
    return std::move(result_);
  }

 private:
  /// The time that a unit's cleanings take.
  struct Cleanings {
    Sum first;
    Sum later;
  };

  linear::Model& model() { return result_.model; }

  [[nodiscard]] double most_runs(const Mode& mode, double start) const {
    const std::optional<int> limit = network_.tasks[mode.task].max_runs;
    const double shortest = mode.continuous ? mode.time : mode.duration(mode.least);
    double most = kUnbounded;
    if (!endless_ && shortest > 0) {
      most = 0;
      for (const Interval& open : network_.units[mode.unit].open) {
        most += std::floor(std::max(0.0, open.to - std::max(open.from, start)) / shortest + 1e-6);
      }
    }
    return limit ? std::min<double>(most, *limit) : most;
  }

  void add_mode(int index) {
    const Mode& mode = network_.modes[index];
    const double hours = endless_ ? kUnbounded : open_time(network_.units[mode.unit], earliest_.start[index]);
    const double most = most_runs(mode, earliest_.start[index]);
    const Sum runs = model().integer("", 0, most);
    const Sum taken = model().continuous("", 0, mode.most * (mode.continuous ? hours : most));
    const Sum used = model().binary("");
    const Sum busy =
        mode.continuous ? model().continuous("", 0, hours) : runs * mode.time + taken * mode.time_per_amount;
    const Sum& measure = mode.continuous ? busy : runs;
    model().at_least("", taken, measure * mode.least);
    model().at_most("", taken, measure * mode.most);
    if (mode.continuous) model().at_least("", busy, runs * mode.time);
    model().at_least("", runs, used);
    if (std::isfinite(most)) model().at_most("", runs, used * most);
    if (!endless_) model().at_most("", busy, used * hours);
    result_.totals.add_runs(network_, mode, runs, taken);
    result_.runs.push_back(runs);
    result_.taken.push_back(taken);
    used_.push_back(used);
    busy_.push_back(busy);
  }

  void limit_tasks() {
    const Requirements needed = requirements(network_);
    for (std::size_t index = 0; const Task& task : network_.tasks) {
      Sum runs;
      Sum used;
      for (const int mode : task.modes) {
        runs += result_.runs[mode];
        used += used_[mode];
      }
      if (task.max_runs) model().at_most("", runs, *task.max_runs);
      if (needed.taken[index++] > 0) model().at_least("", used, 1);
    }
  }

  void balance_materials() {
    std::vector<Sum> gains(network_.materials.size());
    for (std::size_t index = 0; const Mode& mode : network_.modes) {
      const Sum& taken = result_.taken[index++];
      for (const Share& input : network_.tasks[mode.task].uses) gains[input.material] -= taken * input.share;
      for (const Share& output : network_.tasks[mode.task].makes) gains[output.material] += taken * output.share;
    }
    for (const Order& order : network_.orders) gains[order.material] -= order.amount;
    for (std::size_t index = 0; const Material& material : network_.materials) {
      Sum left = gains[index++] + material.initial;
      if (material.unlimited) continue;
      for (const MaterialDelivery& delivery : material.deliveries) left += delivery.amount;
      model().at_least("", left, material.least_final);
      const double most = std::min(material.most_final, material.capacity);
      if (std::isfinite(most)) model().at_most("", left, most);
    }
  }

  /// How often one state follows another, by whichever methods.
  Sum add_succession(const Succession& succession, bool whole, Sum& time) {
    const auto column = [&] {
      return whole ? model().integer("", 0, kUnbounded) : model().continuous("", 0, kUnbounded);
    };
    if (succession.free()) return column();
    Sum count;
    for (const Method& method : succession.methods) {
      const Sum times = column();
      result_.totals.add_cleanings(method, times);
      time += times * method.time;
      count += times;
    }
    return count;
  }

  /// The successions form one walk from the first state to idle. Each mode in use draws one unit of a flow that starts
  /// with the walk and keeps to it, so that no loop stands apart.
  Cleanings add_walk(const Unit& unit) {
    const int modes = static_cast<int>(unit.modes.size());
    const bool whole = unit.modes.size() <= kMostModesInTour;
    Cleanings time;
    std::vector<Sum> entered(modes + 1);
    std::vector<Sum> left(modes + 1);
    std::vector<Sum> drawn(modes + 1);
    for (int from = 0; from <= modes; ++from) {
      for (int to = from == 0 ? 1 : 0; to <= modes; ++to) {
        const Sum count = add_succession(unit.between(from == 0 ? unit.first_state : from, to), whole,
                                         from == 0 ? time.first : time.later);
        left[from] += count;
        entered[to] += count;
        if (!whole || to == 0 || to == from) continue;
        const Sum flow = model().continuous("", 0, modes);
        model().at_most("", flow, count * modes);
        drawn[to] += flow;
        drawn[from] -= flow;
      }
    }
    model().at_most("", left[0], 1);
    for (int state = 1; state <= modes; ++state) {
      const int mode = unit.modes[state - 1];
      model().equal("", entered[state], result_.runs[mode]);
      model().equal("", left[state], result_.runs[mode]);
      model().at_least("", left[0], used_[mode]);
      if (whole) model().equal("", drawn[state], used_[mode]);
    }
    return time;
  }

  /// Nothing here counts a tank's cleanings, so one that earns something may be done without end.
  void allow_paid_cleanings(const Tank& tank) {
    for (const Succession& succession : tank.successions) {
      for (const Method& method : succession.methods) {
        if (method.cost < 0 || method.impact < 0)
          result_.totals.add_cleanings(method, model().continuous("", 0, kUnbounded));
      }
    }
  }

  void limit_hours(const Unit& unit) {
    if (unit.modes.empty()) return;
    const Cleanings cleanings = unit.has_changeovers() ? add_walk(unit) : Cleanings{};
    std::set<double> starts;
    for (const int mode : unit.modes) starts.insert(earliest_.start[mode]);
    limit_hours_after(unit, 0, cleanings.first + cleanings.later);
    for (const double start : starts) {
      if (start > 0 && start <= network_.horizon) {
        limit_hours_after(unit, start, start == *starts.begin() ? cleanings.later : Sum());
      }
    }
  }

  /// The modes that cannot begin before `start` share what is left after it.
  void limit_hours_after(const Unit& unit, double start, Sum load) {
    const Sum any = model().continuous("", 0, 1);
    for (const int mode : unit.modes) {
      if (earliest_.start[mode] < start) continue;
      load += busy_[mode];
      if (start > 0) model().at_least("", any, used_[mode]);
    }
    if (!endless_) model().at_most("", load, open_time(unit, start));
    model().at_least("", result_.totals.makespan, load + any * start);
  }

  void limit_resource(int index) {
    if (endless_) return;
    Sum held;
    for (std::size_t at = 0; at < network_.modes.size(); ++at) {
      const Mode& mode = network_.modes[at];
      for (const Need& need : network_.tasks[mode.task].needs) {
        if (need.resource != index) continue;
        held += busy_[at] * need.fixed;
        held += result_.taken[at] * (need.per_amount * (mode.continuous ? 1 : mode.duration(mode.least)));
        const double spare = network_.resources[index].most() - need.fixed;
        if (spare < need.per_amount * mode.least - 1e-9) model().at_most("", busy_[at], 0);
        if (need.per_amount > 0 && (mode.continuous || mode.time > 0)) {
          const Sum& measure = mode.continuous ? busy_[at] : result_.runs[at];
          model().at_most("", result_.taken[at] * need.per_amount, measure * std::max(0.0, spare));
        }
      }
    }
    const Resource& resource = network_.resources[index];
    double supply = 0;
    for (std::size_t step = 0; step < resource.steps.size(); ++step) {
      const double end = step + 1 < resource.steps.size() ? resource.steps[step + 1].from : network_.horizon;
      supply += resource.steps[step].capacity * (end - resource.steps[step].from);
    }
    model().at_most("", held, supply);
    model().at_most("", held, result_.totals.makespan * resource.most());
  }

  void add_order(const Order& order) {
    if (order.amount <= 0) return;
    const double room = endless_ ? kUnbounded : network_.horizon - order.due;
    const Sum lateness = order.lateness_price ? model().continuous("", 0, room) : Sum();
    const double ready = std::min(earliest_.stock[order.material], 2 * network_.horizon + 1);
    model().at_least("", lateness, ready - order.due - 1e-9);
    result_.totals.add_lateness(order, lateness);
  }

  const Network& network_;
  const bool endless_;
  Earliest earliest_;
  Relaxation result_;
  std::vector<Sum> used_;  // By mode: whether it runs at all.
  std::vector<Sum> busy_;  // By mode: the time that its runs take.
};

/// What must be done by `date` for the orders that may not be late. Nothing limits stock, so a batch that is under way
/// then can be left out, unless it has given an output already.
Network up_to(Network network, double date) {
  for (Material& material : network.materials) {
    material.least_final = 0;
    material.most_final = material.capacity = kInfinity;
    std::erase_if(material.deliveries, [&](const MaterialDelivery& delivery) { return delivery.at > date; });
  }
  for (Order& order : network.orders) {
    if (order.lateness_price || order.due > date) order.amount = 0;
  }
  for (Unit& unit : network.units) {
    double end = date;
    for (const int index : unit.modes) {
      Mode& mode = network.modes[index];
      if (mode.continuous) mode.time = 0;
      for (const Share& output : network.tasks[mode.task].makes) {
        if (output.after) end = std::max(end, date + mode.duration(mode.most) - *output.after);
      }
    }
    std::erase_if(unit.open, [&](const Interval& open) { return open.from >= end; });
    if (!unit.open.empty()) unit.open.back().to = std::min(unit.open.back().to, end);
    // A batch that reaches beyond an assumed horizon has hours that the network does not list.
    if (network.horizon_assumed && end > network.horizon) unit.open = {{0, end}};
    std::ranges::fill(unit.successions, Succession{});
  }
  for (const Unit& unit : network.units) {
    if (unit.open.empty() || unit.open.back().to <= network.horizon) continue;
    network.horizon = unit.open.back().to;
    network.resources.clear();
  }
  return network;
}

Try briefly(const Job& job) {
  return {
      .nodes = kNodesForTotals, .seconds = std::min(2.0, job.seconds_left() / 8), .brief = true, .must_improve = false};
}

bool has_no_solution(Job& job, const linear::Model& model) {
  return job.minimise(model, 0, briefly(job)).outcome == linear::Outcome::infeasible;
}

bool misses_a_date(Job& job, const Network& network) {
  std::set<double> dates;
  for (const Order& order : network.orders) {
    if (!order.lateness_price && order.amount > 0 && dates.size() < kMostDates) dates.insert(order.due);
  }
  return std::ranges::any_of(
      dates, [&](double date) { return has_no_solution(job, relax(up_to(network, date), Span::horizon).model); });
}

}  // namespace

Relaxation relax(const Network& network, Span span) { return Relaxer(network, span).finish(); }

Network without_changeovers(Network network) {
  for (Unit& unit : network.units) std::ranges::fill(unit.successions, Succession{});
  return network;
}

bool totals_rule_out(Job& job, const Network& network, Span span) {
  Relaxation relaxation = relax(network, span);
  job.goal.impose_limits(relaxation.model, relaxation.totals);
  return has_no_solution(job, relaxation.model) || misses_a_date(job, network);
}

void bound_by_totals(Job& job, Span span) {
  const Relaxation relaxation = relax(job.network, span);
  const Fraction goal = job.goal.minimised(relaxation.totals);
  // HiGHS may call a model infeasible whose objective has no bound, so that is asked apart, with no objective.
  const bool bounded = std::isfinite(relaxation.model.least(goal.top) + relaxation.model.least(goal.bottom * -1));
  double bound = -kInfinity;
  if (bounded || !job.goal.is_ratio()) bound = job.pursue(relaxation.model, relaxation.totals, briefly(job)).bound;
  if (!bounded && !std::isfinite(bound)) bound = totals_rule_out(job, job.network, span) ? kInfinity : -kInfinity;
  if (span == Span::endless) {
    job.board.raise_bound(bound);
  } else {
    job.prove(bound);
  }
  if (!job.board.best() && misses_a_date(job, job.network)) job.board.raise_bound(kInfinity);
}

}  // namespace batchwright::network
