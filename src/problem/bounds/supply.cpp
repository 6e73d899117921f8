#include "problem/bounds/supply.hpp"

#include <algorithm>
#include <queue>

namespace batchwright::bounds {
namespace {

/// Always works on the job that `after` puts first among those that have arrived, and reports each as it finishes.
template <typename After, typename Report>
void run_preemptively(std::vector<Job> jobs, const Supply& supply, After after, Report report) {
  std::ranges::sort(jobs, {}, &Job::head);
  std::priority_queue<Job, std::vector<Job>, After> waiting(after);
  Work used = 0;
  for (std::size_t next = 0; next < jobs.size() || !waiting.empty();) {
    const bool more = next < jobs.size();
    const Work arrival = more ? supply.before(jobs[next].head) : 0;
    if (waiting.empty() || (more && arrival <= used)) {
      used = std::max(used, arrival);
      waiting.push(jobs[next++]);
      continue;
    }
    Job job = waiting.top();
    waiting.pop();
    const Work done = more ? std::min(job.work, arrival - used) : job.work;
    used += done;
    job.work -= done;
    if (job.work > 0) {
      waiting.push(job);
    } else {
      report(job, supply.when(used));
    }
  }
}

}  // namespace

Supply::Supply(std::vector<std::pair<Tick, std::int64_t>> changes) : stretches_(1) {
  std::ranges::sort(changes);
  for (const auto& [time, change] : changes) {
    if (time >= kNever) break;
    const Stretch last = stretches_.back();
    if (time > last.from) stretches_.push_back({time, last.rate, last.before + Work{last.rate} * (time - last.from)});
    stretches_.back().rate += change;
  }
  for (const Stretch& stretch : stretches_) peak_ = std::max(peak_, stretch.rate);
}

Work Supply::before(Tick time) const {
  if (time <= 0) return 0;
  const Stretch& stretch = *(std::ranges::upper_bound(stretches_, time, {}, &Stretch::from) - 1);
  return stretch.before + Work{stretch.rate} * (time - stretch.from);
}

Tick Supply::when(Work work) const {
  if (work <= 0) return 0;
  const Stretch& stretch =
      *(std::ranges::partition_point(stretches_, [&](const Stretch& other) { return other.before < work; }) - 1);
  if (stretch.rate == 0) return kNever;
  const Work time = stretch.from + (work - stretch.before + stretch.rate - 1) / stretch.rate;
  return time < kNever ? static_cast<Tick>(time) : kNever;
}

Tick least_delivery(std::vector<Job> jobs, const Supply& supply) {
  Tick latest = -kNever;
  run_preemptively(
      std::move(jobs), supply, [](const Job& one, const Job& other) { return one.tail < other.tail; },
      [&](const Job& job, Tick finish) { latest = std::max(latest, finish < kNever ? finish + job.tail : kNever); });
  return latest;
}

std::vector<Tick> soonest_finishes(std::vector<Job> jobs, const Supply& supply) {
  std::vector<Tick> finishes;
  finishes.reserve(jobs.size());
  run_preemptively(
      std::move(jobs), supply, [](const Job& one, const Job& other) { return one.work > other.work; },
      [&](const Job&, Tick finish) { finishes.push_back(finish); });
  return finishes;
}

}  // namespace batchwright::bounds
