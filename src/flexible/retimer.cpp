#include "flexible/retimer.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "flexible/blend.hpp"
#include "problem/each_total.hpp"

namespace batchwright::flexible {
namespace {

struct Patience {
  int ratio_rounds = 0;
  int ingredients = 0;  ///< For each limit.
  double gain = 0;      ///< Relative; a smaller one is not worth another round.
};
constexpr Patience kRough{3, 6, 1e-4};
constexpr Patience kPrecise{20, 30, 1e-10};
constexpr int kMostMargins = 6;
/// Where curves are not convex, times are sought near a given few, in ranges that shrink by a factor each round.
constexpr int kNarrowings = 7;
constexpr Tick kNarrowing = 5;

const Patience& patience_for(Care care) { return care == Care::rough ? kRough : kPrecise; }

double size_of(const Totals& weights, const Totals& totals) {
  double size = 0;
  for_each_total(weights, totals, [&](double weight, double total) { size += std::abs(weight * total); });
  return size > 0 ? size : 1;
}

/// The shares are made whole numbers and the mean is rounded down, which keeps every lag that all the timings keep.
std::vector<Tick> mixed(const std::vector<Timing>& timings, const std::vector<double>& shares) {
  constexpr int kBits = 50;
  std::vector<std::int64_t> parts;
  std::int64_t left = std::int64_t{1} << kBits;
  for (const double share : shares) left -= parts.emplace_back(std::llround(std::ldexp(share, kBits)));
  *std::ranges::max_element(parts) += left;
  std::vector<Tick> times(timings.front().times.size());
  for (std::size_t event = 0; event < times.size(); ++event) {
    __int128 sum = 0;
    for (std::size_t at = 0; at < parts.size(); ++at)
      sum += static_cast<__int128>(parts[at]) * timings[at].times[event];
    times[event] = static_cast<Tick>(sum >> kBits);
  }
  return times;
}

}  // namespace

std::optional<double> most_makespan(const Limit& limit) {
  if (limit.terms.size() != 1 || limit.terms[0].metric.kind != Metric::makespan || limit.terms[0].weight <= 0)
    return std::nullopt;
  return limit.most / limit.terms[0].weight;
}

Retimer::Retimer(const Job& job) : job_(job), pricing_(job.tariffs, job.running) {
  settings_.delay_pays = job.goal.involves(Metric::earliness) || job.goal.involves(Metric::profitability);
  for (const Limit& limit : job.goal.limits) {
    if (const std::optional<double> most = most_makespan(limit)) {
      const double ticks = *most / job.problem.clock.time(1) * (1 + 1e-12) + 1e-3;
      settings_.end_by = static_cast<Tick>(std::clamp(ticks, 0.0, static_cast<double>(settings_.end_by)));
    } else if (const auto inequality = exact::at_most(limit.terms, limit.most)) {
      limits_.push_back(*inequality);
    }
  }
}

double Retimer::over(const Totals& totals) const {
  double sum = 0;
  for (const Limit& limit : job_.goal.limits) {
    const double excess = limit.excess(totals);
    if (excess > 0) sum += excess / (limit.most != 0 ? std::abs(limit.most) : std::max(1.0, totals.makespan));
  }
  return sum;
}

void Retimer::consider(const Timing& timing) {
  const auto rank = [&](const Timing& own) {
    return std::tuple(own.excess, over(own.totals), job_.goal.value(own.totals));
  };
  if (!best_ || rank(timing) < rank(*best_)) best_ = timing;
}

/// Limits cut across the network, so they are priced into the sum instead, and the best mix of the timings is taken.
void Retimer::keep_limits(const Totals& weights, const std::vector<Window>& ranges) {
  std::optional<Timing> next = pricing_.minimise(*frame_, weights, care_, ranges);
  if (!next) return;
  consider(*next);
  last_blend_ = next->times;
  if (limits_.empty() || next->excess > 0 || over(next->totals) == 0) return;

  const Totals first = next->totals;
  const auto ingredient_of = [&](const Totals& totals) {
    Ingredient ingredient{weighted(weights, totals) / size_of(weights, first)};
    for (const exact::Inequality& limit : limits_)
      ingredient.over.push_back((weighted(limit.weights, totals) + limit.constant) / size_of(limit.weights, first));
    return ingredient;
  };
  std::vector<Timing> timings;
  std::vector<Ingredient> ingredients;
  std::vector<double> margins(limits_.size());
  const Patience& patience = patience_for(care_);
  while (next) {
    ingredients.push_back(ingredient_of(next->totals));
    timings.push_back(std::move(*next));
    if (std::ssize(timings) > patience.ingredients * std::ssize(limits_) || (pricing_.stop && pricing_.stop())) break;
    const std::vector<double> prices = best_blend(ingredients, margins).prices;
    Totals priced = weights;
    limit_prices_.clear();
    for (std::size_t limit = 0; limit < limits_.size(); ++limit) {
      const double factor = prices[limit] * size_of(weights, first) / size_of(limits_[limit].weights, first);
      limit_prices_.push_back(factor);
      for_each_total(priced, limits_[limit].weights, [&](double& sum, double weight) { sum += factor * weight; });
    }
    next = pricing_.minimise(*frame_, priced, care_, ranges);
    if (!next) break;
    consider(*next);
    const auto sum = [&](const Timing& timing) { return weighted(priced, timing.totals); };
    if (sum(*next) >= sum(*std::ranges::min_element(timings, {}, sum)) - patience.gain * size_of(weights, first)) break;
  }
  // Rounding to ticks, and curves that are not convex, can put the mix over a limit after all.
  for (int tries = 0; tries < kMostMargins; ++tries) {
    Timing mix{.times = mixed(timings, best_blend(ingredients, margins).shares),
               .price_of_time = timings.back().price_of_time};
    mix.totals = frame_->totals_at(mix.times);
    mix.excess = frame_->excess_at(mix.times);
    consider(mix);
    if (tries == 0) last_blend_ = mix.times;
    if (over(mix.totals) == 0) return;
    const std::vector<double> missed = ingredient_of(mix.totals).over;
    for (std::size_t limit = 0; limit < limits_.size(); ++limit) {
      if (missed[limit] > 0) margins[limit] = 2 * margins[limit] + missed[limit];
    }
  }
}

/// Dinkelbach's method. Any other objective takes one round.
void Retimer::follow_ratio(const std::vector<Window>& ranges) {
  const Patience& patience = patience_for(care_);
  const bool per_time = exact::at_most(job_.goal.terms, 0).value().divisor == exact::Divisor::makespan;
  double level = best_      ? job_.goal.value(best_->totals)
                 : per_time ? job_.goal.value(job_.tariffs.totals(job_.problem, frame_->plan))
                            : 0;
  for (int round = 0; round < patience.ratio_rounds; ++round) {
    const exact::Inequality objective = exact::at_most(job_.goal.terms, level).value();
    if (objective.divisor != exact::Divisor::none) {
      pricing_.change_weight =
          per_time ? job_.problem.clock.time(frame_->last_end.at(frame_->times)) : frame_->fixed.amount;
    }
    keep_limits(objective.weights, ranges);
    if (!best_ || !per_time || (pricing_.stop && pricing_.stop())) return;
    const double reached = job_.goal.value(best_->totals);
    if (std::abs(reached - level) <= patience.gain * std::abs(level)) return;
    level = reached;
  }
}

void Retimer::close_in(std::vector<Tick> times) {
  std::vector<Window> ranges(frame_->spans.size());
  Tick parts = kNarrowing;
  // A mix of timings is only as good as the curves are straight across its ranges.
  for (int round = 0; round < (limits_.empty() ? 1 : kNarrowings) && !(pricing_.stop && pricing_.stop()); ++round) {
    for (std::size_t index = 0; const Span& span : frame_->spans) {
      const Tariff& tariff = *span.tariff;
      const Tick time = std::clamp(span.at(times), tariff.shortest, tariff.longest);
      const Tick reach = tariff.convex ? kNever : 1 + (tariff.longest - tariff.shortest) / parts;
      ranges[index++] = {time - reach, time + reach};
    }
    last_blend_ = times;
    follow_ratio(ranges);
    times = last_blend_;
    parts *= kNarrowing;
  }
}

std::optional<Retimed> Retimer::retime(Plan plan, Care care, const std::function<bool()>& stop, Tick blur) {
  settings_.blur = blur;
  const Frame frame(job_.problem, job_.tariffs, std::move(plan), settings_);
  frame_ = &frame;
  care_ = care;
  pricing_.stop = stop;
  best_.reset();
  limit_prices_.clear();
  follow_ratio({});
  if (!best_) return std::nullopt;
  if (care != Care::rough && std::ranges::any_of(frame.spans, [](const Span& span) { return !span.tariff->convex; })) {
    if (!limits_.empty()) close_in(last_blend_);
    close_in(frame.times);
  }
  return Retimed{frame.plan_at(best_->times),    best_->totals,        best_->excess, over(best_->totals),
                 job_.goal.value(best_->totals), best_->price_of_time, limit_prices_};
}

}  // namespace batchwright::flexible
