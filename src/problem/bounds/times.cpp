#include "problem/bounds/times.hpp"

#include <algorithm>
#include <map>

namespace batchwright::bounds {
namespace {

/// Running sums of the `count` least values, where each pair is a value and how often it occurs.
std::vector<Work> least_sums(std::vector<std::pair<Tick, int>> values, std::size_t count) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(std::min(count, values.size()));
  std::ranges::partial_sort(values, middle);
  std::vector<Work> sums;
  Work sum = 0;
  for (const auto& [value, times] : values) {
    for (int copy = 0; copy < times && sums.size() < count; ++copy) sums.push_back(sum += value);
  }
  return sums;
}

Tick pool_makespan(const Pool& pool) {
  std::vector<Job> jobs;
  std::vector<std::pair<Tick, int>> heads;
  std::vector<std::pair<Tick, int>> tails;
  Work work = 0;
  Work cleaning = pool.cleaning;
  for (const Share& share : pool.shares) {
    for (const Visit& visit : share.step->visits) {
      const Job job{visit.load - share.lead, share.work * visit.batches, share.step->tail + share.lag};
      if (job.work > 0) jobs.push_back(job);
      heads.emplace_back(job.head, visit.batches);
      tails.emplace_back(job.tail, visit.batches);
      work += job.work;
      cleaning += share.cleaning * visit.batches;
    }
  }
  work += std::max<Work>(cleaning, 0);
  if (work == 0) return 0;

  const std::size_t lanes = std::max(pool.lanes, 1);
  const std::vector<Work> head = least_sums(std::move(heads), lanes);
  const std::vector<Work> tail = least_sums(std::move(tails), lanes);
  Work least = pool.supply.when(pool.supply.before(static_cast<Tick>(head[0])) + work) + tail[0];
  if (pool.lanes > 1) {
    // Each unit that is used has a first task with a head and a last with a tail.
    Work spread = kNever;
    for (std::size_t used = 1; used <= head.size(); ++used) {
      spread = std::min<Work>(spread, (head[used - 1] + work + tail[used - 1] + used - 1) / used);
    }
    least = std::max(least, spread);
  }
  return std::max(static_cast<Tick>(std::min<Work>(least, kNever)), least_delivery(std::move(jobs), pool.supply));
}

/// Each order's work on the pool as one job, whose tail runs to the order's completion.
std::map<int, Job> order_jobs(const Pool& pool) {
  std::map<int, Job> jobs;
  for (const Share& share : pool.shares) {
    if (share.work == 0 || !share.step->tail_to_finish) continue;
    for (const Visit& visit : share.step->visits) {
      if (visit.order == kNone) continue;
      Job& job = jobs.try_emplace(visit.order, Job{kNever, 0, kNever}).first->second;
      job = {std::min(job.head, visit.load - share.lead), job.work + share.work * visit.batches,
             std::min(job.tail, *share.step->tail_to_finish + share.lag)};
    }
  }
  return jobs;
}

struct DueJob {
  Job job;
  Tick due = 0;     ///< When its work on the pool must be over for the order to be on time.
  double late = 0;  ///< The ticks that the order is late by on its own.
  double weight = 0;
};

/// How much more the jobs, which are in order of `due`, are late together than each on its own, unweighted. The k-th
/// soonest finish is set against the k-th due date. Jobs due late weaken that, so it is tried on fewer of them too.
double lateness_of_queue(const std::vector<DueJob>& queue, const Supply& supply) {
  double best = 0;
  for (std::size_t count = queue.size(); count > 1; count = count < 16 ? count - 1 : count / 2) {
    std::vector<Job> jobs;
    jobs.reserve(count);
    double alone = 0;
    for (std::size_t index = 0; index < count; ++index) {
      jobs.push_back({queue[index].job.head, queue[index].job.work, -queue[index].due});
      alone += queue[index].late;
    }
    const auto worst = static_cast<double>(least_delivery(jobs, supply));
    if (worst <= 0) break;
    const std::vector<Tick> finishes = soonest_finishes(std::move(jobs), supply);
    double sum = 0;
    for (std::size_t index = 0; index < count; ++index) {
      sum += static_cast<double>(std::max<Tick>(0, finishes[index] - queue[index].due));
    }
    best = std::max(best, std::max(sum, worst) - alone);
  }
  return best;
}

/// A weighted sum is a sum of layers, each unweighted and over the orders of at least some weight.
double weighted_lateness(std::vector<DueJob> queue, const Supply& supply) {
  constexpr int kLayers = 5;
  std::ranges::sort(queue, {}, &DueJob::due);
  double sum = 0;
  double level = 0;
  for (int layer = 0; layer < kLayers && queue.size() > 1; ++layer) {
    const double next = std::ranges::min_element(queue, {}, &DueJob::weight)->weight;
    sum += (next - level) * lateness_of_queue(queue, supply);
    level = next;
    std::vector<double> weights;
    weights.reserve(queue.size());
    for (const DueJob& job : queue) weights.push_back(job.weight);
    const auto cut = weights.begin() + std::ssize(weights) / (kLayers + 1 - layer);
    std::ranges::nth_element(weights, cut);
    std::erase_if(queue, [&](const DueJob& job) { return job.weight <= *cut; });
  }
  return sum;
}

}  // namespace

Tick least_makespan(const Paths& paths, const std::vector<Pool>& pools) {
  Tick least = paths.makespan;
  for (const Pool& pool : pools) least = std::max(least, pool_makespan(pool));
  return std::min(least, kNever);
}

bool deadline_out_of_reach(const Paths& paths, const std::vector<Pool>& pools) {
  bool any = false;
  for (int order = 0; order < std::ssize(paths.completion); ++order) {
    if (paths.completion[order] > paths.deadline(order)) return true;
    any = any || paths.deadline(order) < kNever;
  }
  return any && std::ranges::any_of(pools, [&](const Pool& pool) {
           std::vector<Job> jobs;
           for (const auto& [order, job] : order_jobs(pool)) {
             if (paths.deadline(order) < kNever) jobs.push_back({job.head, job.work, job.tail - paths.deadline(order)});
           }
           return least_delivery(std::move(jobs), pool.supply) > 0;
         });
}

double least_tardiness(const Paths& paths, const std::vector<Pool>& pools) {
  const std::vector<ProblemOrder>& orders = paths.problem.orders;
  const auto late = [&](int order) {
    return static_cast<double>(std::max<Tick>(0, paths.completion[order] - paths.slack - orders[order].due));
  };
  double alone = 0;
  for (int order = 0; order < std::ssize(orders); ++order) alone += orders[order].weight * late(order);
  double together = 0;
  for (const Pool& pool : pools) {
    std::vector<DueJob> queue;
    for (const auto& [order, job] : order_jobs(pool)) {
      if (orders[order].due >= kNever || orders[order].weight <= 0) continue;
      queue.push_back({job, orders[order].due + paths.slack - job.tail, late(order), orders[order].weight});
    }
    together = std::max(together, weighted_lateness(std::move(queue), pool.supply));
  }
  return (alone + together) * paths.problem.clock.time(1);
}

double least_earliness(const Paths& paths) {
  double sum = 0;
  for (int index = 0; index < std::ssize(paths.problem.orders); ++index) {
    const ProblemOrder& order = paths.problem.orders[index];
    const Tick early = order.due - std::min(paths.deadline(index), paths.horizon);
    if (order.due < kNever && order.batches > 0 && early > 0) sum += order.weight * paths.problem.clock.time(early);
  }
  return sum;
}

}  // namespace batchwright::bounds
