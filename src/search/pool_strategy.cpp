// A line of pools of equal units, with unlimited storage and no changeovers. A schedule is an order of batches for each
// pool. Packing it towards the end and back towards the start (Valls, Ballestín and Quintanilla, 2005) never lengthens
// it, and closes the gaps that a move has left. Simulated annealing decides which moves stay.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/layout.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

/// Tasks packed in one step.
constexpr int kPoolStepWork = 2'000;
/// In typical task times, at the start of a cycle; and the share left at its end.
constexpr double kPoolHot = 0.03;
constexpr double kPoolCooled = 0.2;
/// The weight of the last pool's mean end, beside the makespan.
constexpr double kMeanEndWeight = 0.3;
/// The share of moves among the first and last few batches, which decide how soon the pools are all at work.
constexpr double kEndMoves = 0.5;
constexpr int kFewPlaces = 12;
/// So many batches behind one that has to be waited for may fill the gap.
constexpr int kGapFillers = 8;
constexpr int kMostPackings = 3;

struct Pool {
  std::vector<int> units;
  std::vector<Tick> busy;  ///< By batch.
};

struct Packed {
  Tick end = 0;
  int batch = 0;
};

/// For each pool, the batches from the last to end to the first: the order in which to pack them the other way.
struct Packing {
  std::vector<std::vector<Packed>> orders;
  bool backwards = false;
  Tick makespan = kNever;
  double energy = static_cast<double>(kNever);
};

class PoolAnnealing final : public Strategy {
 public:
  PoolAnnealing(const Problem& problem, const Goal& goal, std::vector<Pool> pools, Dice& dice)
      : problem_(problem),
        pools_(std::move(pools)),
        dice_(dice),
        batches_(static_cast<int>(problem.batches.size())),
        value_of_tick_(goal.terms[0].weight * problem.clock.time(1)),
        typical_time_(mean_task_time(problem)) {
    // Batches with most of their work in the later pools go first (Palmer, 1965).
    std::vector<Packed> order(batches_);
    for (int batch = 0; batch < batches_; ++batch) {
      order[batch].batch = batch;
      for (auto slope = 1 - std::ssize(pools_); const Pool& pool : pools_) {
        order[batch].end -= slope * pool.busy[batch] / std::ssize(pool.units);
        slope += 2;
      }
    }
    std::ranges::stable_sort(order, {}, &Packed::end);
    // A long line would drain its first pools that way, so only its ends are sorted.
    const int ends = std::min(batches_ / 2, 2 * kFewPlaces);
    std::span middle(order.begin() + ends, order.end() - ends);
    dice_.shuffle(middle);
    current_ = {std::vector(pools_.size(), order), true};
    pack(current_);
  }

  void begin_turn() override { current_ = best_; }

  void step(double phase) override {
    const double temperature = typical_time_ * kPoolHot * std::pow(kPoolCooled, phase);
    for (work_left_ += kPoolStepWork; work_left_ > 0;) try_move(current_.energy + temperature * dice_.tolerance());
  }

  void adopt(const Plan& plan) override {
    trial_.backwards = false;
    trial_.orders.assign(pools_.size(), {});
    for (int task = 0; const ProblemTask& own : problem_.tasks)
      trial_.orders[own.stage].push_back({plan.tasks[task++].process_end, own.batch});
    for (std::vector<Packed>& order : trial_.orders) std::ranges::stable_sort(order, std::greater(), &Packed::end);
    pack(trial_);
    if (trial_.energy < current_.energy) current_ = trial_;
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (static_cast<double>(best_.makespan) * value_of_tick_ >= to_beat || !std::exchange(unreported_, false))
      return std::nullopt;
    Plan plan{.tasks = std::vector<PlannedTask>(problem_.tasks.size())};
    for (int stage = 0; const Pool& pool : pools_) {
      std::vector<Packed> order = best_.orders[stage];
      for (auto& [end, batch] : order) end = best_.backwards ? best_.makespan - end + pool.busy[batch] : end;
      std::ranges::stable_sort(order, {},
                               [&](Packed own) { return std::pair(own.end - pool.busy[own.batch], own.end); });
      free_.assign(pool.units.size(), 0);
      for (const auto [end, batch] : order) {
        const auto unit = std::ranges::min_element(free_) - free_.begin();
        plan.tasks[problem_.batches[batch].first_task + stage] = {pool.units[unit], kNone, end - pool.busy[batch], end,
                                                                  end};
        free_[unit] = end;
      }
      ++stage;
    }
    return plan;
  }

  [[nodiscard]] Terms terms() const override { return {0.95}; }

 private:
  /// `arrivals_` has when each batch comes to the pool, and gets when it leaves. `free_` stays sorted.
  void pack_pool(const Pool& pool, std::vector<Packed>& order) {
    free_.assign(pool.units.size(), 0);
    free_.push_back(kNever);
    Tick* const free = free_.data();
    Tick* const arrivals = arrivals_.data();
    const Tick* const busy = pool.busy.data();
    const auto units = std::ssize(pool.units);
    for (auto next = order.begin(); next != order.end(); ++next) {
      if (const Tick awaited = arrivals[next->batch]; awaited > free[0]) {
        const auto last = next + std::min<std::ptrdiff_t>(kGapFillers, order.end() - next);
        const auto filler = std::find_if(next + 1, last, [&](Packed other) {
          return std::max(free[0], arrivals[other.batch]) + busy[other.batch] <= awaited;
        });
        if (filler != last) std::rotate(next, filler, filler + 1);
      }
      const int batch = next->batch;
      const Tick arrival = arrivals[batch];
      const Tick end = arrivals[batch] = std::max(free[0], arrival) + busy[batch];
      // It takes the unit that has stood idle least.
      int unit = 0;
      while (free[unit + 1] <= arrival) ++unit;
      for (; unit < units; ++unit) free[unit] = std::min(free[unit + 1], std::max(free[unit], end));
      auto place = next;
      for (; place != order.begin() && place[-1].end > end; --place) *place = place[-1];
      *place = {end, batch};
    }
    std::ranges::reverse(order);
  }

  void pack(Packing& packing) {
    packing.backwards = !packing.backwards;
    arrivals_.assign(batches_, 0);
    for (std::size_t step = 0; step < pools_.size(); ++step) {
      const std::size_t stage = packing.backwards ? pools_.size() - 1 - step : step;
      pack_pool(pools_[stage], packing.orders[stage]);
    }
    work_left_ -= std::ssize(problem_.tasks);
    free_.pop_back();
    packing.makespan = free_.back();
    const double mean = std::accumulate(free_.begin(), free_.end(), 0.0) / static_cast<double>(free_.size());
    packing.energy = std::lerp(static_cast<double>(packing.makespan), mean, kMeanEndWeight);
    if (packing.makespan >= best_.makespan) return;
    best_ = packing;
    unreported_ = true;
  }

  /// In every pool, one batch takes another's place, or the two change places.
  void shake() {
    const int few = std::min<int>(kFewPlaces, batches_);
    int one = dice_.below(dice_.chance(kEndMoves) ? few : batches_);
    if (dice_.chance(0.5)) one = batches_ - 1 - one;
    int other =
        dice_.chance(0.5) ? dice_.below(batches_) : std::clamp(one - few + dice_.below(2 * few + 1), 0, batches_ - 1);
    if (dice_.chance(0.5)) std::swap(one, other);
    const std::vector<Packed>& some = dice_.pick(current_.orders);
    const bool swaps = dice_.chance(0.5);
    for (std::vector<Packed>& order : trial_.orders) {
      const auto from = std::ranges::find(order, some[one].batch, &Packed::batch);
      const auto to = std::ranges::find(order, some[other].batch, &Packed::batch);
      if (swaps) {
        std::iter_swap(from, to);
      } else if (from < to) {
        std::rotate(from, from + 1, to + 1);
      } else {
        std::rotate(to, from, from + 1);
      }
    }
  }

  void try_move(double most_energy) {
    trial_ = current_;
    shake();
    for (int packings = 0; packings < kMostPackings; ++packings) {
      const double before = trial_.energy;
      pack(trial_);
      if (trial_.energy <= most_energy) return std::swap(current_, trial_);
      if (packings > 0 && trial_.energy - most_energy > 2 * (before - trial_.energy)) return;
    }
  }

  const Problem& problem_;
  std::vector<Pool> pools_;
  Dice& dice_;
  int batches_;
  double value_of_tick_;
  double typical_time_;
  Packing current_;
  Packing trial_;
  Packing best_;
  std::vector<Tick> arrivals_;
  std::vector<Tick> free_;
  std::int64_t work_left_ = 0;
  bool unreported_ = false;
};

/// Empty unless every batch passes the same pools, in one order.
std::vector<Pool> pools_in_line(const Problem& problem) {
  std::vector<Pool> pools;
  std::vector<int> pool_of(problem.units, kNone);
  for (const ProblemStage& stage : problem.products[problem.batches[0].product].stages) {
    pools.emplace_back();
    for (const Mode& mode : stage.modes) {
      if (std::exchange(pool_of[mode.unit], static_cast<int>(pools.size()) - 1) != kNone) return {};
      pools.back().units.push_back(mode.unit);
    }
  }
  for (const ProblemBatch& batch : problem.batches) {
    const auto& stages = problem.products[batch.product].stages;
    if (stages.size() != pools.size() || batch.release > 0) return {};
    for (int index = 0; const ProblemStage& stage : stages) {
      const auto alike = [&](const Mode& mode) {
        return pool_of[mode.unit] == index && mode.time == stage.modes[0].time;
      };
      if (stage.modes.size() != pools[index].units.size() || !std::ranges::all_of(stage.modes, alike)) return {};
      pools[index++].busy.push_back(stage.load + stage.modes[0].time);
    }
  }
  return pools;
}

}  // namespace

std::unique_ptr<Strategy> pool_strategy(const Problem& problem, const Goal& goal, Dice& dice) {
  if (!is_stored_makespan(problem, goal) || has_gaps(problem)) return nullptr;
  std::vector<Pool> pools = pools_in_line(problem);
  if (pools.size() < 2) return nullptr;
  return std::make_unique<PoolAnnealing>(problem, goal, std::move(pools), dice);
}

}  // namespace batchwright::search
