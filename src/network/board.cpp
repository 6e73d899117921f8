#include "network/board.hpp"

#include <cmath>

#include "batchwright/check.hpp"

namespace batchwright::network {

double tolerance_at(double value) { return std::abs(value) > 1e-9 ? 1e-6 * std::abs(value) : 1e-5; }

std::optional<double> Board::offer(Schedule schedule) {
  // What it claims of itself may be of another plant or objective.
  schedule.objective.reset();
  schedule.metrics.clear();
  schedule.conflict.clear();
  schedule.cures.clear();
  CheckReport report = check(plant_, schedule);
  const std::lock_guard lock(mutex_);
  if (!report.violations.empty()) {
    last_fault_ = report.violations.front().message;
    return std::nullopt;
  }
  if (const std::string broken = goal_.broken_limit(report.metrics); !broken.empty()) {
    last_fault_ = "It breaks the limit on " + broken + ".";
    return std::nullopt;
  }
  const double value = goal_.value(report.metrics);
  if (value < value_) {
    schedule.status = Status::feasible;
    schedule.metrics = std::move(report.metrics);
    best_ = std::make_shared<const Schedule>(std::move(schedule));
    value_ = value;
  }
  return value;
}

void Board::raise_bound(double bound) {
  const std::lock_guard lock(mutex_);
  if (bound > bound_) bound_ = bound;
}

std::shared_ptr<const Schedule> Board::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

std::string Board::last_fault() const {
  const std::lock_guard lock(mutex_);
  return last_fault_;
}

bool Board::optimal() const {
  const double best = value();
  return best != kInfinity && best - bound() <= tolerance_at(best);
}

bool Board::interrupted() const {
  return stopped_ || std::chrono::steady_clock::now() >= deadline_ || (parent_ != nullptr && parent_->interrupted());
}

}  // namespace batchwright::network
