#include "problem/board.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchwright {

bool Board::offer(Plan plan, double value) {
  const std::lock_guard lock(mutex_);
  if (value >= best_.value) return false;
  best_ = {std::make_shared<const Plan>(std::move(plan)), value, best_.version + 1};
  value_ = value;
  if (optimal()) changed_.notify_all();
  return true;
}

void Board::raise_bound(double bound) {
  const std::lock_guard lock(mutex_);
  if (bound > bound_) bound_ = bound;
  changed_.notify_all();
}

void Board::stop() {
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  changed_.notify_all();
}

Board::Entry Board::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

bool Board::meets_bound(double value) const {
  return value != kInfinity && value - bound() <= 1e-6 * std::abs(value) + 1e-12;
}

void Board::wait(std::chrono::duration<double> most) const {
  const Instant until = std::chrono::steady_clock::now() + std::chrono::duration_cast<Instant::duration>(most);
  std::unique_lock lock(mutex_);
  changed_.wait_until(lock, std::min(until, deadline_), [this] { return finished(); });
}

}  // namespace batchwright
