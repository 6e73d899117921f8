#pragma once

#include <vector>

#include "move/move.hpp"
#include "search/timing.hpp"

namespace batchwright::move {

/// A schedule as the search's decisions, with one batch lifted out so that it can be put back elsewhere.
class Standing {
 public:
  /// The plant and the schedule outlive it.
  Standing(const Plant& plant, const Schedule& schedule, const Drop& drop);
  Standing(const Standing&) = delete;
  Standing& operator=(const Standing&) = delete;
  ~Standing() = default;

  /// Whether the decisions could be timed. If not, nothing else here means anything.
  [[nodiscard]] bool is_timed() const { return timed_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const search::Layout& layout() const { return layout_; }
  /// With the schedule's own times.
  [[nodiscard]] const search::Draft& whole() const { return whole_; }
  /// The same without the dropped batch, but for those of its visits that have started. It is yet to be settled.
  [[nodiscard]] const search::Draft& rest() const { return rest_; }
  [[nodiscard]] int dropped_visit() const { return dropped_visit_; }

  /// The least `out - in` of a visit on a vessel. A flexible stage keeps its time, as far as that unit allows.
  [[nodiscard]] Tick busy_on(int visit, int vessel) const;
  /// The earliest times that keep the `wishes` and the pins, with no other batch earlier than it was, or than `gap`.
  bool time(search::Draft& draft, std::vector<search::Delayed> wishes, Tick gap);
  /// With the ids, amounts and profiles of the schedule that was given.
  [[nodiscard]] Schedule schedule_of(const search::Draft& draft) const;

 private:
  [[nodiscard]] Plan plan_with_names();
  void hold_in_place(const Plan& plan);

  const Plant& plant_;
  const Schedule& schedule_;
  Problem problem_;
  std::vector<int> places_;  // By batch of the schedule: its batch in the problem.
  Plan plan_;
  search::Layout layout_;
  search::Prices prices_;
  search::Timing timing_;
  search::Draft whole_;
  search::Draft rest_;
  std::vector<search::Delayed> floors_;
  std::vector<search::Delayed> pins_;
  int dropped_visit_ = kNone;
  bool timed_ = false;
};

}  // namespace batchwright::move
