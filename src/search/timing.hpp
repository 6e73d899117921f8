#pragma once

#include <span>
#include <vector>

#include "search/crews.hpp"
#include "search/deadlock.hpp"
#include "search/draft.hpp"
#include "search/worklist.hpp"

namespace batchwright::search {

/// A time before which a visit is not to move in, move out, or have its cleaning start, although it could.
struct Delayed {
  enum What { in, out, cleaning };

  int visit = 0;
  Tick until = 0;
  What what = in;
};

/// Works out the earliest times for a draft's decisions.
///
/// Every rule only ever pushes a move later, so the times are a least fixed point: legs are relaxed, earliest first,
/// until none changes. Crews go to whoever asks first. Decisions that cannot be timed show as a leg that keeps coming
/// back, or as a deadlock; the draft's times then mean nothing.
class Timing {
 public:
  explicit Timing(const Layout& layout);

  /// From nothing. Returns whether the decisions can be timed.
  bool retime(Draft& draft, std::span<const Delayed> delays = {});
  /// From the times that the draft has, following only what its changes reach. With floor rules, times can only rise
  /// this way, and the draft must be the one that was timed last.
  bool update(Draft& draft);
  /// From the times that the draft has, letting them fall as well as rise. With floor rules they are valid, but a few
  /// may
  /// stay later than `retime` would have them.
  bool refresh(Draft& draft);

  /// How far, in ticks, the rules would have pushed moves that are already made.
  [[nodiscard]] Tick strain() const;
  [[nodiscard]] int strained_visits() const { return static_cast<int>(strained_.size()); }

  /// While replanning: the running schedule, whose loads the draft's `held` batches keep.
  const Plan* running = nullptr;

 private:
  template <bool kRules>
  bool run(int most_returns);
  template <bool kRules>
  void relax(int leg);
  template <bool kRules>
  void set_out(Visit& visit, Tick out);
  bool finish(Draft& draft, int most_returns);
  void wake(int leg) {
    if (leg == leg_) {
      again_ = true;
    } else {
      worklist_.add(draft_->rank(leg));
      if (revising_ && !is_revised(leg)) revise(leg);
    }
  }

  // revision.cpp: `refresh` with floor rules.
  bool revise_all(Draft& draft);
  void revise(int leg);
  [[nodiscard]] bool is_revised(int leg) const { return revised_[leg] == revision_; }
  bool keeps_its_times(int leg);

  // floor_rules.cpp
  void apply_floor_rules(int leg);
  void clean_ahead(int index);
  void fit_work(int index);
  void fit_crew(int index);
  bool release_followers(int index);
  void fit_exit(int index);
  void keep_shelf_life(int index);
  void wake_if_perished(int index);
  void raise_in(int index, Tick time);
  void raise_out(int index, Tick time);
  void strain(int index, Tick amount);

  const Layout& layout_;
  const Problem& problem_;
  Draft* draft_ = nullptr;
  Visit* visits_ = nullptr;
  Worklist worklist_;
  Crews crews_;
  Deadlocks deadlocks_;
  int leg_ = kNone;
  bool again_ = false;
  bool stuck_ = false;
  std::int64_t round_ = 0;             // A leg's tally at or below this is from an earlier run.
  std::vector<std::int64_t> tallies_;  // By leg: round_, plus how often it has been relaxed in this run.
  std::vector<std::pair<int, Tick>> strained_;
  bool revising_ = false;
  std::int64_t revision_ = 0;
  std::vector<std::int64_t> revised_;  // By leg: the last revision that dropped its floors.
  std::vector<int> held_up_;
  Tick changed_until_ = -1;  // The last instant that this revision has changed so far.
};

}  // namespace batchwright::search
