#pragma once

#include <vector>

#include "problem/goal.hpp"
#include "search/same_sequence.hpp"
#include "search/search.hpp"
#include "search/slack.hpp"
#include "search/timing.hpp"

namespace batchwright::search {

/// How good a timed draft is. Earlier fields count before later ones.
struct Score {
  int missing = 0;    ///< Required batches that found no place.
  int clashes = 0;    ///< Forbidden successions and the like.
  double strain = 0;  ///< On rules that bind batches under way, in typical task times.
  double excess = 0;  ///< Past deadlines, pins and the horizon, likewise.
  double over = 0;    ///< The goal's limits, in typical gains.
  double value = 0;   ///< The goal's, plus the price of any change.
  double change = 0;  ///< From the running schedule, in tasks.
  double guide = 0;   ///< Among equals, the lower is the more promising.
  Totals totals;

  [[nodiscard]] bool keeps_rules() const { return missing == 0 && clashes == 0 && strain == 0 && excess == 0; }
  [[nodiscard]] bool valid() const { return keeps_rules() && over == 0; }
  [[nodiscard]] bool better_than(const Score& other) const;
};

/// What the goal loses for each tick of delay, in typical gains: the unit that the search thinks in. One typical gain
/// is about what a good move is worth, such as a makespan shorter by one task.
struct Urgency {
  double makespan = 0;
  double tardiness = 0;  ///< For an order of weight 1.
  double earliness = 0;
  double hard = 0;  ///< Past a deadline, a pin or the horizon.
};

/// Times drafts to suit a goal, and scores them.
class Judge {
 public:
  Judge(const Layout& layout, Goal goal);

  void aim_at(Goal goal);
  void stay_close_to(const Running& running);
  /// Count burdens although the goal ignores them.
  void count_everything() { burdens_ = everything_ = true; }

  /// Sets the prices and urgencies to the goal's slopes at these totals, with its limits weighed in by `limit_weight`.
  void weigh(const Totals& totals, double limit_weight);
  /// The same at the same totals, so that scores stay comparable.
  void set_limit_weight(double limit_weight) { weigh(weighed_at_, limit_weight); }

  /// Works out the earliest times after a change. Returns whether there are any.
  bool time(Draft& draft) { return holds_back() ? timing_.retime(draft) : timing_.refresh(draft); }
  bool retime(Draft& draft) { return timing_.retime(draft); }
  /// Takes a draft at its earliest times, holds back what gains by it, and scores it.
  Score finish(Draft& draft);
  /// Holds back these moves too, as far as it does no harm. `score` is the draft's.
  Score hold_back(Draft& draft, Score score, const std::vector<Delayed>& wishes);
  Score score(const Draft& draft);

  [[nodiscard]] const Goal& goal() const { return goal_; }
  [[nodiscard]] const Running* running() const { return running_; }
  [[nodiscard]] double typical_gain() const { return gain_; }
  [[nodiscard]] const Urgency& urgency() const { return urgency_; }
  [[nodiscard]] bool has_hard_limits() const { return hard_limits_; }
  /// What must stay put for the goal to be no worse.
  [[nodiscard]] SlackLimits slack_limits(const Draft& draft) const;
  Timing& timing() { return timing_; }
  SameSequence& sequence() { return sequence_; }

  Prices prices;

 private:
  [[nodiscard]] bool holds_back() const { return earliness_ || running_ != nullptr; }
  [[nodiscard]] double typical_change(const Totals& slopes) const;
  void add_burdens(const Draft& draft, Totals& totals) const;
  void add_orders(const Draft& draft, Score& score) const;
  void add_changes(const Draft& draft, Score& score) const;
  std::vector<Delayed> wishes_of(const Draft& draft);
  bool improves(Draft& draft, Score& score, std::vector<Delayed> delays);

  const Layout& layout_;
  const Problem& problem_;
  Goal goal_;
  const Running* running_ = nullptr;
  Timing timing_;
  Slack slack_;
  SameSequence sequence_;
  std::vector<Delayed> delays_;  // Those that the draft last finished was timed with.
  Urgency urgency_;
  double gain_ = 1;
  std::vector<double> limit_gains_;
  Totals weighed_at_;
  Totals spread_;  // By how much one decision typically changes each total.
  Tick end_limit_ = kNever;
  bool burdens_ = false;
  bool everything_ = false;
  bool earliness_ = false;
  bool tardiness_ = false;
  bool length_counts_ = false;
  bool hard_limits_ = false;
};

/// When the last task or cleaning ends.
Tick end_of(const Draft& draft);
/// The same, but in a window with its tails.
Tick makespan_of(const Draft& draft);

}  // namespace batchwright::search
