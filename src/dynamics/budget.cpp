#include "dynamics/budget.hpp"

#include <algorithm>
#include <cmath>

#include "solve/elapsed.hpp"

namespace batchwright::dynamics {
namespace {

constexpr double kLongestRun = 60;
constexpr double kSecondsBetweenUpdates = 0.045;
/// Kept back for the last iteration under way, and for checking what it gives.
constexpr double kShareToFinish = 0.02;
constexpr double kSecondsToFinish = 0.03;
/// An iteration takes about as long as one step of the search for each so many variables.
constexpr std::int64_t kVariablesPerStep = 50;

double seconds_of(const Effort& effort) {
  const double limit = effort.time_limit.value_or(effort.work_limit ? HUGE_VAL : kLongestRun);
  return std::max(limit / 2, (1 - kShareToFinish) * limit - kSecondsToFinish);
}

}  // namespace

Budget::Budget(const Effort& effort, Instant began)
    : effort_(effort), began_(began), seconds_allowed_(seconds_of(effort)) {}

double Budget::seconds() const { return seconds_since(began_); }

bool Budget::is_over() {
  const double now = seconds();
  if (!stopped_ && effort_.on_update && now - told_at_ >= kSecondsBetweenUpdates) {
    told_at_ = now;
    stopped_ = !effort_.on_update({.seconds = now, .best = best_, .schedule = [this] { return best_schedule_; }});
  }
  return stopped_ || now >= seconds_allowed_;
}

double Budget::share_used() const {
  const double of_work =
      effort_.work_limit ? static_cast<double>(steps_) / static_cast<double>(*effort_.work_limit) : 0;
  return std::max(of_work, seconds() / seconds_allowed_);
}

bool Budget::is_spent() { return is_over() || share_used() >= std::min(share_, 1.0); }

void Budget::offer(double sign, double value, const Schedule& checked) {
  if (best_ && value >= sign * *best_) return;
  best_ = sign * value + 0.0;
  if (effort_.on_update) best_schedule_ = checked;
}

Effort Budget::effort_for(std::int64_t steps) {
  Effort effort{.work_limit = steps, .threads = effort_.threads, .seed = effort_.seed + searches_++};
  if (effort_.work_limit)
    effort.work_limit = std::clamp(*effort_.work_limit - steps_, std::min<std::int64_t>(steps, 100), steps);
  if (std::isfinite(seconds_allowed_)) {
    // What it finds must still be given profiles, so it never gets all that is left.
    const double left = seconds_allowed_ - seconds();
    effort.time_limit = std::max({1e-3, left / 4, std::min(0.7 * left, share_ * seconds_allowed_ - seconds())});
  }
  effort.on_update = [this](const Update&) { return !is_over(); };
  spend(*effort.work_limit);
  return effort;
}

nonlinear::Solution Budget::minimise(const nonlinear::Program& program, bool warm) {
  if (is_over()) return {};
  const auto should_stop = [&] {
    spend(1 + std::ssize(program.variables) / kVariablesPerStep);
    return is_over();
  };
  nonlinear::Solution solution = nonlinear::minimise(program, {.warm = warm, .should_stop = should_stop});
  return warm && !solution.converged ? minimise(program, false) : solution;
}

}  // namespace batchwright::dynamics
