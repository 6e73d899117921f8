#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "flexible/retimer.hpp"
#include "problem/board.hpp"

namespace batchwright::flexible {

/// The plant on a clock that is coarse enough for the fixed-time strategies, and has some ticks in every range.
Problem compile_for_levels(const Job& job);

/// The goal, with time at its price.
Goal with_price_of_time(Goal goal, double price);

/// By tariff, the mean of the times that the plan gives it; `otherwise` where it gives none.
std::vector<Tick> mean_times(const Job& job, const Plan& plan, std::vector<Tick> otherwise);

/// The fixed-time search, with one time for all the tasks of a tariff. It is far quicker than a search that retimes
/// each sequence, so it makes the first sequences, and most of the gains on large plants.
class Levels {
 public:
  /// `coarse` is from compile_for_levels, and outlives this.
  Levels(const Job& job, const Problem& coarse, std::uint64_t seed, int role);

  /// Starts afresh with these times, from the plan if there is one.
  void restart(const std::vector<Tick>& times, double price_of_time, const Plan* from);
  /// The same with every task at its shortest time and its least burden, to find the most batches that fit.
  void restart_hopefully(const Plan* from);
  /// The best plan since the restart, on the fine clock, if it is new. It may break rules. The board only says when to
  /// stop.
  std::optional<Plan> run(std::int64_t steps, const Board& board);

 private:
  void start(Goal goal, const Plan* from);

  const Job& job_;
  const Problem& coarse_;
  std::uint64_t seed_;
  int role_;
  int restarts_ = 0;
  std::unique_ptr<Problem> fixed_;
  std::optional<Search> search_;
  std::optional<Search::Attempt> reported_;
};

}  // namespace batchwright::flexible
