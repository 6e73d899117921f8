#include "solve/watch.hpp"

#include <algorithm>
#include <cmath>

#include "solve/elapsed.hpp"

namespace batchwright {
namespace {

constexpr double kSecondsBetweenUpdates = 0.045;
/// With no limit given: the seconds without a gain after which a run ends, and the most that it takes.
constexpr double kLeastPatience = 2;
constexpr double kMostPatience = 10;
constexpr double kTasksPerSecondOfPatience = 100;
constexpr double kLongestRun = 60;
/// Relative; a smaller step does not count as a gain until several have added up to it.
constexpr double kLeastGain = 2e-4;

std::optional<double> if_finite(double value) { return std::isfinite(value) ? std::optional(value) : std::nullopt; }

}  // namespace

Watch::Watch(const Effort& effort, const Problem& problem, Board& board)
    : Watch(effort,
            {[&board] { return board.value(); }, [&board] { return board.bound(); }, [&board] { board.stop(); }},
            std::min(kMostPatience,
                     kLeastPatience + static_cast<double>(problem.tasks.size()) / kTasksPerSecondOfPatience)) {}

Watch::Watch(const Effort& effort, Watched board, double patience)
    : effort_(effort), board_(std::move(board)), patience_(patience) {}

double Watch::seconds() const { return seconds_since(began_); }

bool Watch::gains_have_ceased(bool promising) {
  const double value = board_.value();
  const double now = seconds();
  if (value == Board::kInfinity) return !promising && now >= kLongestRun * patience_ / kMostPatience;
  if (gained_value_ - value > kLeastGain * std::abs(value)) {
    gained_value_ = value;
    gained_at_ = now;
  }
  return now - gained_at_ >= std::max(promising ? kMostPatience : patience_, now / 3);
}

void Watch::look(bool promising) {
  if (!has_limit() && gains_have_ceased(promising)) board_.stop();
  report();
}

void Watch::report() {
  const double now = seconds();
  if (!has_limit() && now >= kLongestRun) board_.stop();
  if (!effort_.on_update || now - reported_at_ < kSecondsBetweenUpdates) return;
  reported_at_ = now;
  if (!effort_.on_update({now, if_finite(board_.value()), if_finite(board_.bound())})) board_.stop();
}

}  // namespace batchwright
