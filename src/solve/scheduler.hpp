#pragma once

#include <optional>
#include <string>
#include <vector>

#include "search/search.hpp"
#include "solve/optimise.hpp"

namespace batchwright {

/// The engines behind `solve` and `reschedule` for a sequential plant. These are the ones for fixed times.
class Scheduler {
 public:
  virtual ~Scheduler() = default;

  /// It comes first, and the plant outlives the calls that follow. They are about the problem that it returns.
  virtual Problem compile(const Plant& plant, const std::vector<std::string>& metrics);
  [[nodiscard]] virtual Totals totals(const Problem& problem, const Plan& plan) const;
  virtual std::vector<std::string> optimise(const Problem& problem, const Goal& goal, Board& board,
                                            const Attempt& attempt);
  /// In place of `optimise`, for a problem with a history. `shown` has the deadline, and gets each better plan, even
  /// one that breaks a rule.
  virtual std::optional<Search::Attempt> best_attempt(const Problem& problem, const Goal& goal, const Running* running,
                                                      const Effort& effort, Board& shown, double bound);
  virtual Plan tidy(const Problem& problem, const Goal& goal, const Plan& plan);
  /// To keep back from the time limit, beyond what converting and checking take.
  [[nodiscard]] virtual double seconds_to_tidy(const Problem& /*problem*/) const { return 0; }
};

}  // namespace batchwright
