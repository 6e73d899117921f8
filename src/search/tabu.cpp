#include "search/tabu.hpp"

#include <algorithm>
#include <utility>

namespace batchwright::search {
namespace {

constexpr unsigned kBanBits = 14;
/// An order of two tasks is banned for so many moves, and up to so many more.
constexpr int kLeastBan = 5;
constexpr int kFurtherBan = 8;
/// A task that has changed its unit stays for up to so many moves for each task of the longest path.
constexpr double kStayOnUnit = 0.8;
/// A slower unit leaves less room for all other tasks, so its extra time counts so much more.
constexpr double kExtraWork = 0.75;

}  // namespace

Tabu::Tabu(const Problem& problem, Dice& dice)
    : problem_(problem), dice_(dice), graph_(problem), bans_(1U << kBanBits), kept_until_(problem.tasks.size()) {}

void Tabu::start_from(const Arrangement& arrangement) {
  graph_.arrange(arrangement);
  graph_.write(best_);
  gained_at_ = move_ += graph_.tasks();
}

void Tabu::find_longest_path() {
  int task = kNone;
  for (int unit = 0, seen = 0; unit < problem_.units; ++unit) {
    const Node& closing = graph_[graph_.opening(unit) + 1];
    const bool ends = graph_.is_task(closing.prev) && graph_[closing.prev].done() + closing.gap == graph_.makespan();
    if (ends && dice_.below(++seen) == 0) task = closing.prev;
  }
  path_.clear();
  while (task != kNone) {
    const Node& node = graph_[path_.emplace_back(task)];
    const bool by_batch = graph_.is_task(node.up) && graph_[node.up].done() == node.head;
    const bool by_unit = graph_.is_task(node.prev) && graph_[node.prev].done() + node.gap == node.head;
    task = by_unit && (!by_batch || dice_.chance(0.5)) ? node.prev : by_batch ? node.up : kNone;
  }
  std::ranges::reverse(path_);
}

/// Whether a task can go behind, or ahead of, the other without surely closing a cycle through its own batch.
bool Tabu::may_follow(const Node& node, int other) const {
  if (!graph_.is_task(node.down) || !graph_.is_task(other)) return true;
  const Node& later = graph_[node.down];
  return other != node.down && (graph_[other].head < later.done() || graph_[other].tail > later.tail - later.busy);
}

bool Tabu::may_precede(const Node& node, int other) const {
  if (!graph_.is_task(node.up) || !graph_.is_task(other)) return true;
  const Node& earlier = graph_[node.up];
  const Node& own = graph_[other];
  return other != node.up && (own.done() > earlier.head || own.tail - own.busy < earlier.tail);
}

std::int64_t& Tabu::banned_until(int ahead, int behind) {
  return bans_[static_cast<std::uint32_t>(ahead * graph_.tasks() + behind) * 0x9e3779b9U >> (32 - kBanBits)];
}

void Tabu::consider(int task, int next, Tick length, bool banned) {
  if (length > chosen_.length) return;
  Move& best = banned && length >= best_.makespan ? fallback_ : chosen_;
  best.ties = length < best.length && &best == &chosen_ ? 1 : best.ties + 1;
  if (best.ties == 1 || dice_.below(best.ties) == 0) best = {task, next, length, best.ties};
}

/// The tasks that it passes get new heads as it goes. It may go past the end of its block.
void Tabu::try_later(int task, int block_end, bool only_end) {
  const Node& node = graph_[task];
  Tick passed = 0;
  Tick free = graph_[node.prev].done();
  bool banned = false;
  for (int ahead = node.prev, other = node.next; graph_.is_task(other) && may_follow(node, other);
       other = graph_[other].next) {
    const Node& own = graph_[other];
    free = std::max(graph_.arrival(own), free + graph_.gap(node.unit, graph_[std::exchange(ahead, other)], own)) +
           own.busy;
    passed = std::max(passed, free + graph_.onward(own));
    if (passed > chosen_.length) break;
    banned = banned || banned_until(other, task) > move_;
    only_end = only_end && other != block_end;
    if (only_end) continue;
    const Node& behind = graph_[own.next];
    const Tick length = std::max(graph_.arrival(node), free + graph_.gap(node.unit, own, node)) + node.busy +
                        std::max(graph_.onward(node), graph_.gap(node.unit, node, behind) + behind.tail);
    consider(task, own.next, std::max(passed, length), banned);
  }
}

void Tabu::try_earlier(int task, int block_start, bool only_start) {
  const Node& node = graph_[task];
  Tick passed = 0;
  Tick rest = graph_[node.next].tail;
  bool banned = false;
  for (int behind = node.next, other = node.prev; graph_.is_task(other) && may_precede(node, other);
       other = graph_[other].prev) {
    const Node& own = graph_[other];
    rest = own.busy +
           std::max(graph_.onward(own), graph_.gap(node.unit, own, graph_[std::exchange(behind, other)]) + rest);
    passed = std::max(passed, graph_.arrival(own) + rest);
    if (passed > chosen_.length) break;
    banned = banned || banned_until(task, other) > move_;
    only_start = only_start && other != block_start;
    if (only_start) continue;
    const Node& ahead = graph_[own.prev];
    const Tick length = std::max(graph_.arrival(node), ahead.done() + graph_.gap(node.unit, ahead, node)) + node.busy +
                        std::max(graph_.onward(node), graph_.gap(node.unit, node, own) + rest);
    consider(task, other, std::max(passed, length), banned);
  }
}

void Tabu::try_other_unit(int task, const Mode& mode) {
  const Node& node = graph_[task];
  const Tick own_time = problem_.stage_of(task).load + mode.time;
  const Tick busy = own_time + static_cast<Tick>(kExtraWork * static_cast<double>(own_time - node.busy));
  const Tick arrives = graph_.arrival(node);
  const Tick rest = graph_.onward(node);
  const int closing = graph_.opening(mode.unit) + 1;
  for (int prev = closing - 1; prev != closing && may_follow(node, prev); prev = graph_[prev].next) {
    const Node& ahead = graph_[prev];
    const Node& behind = graph_[ahead.next];
    if (std::max(arrives, ahead.done()) + busy + rest > chosen_.length) return;
    const Tick length = std::max(arrives, ahead.done() + graph_.gap(mode.unit, ahead, node)) + busy +
                        std::max(rest, graph_.gap(mode.unit, node, behind) + behind.tail);
    if (length <= chosen_.length && may_precede(node, ahead.next))
      consider(task, ahead.next, length, kept_until_[task] > move_);
  }
}

void Tabu::ban_undoing(const Move& chosen) {
  const Node& node = graph_[chosen.task];
  if (graph_[chosen.next].unit != node.unit) {
    kept_until_[chosen.task] =
        move_ + 2 + dice_.below(2 + static_cast<int>(kStayOnUnit * static_cast<double>(path_.size())));
    return;
  }
  const std::int64_t until = move_ + kLeastBan + dice_.below(kFurtherBan);
  if (graph_[chosen.next].rank > node.rank) {
    for (int other = node.next; other != chosen.next; other = graph_[other].next)
      banned_until(chosen.task, other) = until;
  } else {
    for (int other = chosen.next; other != chosen.task; other = graph_[other].next)
      banned_until(other, chosen.task) = until;
  }
}

void Tabu::move() {
  ++move_;
  find_longest_path();
  chosen_ = fallback_ = {};
  for (auto first = path_.begin(), last = first; first != path_.end(); first = last += 1) {
    while (last + 1 != path_.end() && graph_[*last].next == last[1]) ++last;
    // Without changeovers, a move that keeps both ends of a block on one unit cannot shorten the path.
    const bool plain = problem_.vessels[graph_[*first].unit].changeovers == kNone;
    for (auto task = first; task <= last; ++task) {
      if (task != last || !plain) try_later(*task, *last, plain && task != first);
      if (task != first || !plain) try_earlier(*task, *first, plain && task != last);
      for (const Mode& mode : problem_.stage_of(*task).modes) {
        if (mode.unit != graph_[*task].unit) try_other_unit(*task, mode);
      }
    }
  }
  const Move& taken = chosen_.task != kNone ? chosen_ : fallback_;
  if (taken.task == kNone) return;
  ban_undoing(taken);
  graph_.move(taken.task, taken.next);
  if (graph_.makespan() >= best_.makespan) return;
  graph_.write(best_);
  gained_at_ = move_;
}

}  // namespace batchwright::search
