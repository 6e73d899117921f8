#include "problem/hours.hpp"

#include <algorithm>
#include <utility>

namespace batchwright {

Hours::Hours(std::vector<Window> windows) : windows_(std::move(windows)), open_ahead_{0} {
  for (const Window& window : windows_) {
    open_ahead_.push_back(open_ahead_.back() + window.to - window.from);
    longest_ = std::max(longest_, window.to - window.from);
  }
  const Tick span = windows_.empty() ? 0 : windows_.back().from;
  while ((span >> shift_) > 2 * static_cast<Tick>(windows_.size())) ++shift_;
  std::size_t index = 0;
  for (Tick bucket = 0; bucket <= span >> shift_; ++bucket) {
    while (index < windows_.size() && windows_[index].to <= bucket << shift_) ++index;
    bucket_.push_back(index);
  }
}

std::size_t Hours::window_after(Tick time) const {
  const auto bucket = static_cast<std::size_t>(std::max<Tick>(time, 0) >> shift_);
  std::size_t index = bucket_[std::min(bucket, bucket_.size() - 1)];
  while (index < windows_.size() && windows_[index].to <= time) ++index;
  return index;
}

Tick Hours::earliest_fit(Tick time, Tick length) const {
  if (length == 0) return time;
  if (length > longest_) return kNever;
  for (std::size_t index = window_after(time); index < windows_.size(); ++index) {
    const Tick start = std::max(time, windows_[index].from);
    if (start + length <= windows_[index].to) return start;
  }
  return kNever;
}

Tick Hours::latest_fit(Tick time, Tick length) const {
  if (length == 0) return time;
  if (length > longest_) return -kNever;
  for (std::size_t index = std::min(window_after(time) + 1, windows_.size()); index-- > 0;) {
    const Tick start = std::min(time, windows_[index].to - length);
    if (start >= windows_[index].from) return start;
  }
  return -kNever;
}

Tick Hours::open_before(Tick time) const {
  const std::size_t index = window_after(time);
  return open_ahead_[index] + (index < windows_.size() ? std::max<Tick>(0, time - windows_[index].from) : 0);
}

Tick Hours::when_open_for(Tick open_time) const {
  if (open_time <= 0) return 0;
  const auto reached = std::lower_bound(open_ahead_.begin(), open_ahead_.end(), open_time);
  if (reached == open_ahead_.end()) return kNever;
  return windows_[reached - open_ahead_.begin() - 1].to - (*reached - open_time);
}

}  // namespace batchwright
