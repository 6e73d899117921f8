#pragma once

#include <vector>

#include "search/dice.hpp"
#include "search/flow_list.hpp"

namespace batchwright::search {

/// Simulated annealing on a list. A move changes a short stretch of it, and the batches next to the change pick their
/// units anew.
class ListAnnealing {
 public:
  /// Lists up to this long are changed anywhere, and priced to their end where orders have dates.
  static constexpr int kShortList = 48;
  /// A tick past a deadline or the horizon counts as so many of the goal's.
  static constexpr double kDeadlineWeight = 10;

  /// `for_makespan` is false where only the list's lateness counts.
  ListAnnealing(const Problem& problem, const FlowModel& model, FlowList& list, bool for_makespan, Dice& dice);

  /// Keeps the list as it is now, if it is the best so far. Returns its value.
  double note();
  void forget() { best_.order.clear(); }
  /// Goes on from the best list.
  void begin();
  /// Times about so many batches. `phase` is the share of its time that is over.
  void advance(std::int64_t effort, double phase);

  [[nodiscard]] const FlowList::Choices& best() const { return best_; }
  /// Its value, in weighted ticks.
  [[nodiscard]] double lowest() const { return lowest_; }

 private:
  [[nodiscard]] double value_of(const FlowList::Reading& reading) const;
  void note(const FlowList::Reading& reading);
  void move_focus();
  int near_focus();
  [[nodiscard]] int product_at(int position) const { return problem_.batches[list_.batch_at(position)].product; }
  int open_stretch(int first, int end);
  void rechoose(int first, int end);
  void change_order();
  void move_campaign();
  void change_unit();
  FlowList::Reading read_behind_stretch() { return list_.read(first_ + static_cast<int>(entries_.size())); }
  bool decide(const FlowList::Reading& before);

  const Problem& problem_;
  const FlowModel& model_;
  FlowList& list_;
  bool for_makespan_;
  Dice& dice_;
  double hot_;
  bool dated_;  // Dates or closed hours: a reading is exact only at the end of the list.
  double temperature_ = 0;
  std::vector<double> late_weights_;
  std::vector<FlowList::Entry> entries_;  // The stretch that is priced, from position `first_`.
  int first_ = 0;
  int changed_until_ = 0;
  int focus_ = 0;  // Long lists are changed here, and it sweeps along them, so that heads and tails stay known.
  int moves_here_ = 0;
  FlowList::Choices best_;
  double lowest_ = 0;
};

}  // namespace batchwright::search
