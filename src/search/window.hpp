#pragma once

#include <vector>

#include "search/draft.hpp"
#include "search/slack.hpp"

namespace batchwright::search {

/// A stretch of time in a schedule, as a small problem of its own. It holds the tasks that start within it, so a batch
/// may lack its first stages or its last. What lies ahead is fixed, and what lies behind is known by its slack alone.
class Window {
 public:
  explicit Window(const Problem& whole) : whole_(whole), problem_(whole) {}

  /// The draft is timed, and the slack is its own. With `firm`, nothing behind the window may be pushed past its slack.
  void cut(const Draft& draft, const Slack& slack, Tick from, Tick to, bool firm);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Edges& edges() const { return edges_; }

  /// Gives an empty draft of the window the decisions that the whole has there.
  void copy_out(const Draft& whole, Draft& part) const;
  /// And back.
  void copy_in(const Draft& part, Draft& whole) const;

 private:
  /// Of one batch: its first and last visit within the window.
  struct Piece {
    int first = 0;
    int last = 0;
  };

  [[nodiscard]] bool holds(const Draft& draft, int index) const;
  [[nodiscard]] Tick tail_for(Tick latest) const { return std::max(to_ - latest, -kNever / 2); }
  void cut_vessel(const Draft& draft, const Slack& slack, int vessel);
  void add_piece(const Draft& draft, const Slack& slack, Piece piece);
  void add_order(const Draft& draft, int order);

  const Problem& whole_;
  Problem problem_;
  Edges edges_;
  Tick from_ = 0;
  Tick to_ = 0;
  std::vector<Piece> pieces_;      // By batch of the window.
  std::vector<int> first_behind_;  // By vessel: the whole's first visit behind the window.
  int last_order_ = kNone;
};

}  // namespace batchwright::search
