#include "network/search.hpp"

#include <algorithm>
#include <cmath>

#include "network/list/list.hpp"
#include "network/relaxation.hpp"
#include "network/team.hpp"
#include "solve/optimise.hpp"

namespace batchwright::network {
namespace {

/// An assumed horizon is at most so many times doubled, in looking for a first schedule or for a better one.
constexpr int kMostDoublings = 8;
/// While no schedule is known to fit an assumed horizon, it gets this share of the effort, or these seconds.
constexpr double kShareForOneHorizon = 0.25;
constexpr double kSecondsForOneHorizon = 3;
/// The list gets a share of the effort, or with no limit these seconds.
constexpr double kSecondsForList = 2;
constexpr double kShareForList = 0.4;
constexpr double kMostSecondsForList = 8;

/// The last instant that the plant names, but for its calendars and downtime.
double last_date(const Plant& plant) {
  double last = 0;
  for (const auto& unit : plant.units) last = std::max(last, unit.available_from);
  for (const auto& tank : plant.tanks) last = std::max(last, tank.available_from);
  for (const auto& material : plant.materials) {
    for (const MaterialDelivery& delivery : material.deliveries) last = std::max(last, delivery.at);
    for (const DatedDemand& order : material.orders) last = std::max(last, order.due);
  }
  return last;
}

/// The time for one run of every task after another, each with the longest cleaning of its unit.
double one_pass(const Network& network) {
  double time = 0;
  for (const Task& task : network.tasks) {
    const Mode& mode = network.modes[task.modes.front()];
    double run = mode.continuous ? mode.time : mode.duration(mode.most);
    for (const Share& output : task.makes) run = std::max(run, output.after.value_or(0));
    double cleaning = 0;
    for (const Succession& succession : network.units[mode.unit].successions) {
      if (!succession.forbidden) cleaning = std::max(cleaning, succession.least_time());
    }
    time += run + cleaning;
  }
  return time;
}

class Search {
 public:
  Search(const Plant& plant, const Goal& goal, Board& board, const Effort& effort, Engine engine)
      : plant_(plant),
        engine_(engine),
        threads_(threads_of(effort)),
        network_(compile(plant, last_date(plant) + 1)),
        job_{.network = network_, .goal = goal, .board = board, .seed = effort.seed, .work = effort.work_limit} {}

  Network finish() && {
    Plan idle;
    for (const Order& order : network_.orders) idle.shipped.push_back(order.due);
    job_.offer(idle);
    if (plant_.horizon) {
      bound_by_totals(job_, Span::horizon);
      try_a_list();
      if (!job_.over()) run_team(job_, engine_, threads_);
    } else {
      bound_by_totals(job_, Span::endless);
      if (!job_.over()) search_without_horizon();
    }
    return std::move(network_);
  }

 private:
  void try_a_list() {
    if (engine_ != Engine::automatic || job_.over()) return;
    const double left = job_.seconds_left();
    take_turn(job_, std::isfinite(left) ? std::min(kMostSecondsForList, left * kShareForList) : kSecondsForList,
              kShareForList, list::schedule_by_list);
  }

  /// Half as much again as the busiest unit needs, and time to fill the plant; more if calendars leave too few hours.
  double first_horizon() {
    const Relaxation totals = relax(without_changeovers(network_), Span::endless);
    linear::Model model = totals.model;
    const Try briefly{.nodes = 20, .seconds = job_.seconds_left() / 16, .gap = 0.2, .brief = true};
    const Answer busiest = job_.minimise(model, totals.totals.makespan, briefly);
    const double load = busiest.values.empty() ? 0 : busiest.value;
    double horizon = std::ceil(last_date(plant_) + 1.5 * load + one_pass(network_) + 1e-3);
    for (int doublings = 0; doublings < 2 * kMostDoublings && !job_.over(); ++doublings, horizon *= 2) {
      model = relax(without_changeovers(compile(plant_, horizon)), Span::horizon).model;
      if (job_.minimise(model, 0, briefly).outcome != linear::Outcome::infeasible) break;
    }
    return horizon;
  }

  /// When the last run, arrival or shipment of the best schedule is over.
  [[nodiscard]] double end_of_best() const {
    double longest_wait = 0;
    for (const Task& task : network_.tasks) {
      for (const Share& output : task.makes) longest_wait = std::max(longest_wait, output.after.value_or(0));
    }
    const auto best = job_.board.best();
    double end = std::max(last_date(plant_), best->metrics.at("makespan") + longest_wait);
    for (const Shipment& shipment : best->shipments) end = std::max(end, shipment.at);
    return end;
  }

  void try_horizon(double horizon, bool to_the_end) {
    network_ = compile(plant_, horizon);
    const auto run = [&](Job& turn) {
      bound_by_totals(turn, Span::horizon);
      if (!turn.over()) run_team(turn, engine_, threads_);
    };
    if (to_the_end) return run(job_);
    try_a_list();
    if (job_.goal.objective() == "makespan" && job_.board.best()) return;
    const double left = job_.seconds_left();
    take_turn(job_, std::isfinite(left) ? left * kShareForOneHorizon : seconds_for_one_, kShareForOneHorizon, run);
    seconds_for_one_ *= 1.5;
  }

  void search_without_horizon() {
    double horizon = first_horizon();
    if (job_.board.best()) horizon = std::max(horizon, end_of_best());
    const bool for_makespan = job_.goal.objective() == "makespan";
    for (int doublings = 0; doublings < kMostDoublings && !job_.over(); ++doublings, horizon *= 2) {
      const double before = job_.board.value();
      if (for_makespan && std::isfinite(before)) break;
      try_horizon(horizon, false);
      if (std::isfinite(before) && job_.board.value() > before - tolerance_at(before)) break;
    }
    if (job_.board.best() && !job_.over()) {
      try_horizon(for_makespan ? end_of_best() : std::max(end_of_best(), network_.horizon / 2), true);
    }
  }

  const Plant& plant_;
  const Engine engine_;
  const int threads_;
  Network network_;
  Job job_;
  double seconds_for_one_ = kSecondsForOneHorizon;
};

}  // namespace

Network search(const Plant& plant, const Goal& goal, Board& board, const Effort& effort, Engine engine) {
  return Search(plant, goal, board, effort, engine).finish();
}

}  // namespace batchwright::network
