#pragma once

#include <cstdint>
#include <vector>

#include "search/task_graph.hpp"

namespace batchwright::search {

/// Tabu search for the makespan: a task of one longest path moves to its best other place, on its own unit or another,
/// as estimated from heads and tails (Balas and Vazacopoulos, 1998; Mastrolilli and Gambardella, 2000).
class Tabu {
 public:
  Tabu(const Problem& problem, Dice& dice);

  void start_from(const Arrangement& arrangement);
  void move();
  /// Since the start.
  [[nodiscard]] const Arrangement& best() const { return best_; }
  [[nodiscard]] std::int64_t moves_without_gain() const { return move_ - gained_at_; }

 private:
  using Node = TaskGraph::Node;
  struct Move {
    int task = kNone;
    int next = kNone;
    Tick length = kNever;
    int ties = 0;
  };

  void find_longest_path();
  [[nodiscard]] bool may_follow(const Node& node, int other) const;
  [[nodiscard]] bool may_precede(const Node& node, int other) const;
  /// The move until which one task may not be put ahead of another.
  std::int64_t& banned_until(int ahead, int behind);
  void consider(int task, int next, Tick length, bool banned);
  void try_later(int task, int block_end, bool only_end);
  void try_earlier(int task, int block_start, bool only_start);
  void try_other_unit(int task, const Mode& mode);
  void ban_undoing(const Move& chosen);

  const Problem& problem_;
  Dice& dice_;
  TaskGraph graph_;
  Arrangement best_;
  std::vector<std::int64_t> bans_;        // By a hash of two tasks.
  std::vector<std::int64_t> kept_until_;  // By task: it stays on its unit until this move.
  std::vector<int> path_;
  Move chosen_;
  Move fallback_;  // Any one of the banned moves.
  std::int64_t move_ = 0;
  std::int64_t gained_at_ = 0;
};

}  // namespace batchwright::search
