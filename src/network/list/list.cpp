#include "network/list/list.hpp"

#include <cmath>
#include <random>

#include "network/list/batches.hpp"
#include "network/list/placer.hpp"

namespace batchwright::network::list {
namespace {

/// The first cooling tries so many moves for each item, and each later one twice as many.
constexpr int kMovesPerItem = 25;
constexpr int kMostCoolings = 8;
/// A horizon that so few items fill is better left to the engines.
constexpr std::size_t kFewItems = 60;
constexpr int kCoolingsForFew = 2;
/// In items placed.
constexpr double kMostWork = 1e8;
constexpr double kWorkPerSecond = 1e7;
constexpr double kWorkPerStep = 1e4;
/// The rest is kept for a second set of batches.
constexpr double kShareOfTurn = 0.7;
/// Of the time that a batch takes on average.
constexpr double kFirstHeat = 0.25;
constexpr double kLastHeat = 0.02;
constexpr double kItemsAtFullHeat = 30;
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

class Annealing {
 public:
  Annealing(Job& job, Batches batches)
      : job_(job),
        network_(job.network),
        batches_(std::move(batches)),
        placer_(network_, batches_.amounts, batches_.worth > 0 ? Aim::fill_horizon : Aim::place_all,
                job.goal.objective() != "tardiness"),
        items_(list_of(network_, batches_, 1, 0)),
        for_makespan_(job.goal.objective() == "makespan"),
        charges_(charges_of(network_, job.goal)),
        worth_(batches_.worth),
        most_work_(kShareOfTurn * std::min(kMostWork, job.work ? kWorkPerStep * static_cast<double>(*job.work)
                                                               : kWorkPerSecond * job.seconds_left())),
        dice_(job.seed) {
    for (const Item& item : items_) {
      if (item.mode == kNone) continue;
      batch_time_ +=
          network_.modes[item.mode].duration(network_.modes[item.mode].most) / static_cast<double>(items_.size());
    }
  }

  /// Returns whether it found a schedule.
  bool run() {
    if (items_.empty()) return false;
    choose_first_list();
    if (best_) job_.offer(*best_);
    const int coolings = worth_ > 0 && items_.size() < kFewItems ? kCoolingsForFew : kMostCoolings;
    double least = kInfinity;
    for (int cooling = 0, failures = 0; cooling < coolings && failures < (worth_ > 0 ? 2 : 4) && !done(); ++cooling) {
      const double moves = static_cast<double>(kMovesPerItem << cooling) * static_cast<double>(items_.size());
      const double affordable = (most_work_ - placer_.work()) * tries_ / placer_.work();
      const bool last = 2 * moves > affordable;
      const double reached = cool(static_cast<int>(last ? affordable : moves));
      failures = reached < least - batch_time_ / 10 ? 0 : failures + 1;
      least = std::min(least, reached);
      if (best_) job_.offer(*best_);
      // Far from fitting, or from placing everything: more of the same will not help.
      if (last || (!best_ && cooling > 0 && least_faults_ > network_.horizon / 5)) break;
    }
    job_.spend(std::llround(placer_.work() / kWorkPerStep));
    return best_.has_value();
  }

 private:
  void choose_first_list() {
    for (const int in_a_row : {1, 2, 4, 8}) {
      for (const double lag : {0, 1, 2, 4}) {
        if (done()) return;
        std::vector<Item> items = list_of(network_, batches_, in_a_row, lag);
        const double energy = try_list(items);
        if (energy >= energy_) continue;
        energy_ = energy;
        items_ = std::move(items);
      }
    }
  }

  [[nodiscard]] bool done() const { return settled_ || job_.over() || placer_.work() > most_work_; }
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
    ++tries_;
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
    // In a long list, each move matters less to the whole.
    const double first_heat =
        batch_time_ * kFirstHeat * std::min(1.0, kItemsAtFullHeat / static_cast<double>(items_.size()));
    std::vector<Item> tried;
    for (int move = 0; move < moves && !done(); ++move) {
      const double heat = first_heat * std::pow(kLastHeat / kFirstHeat, move / static_cast<double>(moves));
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
  const Batches batches_;
  Placer placer_;
  std::vector<Item> items_;
  const bool for_makespan_;
  const std::vector<RunCharge> charges_;
  const double worth_;
  const double most_work_;
  std::mt19937_64 dice_;
  double batch_time_ = 0;
  double tries_ = 0;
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
  // First the batches that are best for the goal. If they come to nothing, the fewest that meet the demand.
  if (const std::optional<Batches> best = best_batches(job)) {
    if (Annealing(job, *best).run()) return;
  }
  if (!has_demand(network)) return;
  if (const std::optional<Batches> fewest = fewest_batches(job)) Annealing(job, *fewest).run();
}

}  // namespace batchwright::network::list
