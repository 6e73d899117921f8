#pragma once

// A schedule with unlimited storage, as a graph of tasks with the longest path to and from each.

#include <algorithm>
#include <vector>

#include "search/strategy.hpp"

namespace batchwright::search {

/// What makes a schedule: by task, its unit, and a time that gives its place there. Times rise along each batch.
struct Arrangement {
  std::vector<int> units;
  std::vector<Tick> times;
  Tick makespan = kNever;
};

class TaskGraph {
 public:
  struct Node {
    Tick head = 0;  ///< The earliest move in.
    Tick tail = 0;  ///< The longest path from there.
    Tick busy = 0;
    Tick gap = 0;  ///< From the move out of the task ahead on the unit.
    Tick release = 0;
    int prev = kNone;  ///< On the unit, which has a node for its opening and one for its closing.
    int next = kNone;
    int up = 0;  ///< In the batch, or a node of no length.
    int down = 0;
    int rank = 0;
    int unit = 0;
    int product = 0;
    Tick before = 0;
    Tick after = 0;

    [[nodiscard]] Tick done() const { return head + busy; }
  };

  explicit TaskGraph(const Problem& problem);

  void arrange(const Arrangement& arrangement);
  void write(Arrangement& arrangement) const;
  /// Puts a task ahead of `next`, on that one's unit. Returns false, and changes nothing, if that would close a cycle.
  bool move(int task, int next);

  const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] int tasks() const { return tasks_; }
  [[nodiscard]] bool is_task(int node) const { return node < tasks_; }
  [[nodiscard]] int opening(int unit) const { return tasks_ + 2 * unit; }
  [[nodiscard]] Tick makespan() const { return makespan_; }
  [[nodiscard]] Tick arrival(const Node& node) const { return std::max(node.release, nodes_[node.up].done()); }
  [[nodiscard]] Tick onward(const Node& node) const { return nodes_[node.down].tail; }
  /// From one task's move out to the next one's move in.
  [[nodiscard]] Tick gap(int unit, const Node& ahead, const Node& behind) const {
    if (!has_gaps_) return 0;
    const Succession pair = problem_.succession(unit, ahead.product, behind.product);
    return ahead.after + (pair.skippable ? 0 : quickest_cleaning(problem_, pair)) + behind.before;
  }

 private:
  void link(int task, int next);
  void unlink(int task);
  template <int kDirection>
  bool carry_past(int task, int other);
  void time(int first, int last);

  const Problem& problem_;
  int tasks_;
  bool has_gaps_;
  std::vector<Node> nodes_;
  std::vector<int> order_;  // Each task comes after all that it waits for.
  std::vector<int> carried_;
  std::vector<char> is_carried_;
  Tick makespan_ = 0;
};

}  // namespace batchwright::search
