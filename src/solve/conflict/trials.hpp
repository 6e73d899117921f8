#pragma once

// Short runs on changed plants, within one budget of time.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "problem/board.hpp"
#include "solve/conflict/conditions.hpp"

namespace batchwright::conflict {

enum class Verdict { possible, impossible, unsure };

/// Trials are limited in steps, so they repeat exactly unless time runs out. None takes more than half of the time
/// that is left.
class Trials {
 public:
  explicit Trials(const Effort& effort) : effort_(effort) {}

  void allow_until(Board::Instant deadline) { deadline_ = deadline; }
  /// Out of time, or asked to stop.
  bool over();

  /// With no steps, only the cheap bounds are asked.
  Verdict judge(const Relaxed& relaxed, std::int64_t steps);
  /// As if the `roomy` vessels took any number of batches at once.
  Verdict judge_with_room(const Problem& problem, const std::vector<MetricLimit>& limits,
                          const std::vector<bool>& roomy, std::int64_t steps);
  /// The first schedule found. It has passed `check`.
  std::optional<Schedule> any(const Terms& terms, std::int64_t steps);
  /// The best schedule found. It has passed `check`.
  std::optional<Schedule> best(const Terms& terms, const std::string& objective, std::int64_t steps);

 private:
  std::optional<Schedule> find(const Terms& terms, const std::string& objective, Board& board, std::int64_t steps);
  [[nodiscard]] Board::Instant halfway() const;
  void run(const Problem& problem, const Goal& goal, Board& board, std::int64_t steps);

  const Effort& effort_;
  Board::Instant deadline_ = Board::Instant::max();
  Board::Instant reported_at_;
  bool stopped_ = false;
};

/// The relaxed plant, with its unwanted orders left out, or free to be made or not where they might help.
Problem compile_relaxed(const Relaxed& relaxed);

/// Takes out of `chosen` as many of the candidates as it can while `judge` says `sought`, in blocks that halve. Returns
/// those that stay for want of a verdict.
std::vector<int> shrink(Chosen& chosen, std::span<const int> candidates, Verdict sought, Trials& trials,
                        const std::function<Verdict(const Chosen&)>& judge);

/// The indices in the set.
std::vector<int> members(const Chosen& chosen);

}  // namespace batchwright::conflict
