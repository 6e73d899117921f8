#include "dynamics/stance.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace batchwright::dynamics {
namespace {

/// The share of the largest batch that may be asked for, and the share that first counts reckon with.
constexpr double kNearlyMost = 0.9995;
constexpr double kComfortable = 0.9;
/// Relative: an amount as near as this is at its bound.
constexpr double kAtBound = 1e-5;

int batches_for(double amount, double size) {
  return static_cast<int>(std::min(1e6, std::ceil(amount / size * (1 - 1e-7))));
}

bool is_tight(const Quota& quota, const Output& made) {
  return (quota.amount.from > 0 && made.amount <= quota.amount.from * (1 + kAtBound)) ||
         made.amount >= quota.amount.to * (1 - kAtBound);
}

/// Whether the scheduler, left to choose a count, would not see what it does to the amounts.
bool needs_count(const Works& works, std::size_t product, const Output& made) {
  const Quota& quota = works.quotas[product];
  const bool values_amounts = works.purpose.currency() != nullptr || works.purpose.counts_amount();
  return works.is_sized(product) && (is_tight(quota, made) || (quota.amount.from > 0 && !values_amounts));
}

int lean_count(Works& works, std::size_t product, double share) {
  const Quota& quota = works.quotas[product];
  const double size = share * works.makers[product]->most_amount();
  return std::clamp(size > 0 ? batches_for(quota.amount.from, size) : 0, quota.fewest, quota.most);
}

class StanceMaker {
 public:
  StanceMaker(Works& works, std::size_t product, const Operation* basis)
      : works_(works),
        product_(product),
        maker_(*works.makers[product]),
        quota_(works.quotas[product]),
        basis_(basis),
        market_(basis != nullptr ? basis->market : works.first_market),
        made_(basis != nullptr ? outputs_of(works, basis->schedule)[product] : Output()),
        stance_{.prices = market_.prices_for(maker_.model().product), .reference = usual_run()} {}

  std::optional<Stance> finish(std::optional<int> count, Recipes recipes) && {
    const bool as_it_is =
        made_.batches > 0 && (count ? count == made_.batches : recipes == Recipes::running || !is_tight(quota_, made_));
    if (as_it_is) {
      stance_.count = count;
      stance_.prices.amount += market_.premiums[product_];
      stance_.size = made_.amount / made_.batches;
    } else if (!run_for(count) || (!count && !count_if_needed())) {
      return std::nullopt;
    }
    if (works_.is_sized(product_) && works_.purpose.currency() == nullptr) hold_amount();
    if (recipes == Recipes::fixed) {
      stance_.curves = maker_.book.fixed_curves(stance_.reference, stance_.prices, fixed_amount());
    } else if (stance_.count != 0) {
      stance_.curves = maker_.book.curves(stance_.reference, stance_.prices, stance_.amount);
    }
    if (recipes == Recipes::fixed)
      stance_.size = figures_of(maker_.model(), stance_.curves.front()->knots.front().run).amount;
    stance_.size = std::max(stance_.size, 1e-6 * sizes_of(maker_.model(), maker_.first).amount);
    return std::move(stance_);
  }

 private:
  /// Of the basis's runs that are still to be chosen, the one of middle time.
  [[nodiscard]] Run usual_run() const {
    std::vector<const Run*> runs;
    for (std::size_t batch = 0; basis_ != nullptr && batch < basis_->runs.size(); ++batch) {
      if (basis_->schedule.batches[batch].product != maker_.model().product.name) continue;
      const Run& run = *basis_->runs[batch];
      if (std::ranges::none_of(run, [](const Path& path) { return path.given.has_value(); })) runs.push_back(&run);
    }
    std::ranges::stable_sort(runs, {}, [](const Run* run) { return run->front().time; });
    return runs.empty() ? maker_.first : *runs[runs.size() / 2];
  }

  /// A batch's share of the demand, as far as it is within reach.
  Interval share_of(int count) {
    const double least = quota_.amount.from / count;
    const double reached =
        maker_.can_make(least / kNearlyMost) ? least : std::min(least, kNearlyMost * maker_.most_amount());
    return {least > 0 ? reached : -HUGE_VAL, quota_.amount.to / count};
  }

  Interval fixed_amount() {
    return works_.is_sized(product_) && stance_.count > 0 ? share_of(*stance_.count) : stance_.amount;
  }

  /// Fewer batches than can meet the demand are worth a look only if the penalty is mild, or is being paid already.
  bool is_hopeless(int count) {
    constexpr double kMostBatchesWorth = 3;
    if (basis_ == nullptr || basis_->miss > 0 || count >= made_.batches || quota_.amount.from <= 0) return false;
    if (count > 0 && maker_.can_make(quota_.amount.from / count)) return false;
    const double shortfall = quota_.amount.from - (count > 0 ? count * maker_.most_amount() : 0);
    const double added = shortfall - std::max(0.0, quota_.amount.from - made_.amount);
    const double worth = kMostBatchesWorth * basis_->size / static_cast<double>(basis_->runs.size());
    return !quota_.penalty || added * *quota_.penalty * market_.cost > worth * (made_.batches - count);
  }

  /// One batch at the market's prices of time, with its share of the demand.
  bool run_for(std::optional<int> count) {
    stance_.count = count;
    stance_.size = figures_of(maker_.model(), stance_.reference).amount;
    const bool sized = works_.is_sized(product_);
    if (sized && count && is_hopeless(*count)) return false;
    Aim aim = maker_.controller.aim_at(stance_.prices);
    aim.time_prices = market_.time_prices[product_];
    if (sized) aim.amount = count > 0 ? share_of(*count) : Interval{-HUGE_VAL, quota_.amount.to};
    if (count == 0 || (basis_ == nullptr && aim.amount == kAnyAmount)) return true;

    // Only the largest run's own elements are sure to reach its amount.
    const bool stretched = aim.amount.from > stance_.size && !maker_.can_make(aim.amount.from / kComfortable);
    std::optional<Optimum> found = maker_.controller.improve(stretched ? maker_.largest() : stance_.reference, aim);
    if (!found) return basis_ == nullptr || !count;
    double premium = found->amount_premium;
    const double dearest = quota_.penalty ? *quota_.penalty * market_.cost : HUGE_VAL;
    if (premium > dearest && works_.purpose.currency() == &Prices::cost) {
      aim.prices.amount += premium = dearest;
      aim.amount.from = -HUGE_VAL;
      found = maker_.controller.improve(found->run, aim).value_or(*found);
    }
    stance_.prices.amount += premium;
    stance_.reference = std::move(found->run);
    stance_.size = figures_of(maker_.model(), stance_.reference).amount;
    return true;
  }

  /// A batch that is run for its own sake may be far too small for the demand, or fit no count.
  bool count_if_needed() {
    if (!works_.is_sized(product_)) return true;
    const double size = std::max(stance_.size, 1e-300);
    const int needed = std::max(quota_.fewest, batches_for(quota_.amount.from, size));
    const bool fits = needed <= quota_.most && needed * size <= quota_.amount.to;
    const bool small =
        quota_.amount.from > 0 && size < 0.5 * maker_.model().stages[*maker_.model().sizing].usual.figures.amount;
    if (fits && !small && !needs_count(works_, product_, {needed, needed * size})) return true;
    stance_.prices = market_.prices_for(maker_.model().product);
    return run_for(small ? lean_count(works_, product_, kComfortable) : std::min(needed, quota_.most));
  }

  void hold_amount() {
    if (stance_.count > 0) stance_.amount = share_of(*stance_.count);
    if (!stance_.count && quota_.amount.from > 0) stance_.amount.from = (1 - kAtBound) * stance_.size;
    if (works_.purpose.counts_amount() && stance_.count != 0)
      stance_.amount.from = std::min(std::max(stance_.amount.from, kNearlyMost * stance_.size), stance_.amount.to);
    stance_.prices = market_.prices_for(maker_.model().product);
  }

  Works& works_;
  std::size_t product_;
  Maker& maker_;
  const Quota& quota_;
  const Operation* basis_;
  const Market& market_;
  Output made_;
  Stance stance_;
};

}  // namespace

std::optional<std::vector<Stance>> stances_for(Works& works, const Counts& counts, const Operation* basis,
                                               Recipes recipes) {
  std::vector<Stance> stances(counts.size());
  for (std::size_t product = 0; product < counts.size(); ++product) {
    if (!works.makers[product]) continue;
    std::optional<Stance> stance = StanceMaker(works, product, basis).finish(counts[product], recipes);
    if (!stance) return std::nullopt;
    stances[product] = std::move(*stance);
  }
  return stances;
}

Counts counts_of(const Works& works, const Operation& operation) {
  Counts counts;
  for (const Output& made : outputs_of(works, operation.schedule)) {
    counts.push_back(needs_count(works, counts.size(), made) ? std::optional(made.batches) : std::nullopt);
  }
  return counts;
}

bool falls_short(const Works& works, const Operation& operation) {
  std::size_t product = 0;
  return std::ranges::any_of(outputs_of(works, operation.schedule), [&](const Output& made) {
    return made.amount < (1 - kAtBound) * works.quotas[product++].amount.from;
  });
}

Counts lean_counts(Works& works, double share) {
  Counts counts(works.makers.size());
  for (std::size_t product = 0; product < counts.size(); ++product) {
    if (works.is_sized(product) && works.quotas[product].amount.from > 0)
      counts[product] = lean_count(works, product, share);
  }
  return counts;
}

std::vector<Counts> counts_near(const Works& works, const Operation& operation) {
  const Counts own = counts_of(works, operation);
  const std::vector<Output> outputs = outputs_of(works, operation.schedule);
  std::vector<Counts> near;
  const auto change = [&](Counts& counts, std::size_t product, int by) {
    counts[product] = outputs[product].batches + by;
    return counts[product] >= works.quotas[product].fewest && counts[product] <= works.quotas[product].most;
  };
  // The product whose demand is dearest comes first.
  std::vector<std::size_t> products(own.size());
  std::iota(products.begin(), products.end(), 0);
  std::ranges::stable_sort(products, std::greater(), [&](std::size_t product) {
    return std::abs(operation.market.premiums[product]) * outputs[product].amount;
  });
  for (const std::size_t product : products) {
    if (!works.is_sized(product)) continue;
    const auto [batches, amount] = outputs[product];
    const Interval demand = works.quotas[product].amount;
    // With the count left to it, the scheduler goes as far as the demand allows at the present amounts.
    const bool at_least = own[product] || (batches > 0 && amount / batches * (batches - 1) < demand.from);
    const bool at_most = own[product] || (batches > 0 && amount / batches * (batches + 1) > demand.to);
    // Long strides first, where there are many batches.
    for (int stride = std::max(1, batches / 8); stride > 0; stride = (stride + 1) / 3) {
      if (Counts counts = own; at_most && change(counts, product, stride)) near.push_back(counts);
      if (Counts counts = own; at_least && change(counts, product, -stride)) near.push_back(counts);
    }
  }
  // Two steps at once: the time that one batch of a third product leaves may be just enough for two.
  for (const auto& [by, other_by] : {std::pair(1, 1), {1, -1}, {-1, 1}, {-1, -1}}) {
    for (std::size_t one = 0; one < own.size(); ++one) {
      for (std::size_t other = by == other_by ? one : one + 1; other < own.size(); ++other) {
        if (!own[one] || !own[other]) continue;
        Counts counts = own;
        if (change(counts, one, by) && change(counts, other, one == other ? 2 * by : other_by)) near.push_back(counts);
      }
    }
  }
  return near;
}

}  // namespace batchwright::dynamics
