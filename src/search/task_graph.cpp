#include "search/task_graph.hpp"

#include <numeric>

namespace batchwright::search {

TaskGraph::TaskGraph(const Problem& problem)
    : problem_(problem),
      tasks_(static_cast<int>(problem.tasks.size())),
      has_gaps_(has_gaps(problem)),
      nodes_(tasks_ + 2 * problem.units + 1),
      order_(tasks_),
      is_carried_(nodes_.size()) {
  const int nothing = static_cast<int>(nodes_.size()) - 1;
  for (int task = 0; task < tasks_; ++task) {
    const ProblemStage& stage = problem.stage_of(task);
    const ProblemBatch& batch = problem.batches[problem.tasks[task].batch];
    nodes_[task] = {.release = std::max(batch.release, stage.prepare),
                    .up = task == batch.first_task ? nothing : task - 1,
                    .down = stage.link == Link::last ? nothing : task + 1,
                    .product = batch.product,
                    .before = stage.prepare,
                    .after = stage.unload};
  }
}

void TaskGraph::arrange(const Arrangement& arrangement) {
  for (int unit = 0; unit < problem_.units; ++unit) {
    const ProblemVessel& own = problem_.vessels[unit];
    nodes_[opening(unit)] = {
        .head = own.available_from, .next = opening(unit) + 1, .rank = -1, .unit = unit, .product = own.last_product};
    nodes_[opening(unit) + 1] = {.prev = opening(unit), .rank = tasks_, .unit = unit, .product = problem_.idle()};
  }
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {}, [&](int task) { return arrangement.times[task]; });
  for (int rank = 0; const int task : order_) {
    nodes_[task].rank = rank++;
    link(task, opening(arrangement.units[task]) + 1);
  }
  time(0, tasks_ - 1);
}

void TaskGraph::write(Arrangement& arrangement) const {
  arrangement.units.resize(tasks_);
  arrangement.times.resize(tasks_);
  arrangement.makespan = makespan_;
  for (int task = 0; task < tasks_; ++task) {
    arrangement.units[task] = nodes_[task].unit;
    // The middle of a task tells one of no length from the one that starts with it.
    arrangement.times[task] = nodes_[task].head + nodes_[task].done();
  }
}

void TaskGraph::link(int task, int next) {
  Node& node = nodes_[task];
  node.unit = nodes_[next].unit;
  node.next = next;
  node.prev = nodes_[next].prev;
  nodes_[node.prev].next = nodes_[next].prev = task;
  const ProblemStage& stage = problem_.stage_of(task);
  node.busy = stage.load + stage.mode_on(node.unit)->time;
  node.gap = gap(node.unit, nodes_[node.prev], node);
  nodes_[next].gap = gap(node.unit, node, nodes_[next]);
}

void TaskGraph::unlink(int task) {
  const Node& node = nodes_[task];
  nodes_[node.prev].next = node.next;
  nodes_[node.next].prev = node.prev;
  nodes_[node.next].gap = gap(node.unit, nodes_[node.prev], nodes_[node.next]);
}

/// Moves a task past another in the order, with all between them that depend on it. Fails if the other does.
template <int kDirection>
bool TaskGraph::carry_past(int task, int other) {
  const int end = nodes_[other].rank + kDirection;
  int free_rank = nodes_[task].rank;
  const auto put = [&](int own) {
    order_[nodes_[own].rank = free_rank] = own;
    free_rank += kDirection;
  };
  carried_.assign(1, task);
  is_carried_[task] = 1;
  for (int rank = free_rank + kDirection; rank != end; rank += kDirection) {
    const int own = order_[rank];
    const Node& node = nodes_[own];
    if ((is_carried_[kDirection > 0 ? node.up : node.down] | is_carried_[kDirection > 0 ? node.prev : node.next]) ==
        0) {
      put(own);
    } else {
      is_carried_[carried_.emplace_back(own)] = 1;
    }
  }
  for (const int own : carried_) {
    is_carried_[own] = 0;
    put(own);
  }
  return carried_.back() != other;
}

bool TaskGraph::move(int task, int next) {
  const Node was = nodes_[task];
  unlink(task);
  link(task, next);
  const int prev = nodes_[task].prev;
  const int first = std::min(was.rank, nodes_[next].rank);
  const int last = std::max(was.rank, nodes_[prev].rank);
  const bool possible = last > was.rank ? carry_past<1>(task, prev) : first == was.rank || carry_past<-1>(task, next);
  if (possible) {
    time(first, last);
    return true;
  }
  // The order may no longer suit the old place, but the times still do.
  unlink(task);
  link(task, was.next);
  Arrangement old;
  write(old);
  arrange(old);
  return false;
}

/// Heads are out of date from the rank `first` on, and tails up to `last`.
void TaskGraph::time(int first, int last) {
  Node* const nodes = nodes_.data();
  for (int rank = first; rank < tasks_; ++rank) {
    Node& node = nodes[order_[rank]];
    node.head = std::max({node.release, nodes[node.up].done(), nodes[node.prev].done() + node.gap});
  }
  for (int rank = last; rank >= 0; --rank) {
    Node& node = nodes[order_[rank]];
    node.tail = node.busy + std::max(nodes[node.down].tail, nodes[node.next].gap + nodes[node.next].tail);
  }
  makespan_ = 0;
  for (int unit = 0; unit < problem_.units; ++unit) {
    const Node& closing = nodes[opening(unit) + 1];
    if (is_task(closing.prev)) makespan_ = std::max(makespan_, nodes[closing.prev].done() + closing.gap);
  }
}

}  // namespace batchwright::search
