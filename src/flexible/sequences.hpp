#pragma once

#include <optional>
#include <vector>

#include "flexible/retimer.hpp"
#include "search/moves.hpp"

namespace batchwright::flexible {

/// The fixed-time search's drafts and moves, with a time of its own for each task. A draft keeps the times that it
/// has, and a batch that a move puts back takes its tariffs' proposed times.
class Sequences {
 public:
  Sequences(const Job& job, search::Dice& dice);

  /// Makes the trial a plan's decisions and times, with any batches that it lacks. Returns whether that worked.
  bool take(const Plan& plan);
  /// Makes the trial a neighbour of the current draft. Returns false if that failed, or changed nothing.
  bool vary(double noise, bool keep_counts);
  /// Makes the trial the current draft, with the times of its retimed plan.
  void accept(const Plan& retimed);
  /// Has the moves look for places as if time had this price.
  void aim(const Totals& totals, double price_of_time);

  [[nodiscard]] Plan trial_plan() const { return search::plan_of(trial_); }
  /// At the times that it was tried with.
  [[nodiscard]] const search::Score& trial_score() const { return trial_score_; }
  [[nodiscard]] double typical_gain() const { return judge_.typical_gain(); }
  [[nodiscard]] double typical_time() const { return layout_.typical_time; }

 private:
  [[nodiscard]] const Tariff* tariff_of(const search::Visit& visit) const;
  void propose(const Tariff& tariff, Tick time);
  void set_time(int visit, Tick time);
  void set_times(const Plan& plan);
  Tick any_time(const Tariff& tariff);
  bool change_times();
  void change_proposal();
  [[nodiscard]] bool differs() const;
  [[nodiscard]] bool has_same_counts() const;

  const Job& job_;
  search::Dice& dice_;
  Problem proposed_;  // Its modes have the proposed times.
  search::Layout layout_;
  search::Judge judge_;
  search::Moves moves_;
  search::Draft current_;
  search::Draft trial_;
  search::Score current_score_;
  search::Score trial_score_;
  std::vector<int> ranged_;    // The current draft's visits that have a time to choose.
  bool times_matter_ = false;  // For which sequences can be timed at all.
};

}  // namespace batchwright::flexible
