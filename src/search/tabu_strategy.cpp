// Tabu search with path relinking (Peng, Lü and Cheng, 2015): each run starts half way between two good schedules.
// These are kept apart, by a distance that falls to nothing by the end of a turn (Constantino and Segura, 2022).

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "search/layout.hpp"
#include "search/tabu.hpp"

namespace batchwright::search {
namespace {

/// Tasks timed in one step.
constexpr int kTabuStepWork = 12'000;
constexpr std::size_t kMostTabuTasks = 5'000;
/// Moves without a gain that end a run.
constexpr int kPatience = 4000;
/// Fresh schedules join the elite until it has the fewest, and then in this first share of a turn.
constexpr std::size_t kFewestElite = 3;
constexpr std::size_t kMostElite = 24;
constexpr double kFreshShare = 0.15;
/// At the start of a turn, as a share of the distance between the first schedules.
constexpr double kKeptApart = 0.3;

class Relinking final : public Strategy {
 public:
  Relinking(const Problem& problem, const Goal& goal, Dice& dice)
      : problem_(problem),
        dice_(dice),
        tabu_(problem, dice),
        value_of_tick_(goal.terms[0].weight * problem.clock.time(1)),
        typical_time_(static_cast<Tick>(mean_task_time(problem))) {}

  void step(double phase) override {
    for (int work = 0; work < kTabuStepWork; work += static_cast<int>(problem_.tasks.size()) + 100) {
      tabu_.move();
      if (tabu_.moves_without_gain() < kPatience) continue;
      note(tabu_.best());
      admit(tabu_.best(), phase);
      tabu_.start_from(next_start(phase));
    }
    note(tabu_.best());
  }

  void adopt(const Plan& plan) override {
    Arrangement arrangement;
    for (const PlannedTask& task : plan.tasks) {
      arrangement.units.push_back(task.unit);
      arrangement.times.push_back(task.load + task.process_end);
    }
    tabu_.start_from(arrangement);
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (static_cast<double>(best_.makespan) * value_of_tick_ >= to_beat || !std::exchange(unreported_, false))
      return std::nullopt;
    TaskGraph graph(problem_);
    graph.arrange(best_);
    Plan plan;
    for (int task = 0; task < graph.tasks(); ++task) {
      const TaskGraph::Node& node = graph[task];
      // Each task unloads straight into the next, which says that a batch stays in its unit where it can.
      const Tick unload = graph.is_task(node.down) ? graph[node.down].head : node.done();
      plan.tasks.push_back({node.unit, kNone, node.head, node.done(), unload, node.rank + 1});
    }
    return plan;
  }

  [[nodiscard]] Terms terms() const override { return {problem_.tables.empty() ? 0.9 : 0.5}; }

 private:
  void note(const Arrangement& found) {
    if (found.makespan >= best_.makespan) return;
    best_ = found;
    unreported_ = true;
  }

  [[nodiscard]] double distance(const Arrangement& one, const Arrangement& other) const {
    Tick sum = 0;
    for (std::size_t task = 0; task < one.units.size(); ++task)
      sum += std::abs(one.times[task] - other.times[task]) + (one.units[task] != other.units[task] ? typical_time_ : 0);
    return static_cast<double>(sum);
  }

  /// It takes the place of a schedule that is too near, or else of the worst, if it is no worse.
  void admit(const Arrangement& found, double phase) {
    if (fresh_) {
      if (!elite_.empty()) spread_ += (distance(found, elite_.back()) - spread_) / static_cast<double>(elite_.size());
      elite_.push_back(found);
      return;
    }
    auto rival = std::ranges::min_element(elite_, {}, [&](const Arrangement& own) { return distance(own, found); });
    if (distance(*rival, found) > spread_ * (kKeptApart * (1 - phase) + 0.02))
      rival = std::ranges::max_element(elite_, {}, &Arrangement::makespan);
    if (found.makespan <= rival->makespan) *rival = found;
  }

  /// A weighted mean of two schedules' times keeps every order that they agree on.
  Arrangement next_start(double phase) {
    dice_.shuffle(elite_);
    Arrangement start = elite_.front();
    const Arrangement& other = elite_.back();
    fresh_ = elite_.size() < (phase < kFreshShare ? kMostElite : kFewestElite);
    const Tick own_part = 4 + dice_.below(3);
    const bool alike = fresh_ || distance(start, other) < 0.1 * spread_;
    for (const ProblemBatch& batch : problem_.batches) {
      const double reach = fresh_  ? static_cast<double>(start.makespan)
                           : alike ? 4.0 * static_cast<double>(typical_time_)
                                   : 0;
      const auto shift = static_cast<Tick>(reach * dice_.fraction());
      const int end = batch.first_task + static_cast<int>(problem_.products[batch.product].stages.size());
      for (int task = batch.first_task; task < end; ++task) {
        start.times[task] = own_part * start.times[task] + (10 - own_part) * other.times[task] + 10 * shift;
        if (dice_.chance(0.5)) start.units[task] = other.units[task];
      }
    }
    return start;
  }

  const Problem& problem_;
  Dice& dice_;
  Tabu tabu_;
  double value_of_tick_;
  Tick typical_time_;
  std::vector<Arrangement> elite_;
  double spread_ = 0;
  Arrangement best_;
  bool fresh_ = true;  // The run began far from the elite.
  bool unreported_ = false;
};

}  // namespace

std::unique_ptr<Strategy> tabu_strategy(const Problem& problem, const Goal& goal, Dice& dice) {
  if (!is_stored_makespan(problem, goal) || problem.tasks.size() > kMostTabuTasks) return nullptr;
  return std::make_unique<Relinking>(problem, goal, dice);
}

}  // namespace batchwright::search
