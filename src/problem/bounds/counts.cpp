#include "problem/bounds/counts.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::bounds {
namespace {

/// What n batches of a product add to a sum, at the least.
struct Line {
  double fewest = 0;
  double most = 0;  ///< May be infinite.
  double size = 1;
  double each = 0;
  double once = 0;       ///< If any is made.
  double wanted = 0;     ///< In batches, not always whole.
  double shortfall = 0;  ///< For each batch under `wanted`.

  [[nodiscard]] double at(double count) const {
    return count * each + (count > 0 ? once : 0) + shortfall * std::max(0.0, wanted - count);
  }

  /// The counts between which `at` is straight, in order, up to the last that is finite.
  [[nodiscard]] std::vector<double> corners() const {
    std::vector<double> counts{fewest};
    for (const double count : {1.0, std::floor(wanted), std::ceil(wanted), most}) {
      if (count > counts.back() && count <= most && std::isfinite(count)) counts.push_back(count);
    }
    return counts;
  }
};

struct Ledger {
  std::vector<Line> lines;  ///< By product.
  double constant = 0;
};

double weigh(const Burden& burden, const Prices& prices) {
  double sum = 0;
  for (int entry = 0; entry < Burden::kSize; ++entry) sum += burden[entry] * prices.burden[entry];
  return sum;
}

Ledger ledger_of_batches(const Paths& paths, const Prices& prices) {
  const Problem& problem = paths.problem;
  std::vector<bool> ordered(problem.products.size());
  for (const ProblemBatch& batch : problem.batches) {
    if (batch.order != kNone) ordered[batch.product] = true;
  }
  Ledger ledger;
  for (int index = 0; index < problem.idle(); ++index) {
    const ProblemProduct& product = problem.products[index];
    Line line{static_cast<double>(product.fewest), static_cast<double>(product.most), product.batch_size};
    if (problem.counts_assumed && !ordered[index]) line.most = kInfinity;
    if (!problem.history && !problem.clock.rounded && paths.first_end[index] > std::min(paths.horizon, kNever - 1)) {
      line.most = line.fewest;
    }
    line.each = weigh(product.burden, prices) + prices.revenue * product.revenue + prices.amount * product.batch_size;
    for (const ProblemStage& stage : product.stages) {
      double least = stage.modes.empty() ? 0 : kInfinity;
      for (const Mode& mode : stage.modes) least = std::min(least, weigh(mode.burden, prices));
      line.each += least;
    }
    line.wanted = product.soft_demand / product.batch_size;
    line.shortfall = prices.burden[Burden::kCost] * product.shortfall_penalty * product.batch_size;
    ledger.lines.push_back(line);
  }
  return ledger;
}

/// Charges each product for its campaigns on the units of some of its stages, no two of which share a unit.
void charge_cleanings(const Paths& paths, const std::vector<double>& prices, Ledger& ledger) {
  const Problem& problem = paths.problem;
  const ChangeoverFloor floor(problem, prices);
  std::vector<int> charged(problem.units, kNone);
  std::vector<bool> used(problem.units);
  for (const Step& step : paths.steps) {
    const std::vector<Mode>& modes = step.stage->modes;
    if (modes.size() == 1 && !step.visits.empty()) used[modes.front().unit] = true;
    if (std::ranges::any_of(modes, [&](const Mode& mode) { return charged[mode.unit] == step.product; })) continue;
    for (const Mode& mode : modes) charged[mode.unit] = step.product;
    const Charge charge = floor.on(*step.stage, step.product);
    ledger.lines[step.product].each += charge.further();
    ledger.lines[step.product].once += charge.campaign() - charge.further();
  }
  for (int unit = 0; unit < problem.units; ++unit) {
    ledger.constant += used[unit] ? floor.ends(unit) : std::min(0.0, floor.ends(unit));
  }
}

/// Each of them is a floor under the sum. There is none if cleanings of the past may have been gains.
std::vector<Ledger> ledgers_of(const Paths& paths, const Prices& prices) {
  const Problem& problem = paths.problem;
  Ledger plain = ledger_of_batches(paths, prices);
  std::vector<double> cleanings;
  double lowest = 0;
  double highest = 0;
  for (const CleaningOption& option : problem.cleaning_options) {
    cleanings.push_back(weigh(problem.cleaning_burdens[option.burden], prices));
    lowest = std::min(lowest, cleanings.back());
    highest = std::max(highest, cleanings.back());
  }
  if (lowest < 0) {
    if (problem.history) return {};
    // A stage makes at most a stay in a unit and one in a tank, and a vessel has one more cleaning than stays.
    for (const Step& step : paths.steps) plain.lines[step.product].each += (step.stage->tanks.empty() ? 1 : 2) * lowest;
    plain.constant += lowest * static_cast<double>(problem.vessels.size());
  }
  if (lowest < 0 || highest == 0 || problem.history) return {plain};
  Ledger cleaned = plain;
  charge_cleanings(paths, cleanings, cleaned);
  return {plain, cleaned};
}

double least_of(const Ledger& ledger, double per_amount = 0) {
  double sum = ledger.constant;
  for (Line line : ledger.lines) {
    line.each += per_amount * line.size;
    if (line.each < 0 && std::isinf(line.most)) return -kInfinity;
    double least = line.at(line.fewest);
    if (line.most > line.fewest) {
      for (const double count : line.corners()) least = std::min(least, line.at(count));
    }
    sum += least;
  }
  return sum;
}

/// A corner of the least sum as a function of the time that one pool needs for the batches.
struct Corner {
  double ticks = 0;
  double sum = 0;
};

/// More batches of a product, each of which adds `gain` to the sum and `work` to the pool.
struct Increment {
  double batches = 0;
  double gain = 0;
  double work = 0;
};

/// The falling part of the lower convex hull of the line.
void add_increments(const Line& line, double work, std::vector<Increment>& increments) {
  const std::vector<double> counts = line.corners();
  for (std::size_t from = 0; from < counts.size();) {
    Increment best{kInfinity, std::isinf(line.most) ? line.each : 0, work};
    std::size_t next = counts.size();
    for (std::size_t to = from + 1; to < counts.size(); ++to) {
      const double batches = counts[to] - counts[from];
      const double gain = (line.at(counts[to]) - line.at(counts[from])) / batches;
      if (gain > best.gain) continue;
      best = {batches, gain, work};
      next = to;
    }
    if (best.gain >= 0) return;
    increments.push_back(best);
    from = next;
  }
}

/// Fills the pool up to the horizon with fractions of batches, the best for their work first. Empty if that has no end.
std::vector<Corner> fill(const Paths& paths, const Pool& pool, const Ledger& ledger) {
  std::vector<double> work(ledger.lines.size());
  Tick head = kNever;
  Tick tail = kNever;
  for (const Share& share : pool.shares) {
    work[share.step->product] += static_cast<double>(share.work + share.cleaning);
    head = std::min(head, share.step->first_load - share.lead);
    tail = std::min(tail, share.step->tail + share.lag);
  }
  auto used = static_cast<double>(pool.cleaning);
  double sum = ledger.constant;
  std::vector<Increment> increments;
  for (std::size_t product = 0; product < work.size(); ++product) {
    const Line& line = ledger.lines[product];
    used += line.fewest * work[product];
    sum += line.at(line.fewest);
    if (line.most > line.fewest) add_increments(line, work[product], increments);
  }
  std::ranges::sort(increments, {},
                    [](const Increment& more) { return more.work > 0 ? more.gain / more.work : -kInfinity; });

  const auto rate = static_cast<double>(std::max<std::int64_t>(pool.supply.peak(), 1));
  const Work supply = pool.supply.before(paths.horizon - tail) - pool.supply.before(head);
  const double room = paths.horizon < kNever ? static_cast<double>(std::max<Work>(supply, 0)) : kInfinity;
  // Heads and tails count only once the pool surely has work.
  const auto ticks = [&] { return used > 0 ? static_cast<double>(head + tail) + used / rate : 0; };
  std::vector<Corner> corners{{ticks(), sum}};
  for (const Increment& more : increments) {
    double batches = more.work > 0 ? std::clamp((room - used) / more.work, 0.0, more.batches) : more.batches;
    if (std::isinf(batches)) return {};
    if (used < 0 && used + batches * more.work > 0) {
      const double part = -used / more.work;
      batches -= part;
      used = 0;
      corners.push_back({0, sum += part * more.gain});
    }
    used += batches * more.work;
    sum += batches * more.gain;
    corners.push_back({ticks(), sum});
  }
  return corners;
}

/// Whether how much fits in the pools has any say, and is known exactly.
bool pools_count(const Paths& paths, const Ledger& ledger) {
  return !paths.problem.history && !paths.problem.clock.rounded &&
         std::ranges::any_of(ledger.lines, [](const Line& line) { return line.most > line.fewest; });
}

/// The least of sum / max(ticks, shortest) along the corners, if that is negative. A ratio of two straight lines is
/// least at an end.
double steepest(const std::vector<Corner>& corners, double shortest) {
  double least = 0;
  for (std::size_t index = 0; index < corners.size(); ++index) {
    const Corner& corner = corners[index];
    least = std::min(least, corner.sum / std::max(corner.ticks, shortest));
    if (index == 0 || corners[index - 1].ticks >= shortest || corner.ticks <= shortest) continue;
    const Corner& before = corners[index - 1];
    const double part = (shortest - before.ticks) / (corner.ticks - before.ticks);
    least = std::min(least, (before.sum + part * (corner.sum - before.sum)) / shortest);
  }
  return least;
}

bool may_make_nothing(const Problem& problem) {
  return std::ranges::all_of(problem.products, [](const ProblemProduct& product) { return product.fewest == 0; });
}

}  // namespace

double least_sum(const Paths& paths, const std::vector<Pool>& pools, const Prices& prices) {
  double least = -kInfinity;
  for (const Ledger& ledger : ledgers_of(paths, prices)) {
    least = std::max(least, least_of(ledger));
    if (paths.horizon >= kNever || !pools_count(paths, ledger)) continue;
    for (const Pool& pool : pools) {
      const std::vector<Corner> corners = fill(paths, pool, ledger);
      if (!corners.empty()) least = std::max(least, corners.back().sum);
    }
  }
  return least;
}

double least_per_time(const Paths& paths, const std::vector<Pool>& pools, const Prices& prices, Tick makespan) {
  const Problem& problem = paths.problem;
  const bool may_be_empty = may_make_nothing(problem);
  if (may_be_empty && !problem.history && !problem.products.empty()) makespan = std::ranges::min(paths.first_end);
  makespan -= paths.slack;
  const double sum = least_sum(paths, pools, prices);
  if (sum >= 0)
    return may_be_empty || makespan <= 0 || paths.horizon >= kNever ? 0 : sum / problem.clock.time(paths.horizon);
  if (makespan <= 0) return -kInfinity;

  const auto shortest = static_cast<double>(makespan);
  double least = sum / shortest;
  for (const Ledger& ledger : ledgers_of(paths, prices)) {
    if (!pools_count(paths, ledger)) break;
    for (const Pool& pool : pools) {
      const std::vector<Corner> corners = fill(paths, pool, ledger);
      if (!corners.empty()) least = std::max(least, steepest(corners, shortest));
    }
  }
  return least / problem.clock.time(1);
}

double least_impact_per_amount(const Paths& paths) {
  Prices prices;
  prices.burden[Burden::kImpact] = 1;
  double best = -kInfinity;
  for (const Ledger& ledger : ledgers_of(paths, prices)) {
    // A ratio is at least r if impact - r * amount is never negative.
    double amount = 0;
    double impact = ledger.constant;
    for (const Line& line : ledger.lines) {
      amount += line.fewest * line.size;
      impact += line.at(line.fewest);
    }
    const auto holds = [&](double ratio) { return least_of(ledger, -ratio) >= 0; };
    double high = amount > 0 ? impact / amount : 0;
    double low = high;
    constexpr int kRounds = 50;
    double stride = 1e-12 * (1 + std::abs(high));
    for (int round = 0; round < kRounds && !holds(low); ++round, stride *= 4) low = high - stride;
    if (!holds(low)) continue;
    for (int round = 0; round < kRounds && high - low > 1e-11 * std::abs(high); ++round) {
      const double middle = (low + high) / 2;
      (holds(middle) ? low : high) = middle;
    }
    best = std::max(best, low);
  }
  return best;
}

double least_cleaning(const Paths& paths, const std::vector<double>& prices) {
  Ledger ledger = ledger_of_batches(paths, {});
  charge_cleanings(paths, prices, ledger);
  return std::max(0.0, least_of(ledger));
}

}  // namespace batchwright::bounds
