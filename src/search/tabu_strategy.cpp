// Tabu search for the makespan with unlimited storage: a task of one longest path moves to its best other place, on its
// own unit or another, as estimated from heads and tails (Mastrolilli and Gambardella, 2000).

#include <algorithm>
#include <utility>

#include "problem/stays.hpp"
#include "search/layout.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

/// Tasks timed in one step.
constexpr int kStepWork = 3'000;
constexpr std::size_t kMostTasks = 5'000;
/// Moves without a gain before the search goes back to its best.
constexpr int kPatience = 12'000;
/// A moved task stays put for up to so many moves for each task of the longest path.
constexpr double kTenure = 0.8;

struct Node {
  Tick head = 0;  // The earliest move in.
  Tick tail = 0;  // The longest path from there.
  Tick busy = 0;
  Tick release = 0;
  Tick before = 0;
  Tick after = 0;
  int product = 0;
  int unit = 0;
  int prev = kNone;
  int next = kNone;
  bool first = false;  // Of its batch.
  bool last = false;
};

class TabuSearch final : public Strategy {
 public:
  TabuSearch(const Problem& problem, const Goal& goal, Dice& dice)
      : problem_(problem),
        dice_(dice),
        value_of_tick_(goal.terms[0].weight * problem.clock.time(1)),
        tasks_(static_cast<int>(problem.tasks.size())),
        free_from_(tasks_),
        waiting_(tasks_) {}

  void step() override {
    for (int work = 0; work < kStepWork && !best_.empty(); work += tasks_ + 10) {
      if (++move_ - gained_at_ > kPatience) {
        nodes_ = best_;
        gained_at_ = move_;
        time();
      }
      move_one();
    }
  }

  void adopt(const Plan& plan) override {
    nodes_.assign(tasks_ + 2 * problem_.units, {});
    const auto stays = stays_by_vessel(problem_, plan);
    for (int unit = 0; unit < problem_.units; ++unit) {
      const ProblemVessel& own = problem_.vessels[unit];
      nodes_[opening(unit)] = {
          .head = own.available_from, .product = own.last_product, .unit = unit, .next = opening(unit) + 1};
      nodes_[opening(unit) + 1] = {.product = problem_.idle(), .unit = unit, .prev = opening(unit)};
      for (const PlannedStay& stay : stays[unit]) {
        const ProblemStage& stage = problem_.stage_of(stay.task);
        const ProblemBatch& batch = problem_.batches[problem_.tasks[stay.task].batch];
        nodes_[stay.task] = {.release = std::max(batch.release, stage.prepare),
                             .before = stage.prepare,
                             .after = stage.unload,
                             .product = batch.product,
                             .first = stay.task == batch.first_task,
                             .last = stage.link == Link::last};
        link(stay.task, opening(unit) + 1);
      }
    }
    if (!time()) {
      nodes_ = best_;
      if (!best_.empty()) time();
    }
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (!std::exchange(unreported_, false) || static_cast<double>(shortest_) * value_of_tick_ >= to_beat)
      return std::nullopt;
    Plan plan{.tasks = std::vector<PlannedTask>(tasks_)};
    for (int unit = 0, rank = 0; unit < problem_.units; ++unit) {
      for (int task = best_[opening(unit)].next; task < tasks_; task = best_[task].next) {
        const Node& node = best_[task];
        // Each task unloads straight into the next, which says that a batch stays in its unit where it can.
        plan.tasks[task] = {
            unit,  kNone, node.head, node.head + node.busy, node.last ? node.head + node.busy : best_[task + 1].head,
            ++rank};
      }
    }
    return plan;
  }

  [[nodiscard]] double general_share() const override { return 0.1; }

 private:
  struct Move {
    int task = kNone;
    int next = kNone;
    Tick length = kNever;
    int ties = 0;
  };

  [[nodiscard]] int opening(int unit) const { return tasks_ + 2 * unit; }

  /// From one task's move out to the next one's move in.
  [[nodiscard]] Tick gap(int unit, const Node& ahead, const Node& behind) const {
    const Succession pair = problem_.succession(unit, ahead.product, behind.product);
    return ahead.after + (pair.skippable ? 0 : quickest_cleaning(problem_, pair)) + behind.before;
  }
  [[nodiscard]] static Tick done(const Node& node) { return node.head + node.busy; }
  [[nodiscard]] Tick arrival(int task) const {
    return std::max(nodes_[task].release, nodes_[task].first ? 0 : done(nodes_[task - 1]));
  }
  [[nodiscard]] Tick onward(int task) const { return nodes_[task].last ? 0 : nodes_[task + 1].tail; }

  void link(int task, int next) {
    Node& node = nodes_[task];
    node.unit = nodes_[next].unit;
    node.next = next;
    node.prev = nodes_[next].prev;
    nodes_[node.prev].next = nodes_[next].prev = task;
    const ProblemStage& stage = problem_.stage_of(task);
    node.busy = stage.load + stage.mode_on(node.unit)->time;
  }

  void relink(int task, int next) {
    nodes_[nodes_[task].prev].next = nodes_[task].next;
    nodes_[nodes_[task].next].prev = nodes_[task].prev;
    link(task, next);
  }

  /// Works out heads and tails, and keeps the schedule if it is the best. Returns false if its orders make a cycle.
  bool time() {
    order_.clear();
    for (int task = 0; task < tasks_; ++task) {
      waiting_[task] = static_cast<char>((nodes_[task].first ? 0 : 1) + (nodes_[task].prev < tasks_ ? 1 : 0));
      if (waiting_[task] == 0) order_.push_back(task);
    }
    for (std::size_t at = 0; at < order_.size(); ++at) {
      const int task = order_[at];
      Node& node = nodes_[task];
      node.head = std::max(arrival(task), done(nodes_[node.prev]) + gap(node.unit, nodes_[node.prev], node));
      if (!node.last && --waiting_[task + 1] == 0) order_.push_back(task + 1);
      if (node.next < tasks_ && --waiting_[node.next] == 0) order_.push_back(node.next);
    }
    if (std::ssize(order_) < tasks_) return false;
    makespan_ = 0;
    for (auto task = order_.rbegin(); task != order_.rend(); ++task) {
      Node& node = nodes_[*task];
      node.tail = node.busy + std::max(onward(*task), gap(node.unit, node, nodes_[node.next]) + nodes_[node.next].tail);
      makespan_ = std::max(makespan_, node.head + node.tail);
    }
    if (makespan_ <= shortest_) best_ = nodes_;
    if (makespan_ < shortest_) {
      shortest_ = makespan_;
      gained_at_ = move_;
      unreported_ = true;
    }
    return true;
  }

  void find_longest_path() {
    path_.clear();
    int task = kNone;
    for (int seen = 0; const int other : order_) {
      const Node& node = nodes_[other];
      const bool starts = node.head + node.tail == makespan_ && (node.head == node.release || node.prev >= tasks_);
      if (starts && dice_.below(++seen) == 0) task = other;
    }
    while (task != kNone) {
      path_.push_back(task);
      const Node& node = nodes_[task];
      const bool by_batch = !node.last && node.busy + onward(task) == node.tail;
      const bool by_unit = node.next < tasks_ &&
                           node.busy + gap(node.unit, node, nodes_[node.next]) + nodes_[node.next].tail == node.tail;
      task = by_unit && (!by_batch || dice_.chance(0.5)) ? node.next : by_batch ? task + 1 : kNone;
    }
  }

  /// Whether the task can go behind, or ahead of, the other without surely closing a cycle through its own batch.
  [[nodiscard]] bool may_follow(int task, int other) const {
    if (nodes_[task].last || other >= tasks_) return true;
    const Node& later = nodes_[task + 1];
    return other != task + 1 && (nodes_[other].head < done(later) || nodes_[other].tail > later.tail - later.busy);
  }
  [[nodiscard]] bool may_precede(int task, int other) const {
    if (nodes_[task].first || other >= tasks_) return true;
    const Node& earlier = nodes_[task - 1];
    return other != task - 1 &&
           (done(nodes_[other]) > earlier.head || nodes_[other].tail - nodes_[other].busy < earlier.tail);
  }

  void consider(Move& best, int task, int next, Tick length) {
    if (length > best.length || (free_from_[task] > move_ && length >= shortest_)) return;
    best.ties = length < best.length ? 1 : best.ties + 1;
    if (dice_.below(best.ties) == 0) best = {task, next, length, best.ties};
  }

  void try_along_unit(Move& best, int task) {
    const Node& node = nodes_[task];
    const int unit = node.unit;
    // The tasks that it passes get new heads, or new tails, as it goes.
    Tick passed = 0;
    Tick free = done(nodes_[node.prev]);
    for (int ahead = node.prev, other = node.next; other < tasks_ && may_follow(task, other);
         other = nodes_[other].next) {
      const Node& own = nodes_[other];
      free = std::max(arrival(other), free + gap(unit, nodes_[std::exchange(ahead, other)], own)) + own.busy;
      passed = std::max(passed, free + onward(other));
      if (passed > best.length) break;
      const Node& behind = nodes_[own.next];
      const Tick length = std::max(arrival(task), free + gap(unit, own, node)) + node.busy +
                          std::max(onward(task), gap(unit, node, behind) + behind.tail);
      if (worth_it(node, behind)) consider(best, task, own.next, std::max(passed, length));
    }
    passed = 0;
    Tick rest = nodes_[node.next].tail;
    for (int behind = node.next, other = node.prev; other < tasks_ && may_precede(task, other);
         other = nodes_[other].prev) {
      const Node& own = nodes_[other];
      rest = own.busy + std::max(onward(other), gap(unit, own, nodes_[std::exchange(behind, other)]) + rest);
      passed = std::max(passed, arrival(other) + rest);
      if (passed > best.length) break;
      const Node& ahead = nodes_[own.prev];
      const Tick length = std::max(arrival(task), done(ahead) + gap(unit, ahead, node)) + node.busy +
                          std::max(onward(task), gap(unit, node, own) + rest);
      if (worth_it(node, ahead)) consider(best, task, other, std::max(passed, length));
    }
  }

  /// Without changeovers, a move inside a run of critical tasks cannot shorten the path.
  [[nodiscard]] bool worth_it(const Node& node, const Node& neighbour) const {
    const auto critical = [&](const Node& other) {
      return other.prev != kNone && other.next != kNone && other.head + other.tail == makespan_;
    };
    return problem_.vessels[node.unit].changeovers != kNone || !critical(neighbour) || !critical(nodes_[node.prev]) ||
           !critical(nodes_[node.next]);
  }

  void try_other_unit(Move& best, int task, const Mode& mode) {
    const Node& node = nodes_[task];
    const Tick busy = problem_.stage_of(task).load + mode.time;
    const Tick arrives = arrival(task);
    const Tick rest = onward(task);
    if (arrives + busy + rest > best.length) return;
    for (int prev = opening(mode.unit); prev != opening(mode.unit) + 1 && may_follow(task, prev);
         prev = nodes_[prev].next) {
      const Node& ahead = nodes_[prev];
      const Node& behind = nodes_[ahead.next];
      if (!may_precede(task, ahead.next)) continue;
      consider(best, task, ahead.next,
               std::max(arrives, done(ahead) + gap(mode.unit, ahead, node)) + busy +
                   std::max(rest, gap(mode.unit, node, behind) + behind.tail));
    }
  }

  void move_one() {
    find_longest_path();
    Move best;
    for (const int task : path_) {
      for (const Mode& mode : problem_.stage_of(task).modes) {
        if (mode.unit == nodes_[task].unit) {
          try_along_unit(best, task);
        } else {
          try_other_unit(best, task, mode);
        }
      }
    }
    if (best.task == kNone) return;
    const int was_next = nodes_[best.task].next;
    const int was_prev = nodes_[best.task].prev;
    const auto tenure = [&] {
      return move_ + 2 + dice_.below(2 + static_cast<int>(kTenure * static_cast<double>(path_.size())));
    };
    free_from_[best.task] = tenure();
    // After a step past one neighbour, the same step by the neighbour would undo it.
    if (best.next == was_prev) free_from_[was_prev] = tenure();
    if (was_next < tasks_ && best.next == nodes_[was_next].next) free_from_[was_next] = tenure();
    relink(best.task, best.next);
    if (time()) return;
    relink(best.task, was_next);
    time();
  }

  const Problem& problem_;
  Dice& dice_;
  double value_of_tick_;
  int tasks_;
  std::vector<Node> nodes_;  // The tasks, then each unit's opening and closing.
  std::vector<Node> best_;
  std::vector<std::int64_t> free_from_;  // By task: the move from which it may be moved again.
  std::vector<char> waiting_;
  std::vector<int> order_;
  std::vector<int> path_;
  Tick makespan_ = 0;
  Tick shortest_ = kNever;
  std::int64_t move_ = 0;
  std::int64_t gained_at_ = 0;
  bool unreported_ = false;
};

}  // namespace

std::unique_ptr<Strategy> tabu_strategy(const Problem& problem, const Goal& goal, Dice& dice) {
  constexpr std::size_t kFewestTasks = 30;
  const auto stored = [](const ProblemProduct& product) {
    return product.fewest == product.most &&
           std::all_of(product.stages.begin(), product.stages.end(),
                       [](const ProblemStage& stage) { return stage.link == Link::store || stage.link == Link::last; });
  };
  const auto plain = [](const ProblemVessel& vessel) { return vessel.feeds.empty() && vessel.clean_every == 0; };
  if (!is_makespan(goal) || problem.same_sequence || problem.tasks.size() < kFewestTasks ||
      problem.tasks.size() > kMostTasks || has_floor_rules(problem) || has_pins_deadlines_or_bans(problem) ||
      !std::all_of(problem.products.begin(), problem.products.end(), stored) ||
      !std::all_of(problem.vessels.begin(), problem.vessels.end(), plain)) {
    return nullptr;
  }
  return std::make_unique<TabuSearch>(problem, goal, dice);
}

}  // namespace batchwright::search
