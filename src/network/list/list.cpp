#include "network/list/list.hpp"

#include <cmath>
#include <random>

#include "network/list/placer.hpp"
#include "network/relaxation.hpp"

namespace batchwright::network::list {
namespace {

using linear::Sum;

constexpr std::size_t kMostItems = 5000;
/// The first cooling tries so many moves for each item, and each later one twice as many.
constexpr int kMovesPerItem = 25;
constexpr int kMostCoolings = 8;
constexpr int kCoolingsToFill = 2;
/// In items placed.
constexpr double kMostWork = 6e6;
constexpr double kWorkPerStep = 1e4;
/// Of the time that a batch takes on average.
constexpr double kFirstHeat = 0.25;
constexpr double kLastHeat = 0.02;
/// How far in the list an item moves, at most.
constexpr int kReach = 20;

bool suits_a_list(const Network& network) {
  return !network.has_continuous_modes() && std::ranges::none_of(network.materials, &Material::in_tanks);
}

bool has_demand(const Network& network) {
  const auto demanded = [](const Material& material) { return material.least_final > material.initial; };
  return !network.orders.empty() || std::ranges::any_of(network.materials, demanded);
}

/// What a run of each mode adds to the top of the goal.
std::vector<RunCharge> charges_of(const Network& network, const Goal& goal) {
  std::vector<RunCharge> charges;
  for (const Mode& mode : network.modes) {
    const auto charge = [&](double count, double taken) {
      Totals totals;
      totals.add_runs(network, mode, count, taken);
      return goal.minimised(totals).top.constant;
    };
    charges.push_back({charge(1, 0), charge(0, 1)});
  }
  return charges;
}

/// The batches of a solution of the totals, with each task's spread evenly along the list.
struct Batches {
  std::vector<Item> items;
  std::vector<double> amounts;  ///< By task.
};

Batches batches_of(const Network& network, const Relaxation& totals, const std::vector<double>& values) {
  Batches batches{{}, std::vector<double>(network.tasks.size())};
  std::vector<std::pair<double, Item>> placed;
  for (int mode = 0; mode < std::ssize(network.modes); ++mode) {
    const double count = std::round(totals.runs[mode].at(values));
    if (static_cast<double>(placed.size()) + count > kMostItems) return {};
    if (count > 0) batches.amounts[network.modes[mode].task] += totals.taken[mode].at(values);
    for (int run = 0; run < count; ++run) placed.emplace_back(run / count, Item{.mode = mode});
  }
  for (int order = 0; order < std::ssize(network.orders); ++order) {
    placed.emplace_back(network.orders[order].due / network.horizon - 1, Item{.order = order});
  }
  std::ranges::stable_sort(placed, {}, &std::pair<double, Item>::first);
  for (const auto& [place, item] : placed) batches.items.push_back(item);
  return batches;
}

class Annealing {
 public:
  /// With a `worth` above 0, which the totals promise, the list is to fill the horizon.
  Annealing(Job& job, Batches batches, double worth)
      : job_(job),
        network_(job.network),
        placer_(network_, std::move(batches.amounts), worth > 0 ? Aim::fill_horizon : Aim::place_all,
                job.goal.objective() != "tardiness"),
        items_(std::move(batches.items)),
        for_makespan_(job.goal.objective() == "makespan"),
        charges_(charges_of(network_, job.goal)),
        worth_(worth),
        dice_(job.seed) {
    for (const Item& item : items_) {
      if (item.mode == kNone) continue;
      batch_time_ +=
          network_.modes[item.mode].duration(network_.modes[item.mode].most) / static_cast<double>(items_.size());
    }
  }

  /// Returns whether it found a schedule.
  bool run() {
    energy_ = try_list(items_);
    double least = kInfinity;
    for (int cooling = 0, failures = 0;
         cooling < (worth_ > 0 ? kCoolingsToFill : kMostCoolings) && failures < 4 && !done(); ++cooling) {
      const double reached = cool((kMovesPerItem << cooling) * static_cast<int>(items_.size()));
      failures = reached < least - batch_time_ / 10 ? 0 : failures + 1;
      least = std::min(least, reached);
      if (best_) job_.offer(*best_);
      // Far from fitting, or from placing everything: more of the same will not help.
      if (!best_ && cooling > 0 && least_faults_ > network_.horizon / 5) break;
    }
    job_.spend(std::llround(placer_.work() / kWorkPerStep));
    return best_.has_value();
  }

 private:
  [[nodiscard]] bool done() const {
    return settled_ || job_.over() || placer_.work() > (worth_ > 0 ? kMostWork / 4 : kMostWork);
  }
  [[nodiscard]] int draw(std::size_t count) { return static_cast<int>(dice_() % count); }
  [[nodiscard]] double share() { return static_cast<double>(dice_() >> 11U) * 0x1p-53; }

  /// What the plan falls short of the totals' promise, as the time that it would take to earn.
  [[nodiscard]] double time_lost(const Plan& plan) const {
    double lost = worth_;
    for (const Run& run : plan.runs) lost += charges_[run.mode].per_run + charges_[run.mode].per_amount * run.amount;
    if (job_.goal.objective() != "productivity") {
      for (const Changeover& each : plan.changeovers)
        lost += network_.units[each.vessel].between(each.from, each.to).methods[each.method].cost;
      for (std::size_t index = 0; const Order& order : network_.orders) {
        lost += order.lateness_price.value_or(0) * std::max(0.0, plan.shipped[index++] - order.due);
      }
    }
    return lost / worth_ * network_.horizon;
  }

  /// Returns its energy, which is a time.
  double try_list(const std::vector<Item>& items) {
    const Placing& placing = placer_.place(items);
    const double faults = placing.faults + placing.unplaced * network_.horizon / 4;
    least_faults_ = std::min(least_faults_, faults);
    const double value = worth_ > 0 ? time_lost(placing.plan) : for_makespan_ ? placing.end : placing.lateness;
    if (placing.valid() && value < best_value_ - Profile::kRoundOff) {
      if (!best_) job_.offer(placing.plan);
      best_ = placing.plan;
      best_value_ = value;
      settled_ = value <= (for_makespan_ ? job_.board.bound() + Profile::kRoundOff : 0);
      if (settled_) job_.offer(placing.plan);
    }
    return (worth_ > 0 ? 4 : 1) * faults + value + placing.mean_end / 4;
  }

  /// Another unit for the batch, if that changes nothing but time.
  void change_unit(Item& item) {
    const Mode& mode = network_.modes[item.mode];
    const std::vector<int>& modes = network_.tasks[mode.task].modes;
    const int other = modes[draw(modes.size())];
    const Mode& to = network_.modes[other];
    if (for_makespan_ || worth_ > 0 || (to.cost == mode.cost && to.impact == mode.impact)) item.mode = other;
  }

  void change(std::vector<Item>& items) {
    const int from = draw(items.size());
    Item& item = items[from];
    const int kind = item.mode == kNone ? 9 : draw(10);
    if (kind == 0) item.eager = !item.eager;
    if (kind == 1) item.fill = draw(3) == 0 ? std::round(8 * share()) / 8 : draw(2);
    if (kind >= 2 && kind <= 4) change_unit(item);
    if (kind < 4) return;
    const int first = std::max(0, from - kReach);
    const int to = first + draw(std::min<std::size_t>(items.size(), from + kReach + 1) - first);
    const auto at = [&](int index) { return items.begin() + index; };
    if (kind == 5) {
      // Two batches trade places and, if they can, units.
      const Item other = items[to];
      std::swap(items[from], items[to]);
      if (other.mode != kNone) change_unit(items[from]);
      change_unit(items[to]);
    } else if (from < to) {
      std::rotate(at(from), at(from + 1), at(to + 1));
    } else {
      std::rotate(at(to), at(from), at(from + 1));
    }
  }

  /// Returns the least energy met.
  double cool(int moves) {
    double least = energy_;
    std::vector<Item> tried;
    for (int move = 0; move < moves && !done(); ++move) {
      const double heat =
          batch_time_ * kFirstHeat * std::pow(kLastHeat / kFirstHeat, move / static_cast<double>(moves));
      tried = items_;
      change(tried);
      if (draw(3) == 0) change(tried);
      const double energy = try_list(tried);
      if (energy > energy_ - heat * std::log(1 - share())) continue;
      items_.swap(tried);
      energy_ = energy;
      least = std::min(least, energy);
    }
    return least;
  }

  Job& job_;
  const Network& network_;
  Placer placer_;
  std::vector<Item> items_;
  const bool for_makespan_;
  const std::vector<RunCharge> charges_;
  const double worth_;
  std::mt19937_64 dice_;
  double batch_time_ = 0;
  double energy_ = kInfinity;
  double least_faults_ = kInfinity;
  std::optional<Plan> best_;
  double best_value_ = kInfinity;
  bool settled_ = false;  // Nothing that the order of the list decides can get better.
};

}  // namespace

void schedule_by_list(Job& job) {
  const Network& network = job.network;
  if (!suits_a_list(network) || (!has_demand(network) && job.goal.sign() > 0)) return;
  Relaxation totals = relax(network, Span::horizon);
  job.goal.impose_limits(totals.model, totals.totals);
  Sum effort = totals.totals.makespan;
  for (std::size_t index = 0; const Mode& mode : network.modes) {
    effort += totals.runs[index] * (mode.time + 1e-3) +
              totals.taken[index] * (mode.time_per_amount + 1e-4 / std::max(1.0, mode.most));
    ++index;
  }
  effort = effort * (1 / network.horizon);
  const Sum top = job.goal.minimised(totals.totals).top;
  const auto try_batches = [&](const Sum& objective, bool may_fill) {
    // A list that fills the horizon leaves some batches out in any case.
    const double gap = may_fill && job.goal.sign() < 0 && job.board.bound() < 0 ? 1e-2 : 1e-6;
    const Answer answer = job.minimise(totals.model, objective, {.nodes = 200, .gap = gap, .brief = true});
    if (answer.values.empty()) return false;
    Batches batches = batches_of(network, totals, answer.values);
    const double worth = may_fill && job.goal.sign() < 0 ? -top.at(answer.values) : 0;
    return !batches.items.empty() && Annealing(job, std::move(batches), worth).run();
  };
  // First the batches that are best for the goal. If they come to nothing, the fewest that meet the demand.
  const double bound = std::abs(job.board.bound()) * (job.goal.is_ratio() ? network.horizon : 1);
  if (std::isfinite(bound) && bound > 0 && try_batches(top * (1e3 / bound) + effort, true)) return;
  if (has_demand(network)) try_batches(effort, false);
}

}  // namespace batchwright::network::list
