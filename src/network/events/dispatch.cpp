#include "network/events/dispatch.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "network/events/floor.hpp"
#include "network/events/stays.hpp"
#include "network/relaxation.hpp"

namespace batchwright::network::events {
namespace {

constexpr int kMostDueDates = 12;
constexpr int kMostAttempts = 300;
constexpr int kAttemptsPerRun = 4;
constexpr int kRetimedAttempts = 3;
constexpr int kMostPlacings = 5000;
constexpr int kPlacingsPerStep = 10;
constexpr double kShareForAttempts = 0.5;
/// The share of a full run that is first insisted on, and then less while nothing can run.
constexpr std::array kFullness{0.999, 0.5, 0.1, 0.001};

/// By task: what it should have taken in all.
using Targets = std::vector<double>;

/// Never below `before`.
std::optional<Targets> targets_of(Job& job, const Network& network, const Targets& before, bool for_goal) {
  Relaxation totals = relax(network, network::Span::horizon);
  std::vector<Sum> taken(network.tasks.size());
  Sum hours;
  for (std::size_t index = 0; index < network.modes.size(); ++index) {
    const Mode& mode = network.modes[index];
    taken[mode.task] += totals.taken[index];
    hours += totals.taken[index] * ((mode.continuous ? 1 : mode.duration(mode.most)) / mode.most);
  }
  for (std::size_t task = 0; task < taken.size(); ++task) totals.model.at_least("", taken[task], before[task] - kTrace);
  Try how{.nodes = 20, .seconds = 0.5, .gap = 0.02, .brief = true, .must_improve = false};
  const bool gains = for_goal && job.goal.sign() < 0;
  if (for_goal) job.goal.impose_limits(totals.model, totals.totals);
  const Answer answer = job.minimise(totals.model, gains ? job.goal.minimised(totals.totals).top : hours, how);
  if (answer.values.empty()) return std::nullopt;
  Targets targets(taken.size());
  std::ranges::transform(taken, targets.begin(), [&](const Sum& sum) { return sum.at(answer.values); });
  return targets;
}

/// For the orders due by one date after another, then for the demands too, and last for the goal.
std::vector<Targets> stages_of(Job& job) {
  std::vector<double> dues;
  for (const Order& order : job.network.orders) dues.push_back(order.due);
  std::ranges::sort(dues);
  dues.erase(std::unique(dues.begin(), dues.end()), dues.end());
  std::vector<Targets> stages{Targets(job.network.tasks.size())};
  const auto add = [&](const Network& network, bool for_goal) {
    if (auto targets = targets_of(job, network, stages.back(), for_goal)) stages.push_back(std::move(*targets));
  };
  const std::size_t stride = 1 + dues.size() / kMostDueDates;
  for (std::size_t date = 0; date < dues.size(); date += stride) {
    Network early = job.network;
    for (Order& order : early.orders) order.amount = order.due <= dues[date] ? order.amount : 0;
    for (Material& material : early.materials) {
      material.least_final = 0;
      material.most_final = material.capacity = kInfinity;
    }
    add(early, false);
  }
  if (job.goal.sign() < 0) add(job.network, false);
  add(job.network, true);
  return stages;
}

struct Attempt {
  Plan plan;
  double fault = 0;  ///< The shares of orders and demands that are missed.
  double value = 0;  ///< An estimate of the goal's.
};

/// The run that can start first goes next, but for a bias towards some tasks, and against changeovers.
class Dispatcher {
 public:
  Dispatcher(Drafter& drafter, double spread)
      : drafter_(drafter),
        network_(drafter.layout.network),
        floor_(drafter.layout),
        done_(network_.tasks.size()),
        waiting_(network_.orders.size()) {
    for (std::size_t mode = 0; mode < network_.modes.size(); ++mode) bias_.push_back(spread * drafter.dice.fraction());
    reluctance_ = 4 * spread * drafter.dice.fraction();
    noise_ = spread * drafter.dice.fraction() * drafter.dice.fraction();
    std::iota(waiting_.begin(), waiting_.end(), 0);
    std::ranges::stable_sort(waiting_, {}, [&](int order) { return network_.orders[order].due; });
  }

  Attempt run(const std::vector<Targets>& stages) && {
    int placings = 0;
    for (const Targets& targets : stages) {
      std::erase_if(waiting_, [&](int order) { return floor_.ship(order); });
      while (placings < kMostPlacings && !drafter_.job.board.interrupted() && add_run(targets, stages.back())) {
        ++placings;
        std::erase_if(waiting_, [&](int order) { return floor_.ship(order); });
      }
    }
    drafter_.job.spend(1 + placings / kPlacingsPerStep);
    return judged(floor_.plan());
  }

 private:
  /// A batch is filled beyond the stage's target if a later stage wants that much.
  [[nodiscard]] std::optional<Floor::Placing> placing_of(int index, double left, double left_in_all,
                                                         double fullness) const {
    const Mode& mode = network_.modes[index];
    if (mode.continuous) {
      const double least = mode.least * mode.time;
      return floor_.place(index, std::max(least, std::min(left, mode.most * mode.time) * fullness),
                          std::max(left, least));
    }
    const double most = std::clamp(left_in_all, mode.least, mode.most);
    return floor_.place(index, std::max(mode.least, std::min(most, left) * fullness), most);
  }

  bool add_run(const Targets& targets, const Targets& last) {
    for (const double fullness : kFullness) {
      std::optional<Floor::Placing> best;
      double best_rank = kInfinity;
      for (int index = 0; index < std::ssize(network_.modes); ++index) {
        const int task = network_.modes[index].task;
        const double left = targets[task] - done_[task];
        if (left < 1e3 * kTrace) continue;
        std::optional<Floor::Placing> placing = placing_of(index, left, last[task] - done_[task], fullness);
        if (!placing) continue;
        const double rank = placing->run.start + bias_[index] + noise_ * drafter_.dice.fraction() +
                            (placing->changeover && !placing->goes_on ? reluctance_ : 0);
        if (rank >= best_rank) continue;
        best_rank = rank;
        best = std::move(placing);
      }
      if (!best) continue;
      floor_.add(*best);
      done_[network_.modes[best->run.mode].task] += best->run.amount;
      return true;
    }
    return false;
  }

  [[nodiscard]] Attempt judged(Plan plan) const {
    Totals totals{.makespan = last_run_end(plan)};
    for (const Run& run : plan.runs) totals.add_runs(network_, network_.modes[run.mode], 1, run.amount);
    for (const Changeover& changeover : plan.changeovers) {
      const Vessel& vessel = network_.vessel(changeover.vessel);
      totals.add_cleanings(vessel.between(changeover.from, changeover.to).methods[changeover.method], 1);
    }
    auto fault = static_cast<double>(waiting_.size());
    std::vector<double> gains(network_.materials.size());
    for (std::size_t index = 0; index < network_.orders.size(); ++index) {
      const Order& order = network_.orders[index];
      const double lateness = plan.shipped[index] - order.due;
      totals.add_lateness(order, lateness);
      if (!order.lateness_price) fault += lateness / network_.horizon;
      gains[order.material] -= order.amount;
    }
    for (std::size_t task = 0; task < done_.size(); ++task) {
      for (const Share& share : network_.tasks[task].uses) gains[share.material] -= share.share * done_[task];
      for (const Share& share : network_.tasks[task].makes) gains[share.material] += share.share * done_[task];
    }
    for (std::size_t index = 0; const Material& material : network_.materials) {
      double level = material.initial + gains[index++];
      for (const MaterialDelivery& delivery : material.deliveries) level += delivery.amount;
      if (level < material.least_final - 1e4 * kTrace && material.least_final > 0)
        fault += 1 - level / material.least_final;
    }
    const auto [top, bottom] = drafter_.job.goal.minimised(totals);
    return {std::move(plan), fault, bottom.constant > 0 ? top.constant / bottom.constant : 0};
  }

  Drafter& drafter_;
  const Network& network_;
  Floor floor_;
  Targets done_;
  std::vector<int> waiting_;  // Orders, by due date.
  std::vector<double> bias_;  // By mode, in time.
  double reluctance_ = 0;
  double noise_ = 0;
};

}  // namespace

std::optional<Draft> dispatch(Drafter& drafter, double seconds) {
  Job& job = drafter.job;
  const std::vector<Targets> stages = stages_of(job);
  const Pace pace = pace_of(job.network);
  const double spread =
      pace.typical > 0 ? pace.typical : job.network.horizon / static_cast<double>(job.network.tasks.size());
  const double began = drafter.spent();
  std::vector<Attempt> best;
  for (int count = 0; count < kMostAttempts && !job.over(); ++count) {
    Attempt attempt = Dispatcher(drafter, 2 * spread * drafter.dice.fraction()).run(stages);
    const auto runs = static_cast<int>(attempt.plan.runs.size());
    const auto rank = [](const Attempt& one) { return std::pair(one.fault, one.value); };
    if (std::ranges::count(best, rank(attempt), rank) == 0) {
      best.insert(std::ranges::upper_bound(best, rank(attempt), {}, rank), std::move(attempt));
      best.resize(std::min<std::size_t>(best.size(), kRetimedAttempts));
    }
    if (count >= kAttemptsPerRun * runs || drafter.spent() > began + kShareForAttempts * seconds) break;
  }
  std::optional<Draft> found;
  for (const Attempt& attempt : best) {
    std::optional<Draft> draft = drafter.mend(attempt.plan);
    if (draft && (!found || draft->beats(*found))) found = std::move(draft);
    if (found && drafter.spent() > began + seconds) break;
  }
  return found;
}

}  // namespace batchwright::network::events
