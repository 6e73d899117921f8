#pragma once

// What one CP-SAT model asks, and what its answer would prove about the plant.

#include <optional>
#include <vector>

#include "exact/linear.hpp"
#include "problem/goal.hpp"

namespace batchwright::exact {

/// Is there a schedule on whole ticks that keeps the limits and beats the best value so far?
struct Question {
  Inequality objective;  ///< At the level of the best value, or of 0 while there is none.
  bool must_beat = false;
  bool may_equal = false;  ///< The best value will do as well, so that CP-SAT can start from the best plan.
  std::vector<Inequality> limits;

  Tick until = 0;             ///< Everything ends by then.
  std::vector<Tick> done_by;  ///< By order: its deadline, or sooner if its lateness alone would lose.
  bool delay_pays = false;    ///< A batch or a cleaning may gain by waiting when it need not.
  /// A `start_in` calendar is open at the instant that it closes. The schedules found may then be invalid.
  bool closed_starts = false;
  /// Processing times have prices. Each order of two stays then gets a literal, so that the relaxation can time them.
  bool times_priced = false;
  /// By vessel, or empty: those that take any number of batches at once and need no cleaning. For conflicts.
  std::vector<bool> roomy;

  /// If a schedule in continuous time, however long, keeps the limits, then the model has one.
  bool settles_feasibility = false;
  /// And then the model has one that is as good.
  bool settles_value = false;

  [[nodiscard]] bool is_roomy(int vessel) const { return !roomy.empty() && roomy[vessel]; }
};

enum class Reading {
  strict,   ///< The rules as they are. The best schedule may lie between ticks, and so be missed.
  lenient,  ///< Without the rules that can put it there: good for a bound.
};

/// `best` is infinity while there is no schedule. Nothing if the objective has no linear form. Limits that have none
/// are left out, which keeps a bound true.
std::optional<Question> pose(const Problem& problem, const Goal& goal, double best, Reading reading);

/// Weekly calendars are laid out for the worst case, which makes a large model. This ends the question at `stretch`
/// times what the plant would need without them, if that is much sooner, and returns whether it did. It then settles
/// nothing, but finds a first schedule quickly.
bool shorten(const Problem& problem, double stretch, Question& question);

}  // namespace batchwright::exact
