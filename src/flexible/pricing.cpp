// One linear programme: the frame, with each curve replaced by the hull of its chords.

#include "flexible/pricing.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::flexible {
namespace {

/// What settles ties, as shares of a typical pull.
constexpr double kStayPut = 1e-4;
constexpr double kSameTime = 5e-5;
constexpr double kCheaper = 1e-5;
constexpr double kCleaner = 1e-7;
constexpr double kNominal = 1e-8;
constexpr double kNoWait = 1e-10;
constexpr double kEarlier = 1e-12;

double steepest_on_average(const Frame& frame, const Burden& weights) {
  double sum = 0;
  for (const Span& span : frame.spans)
    sum += span.tariff->spread(weights) / static_cast<double>(span.tariff->longest - span.tariff->shortest);
  return sum / std::max<double>(1, std::ssize(frame.spans));
}

}  // namespace

double weighted(const Totals& weights, const Totals& totals) {
  double sum = weights.makespan * totals.makespan + weights.tardiness * totals.tardiness +
               weights.earliness * totals.earliness + weights.amount * totals.amount + weights.revenue * totals.revenue;
  for (int entry = 0; entry < Burden::kSize; ++entry) sum += weights.burden[entry] * totals.burden[entry];
  return sum;
}

void Pricing::break_ties() {
  const double per_time = std::abs(weights_.makespan) + weights_.tardiness + weights_.earliness;
  typical_pull_ = per_time * frame_->problem.clock.time(1) + steepest_on_average(*frame_, weights_.burden);
  if (typical_pull_ == 0) typical_pull_ = frame_->problem.clock.time(1);
  if (care_ != Care::tidy && running_ == nullptr) return;
  for (const auto& [entry, share] : {std::pair(Burden::kCost, kCheaper), std::pair(Burden::kImpact, kCleaner)}) {
    Burden alone;
    alone[entry] = 1;
    const double slope = steepest_on_average(*frame_, alone);
    if (weights_.burden[entry] == 0 && slope > 0) weights_.burden[entry] = share * typical_pull_ / slope;
  }
}

Pricing::Hull Pricing::add_hull(const Tariff& tariff, const std::vector<Sample>& samples) {
  Hull hull{.first = static_cast<int>(points_.size())};
  const auto fall = [](const Point& from, const Point& to) {
    return (from.value - to.value) / static_cast<double>(to.time - from.time);
  };
  for (const Sample& sample : samples) {
    const Point next{sample.time, tariff.weigh(sample, weights_.burden)};
    while (std::ssize(points_) >= hull.first + 2 &&
           fall(points_[points_.size() - 2], points_.back()) <= fall(points_.back(), next)) {
      points_.pop_back();
    }
    points_.push_back(next);
  }
  hull.count = static_cast<int>(points_.size()) - hull.first;
  hull.spread = tariff.spread(weights_.burden);
  corners_.assign(1, {points_[hull.first].time, HUGE_VAL});
  for (std::size_t at = hull.first + 1; at < points_.size(); ++at) {
    corners_.push_back({points_[at].time, fall(points_[at - 1], points_[at])});
    hull.steepest = std::max(hull.steepest, std::abs(corners_.back().pull));
  }
  hull.price = tension_.add_price(corners_, -HUGE_VAL);
  return hull;
}

void Pricing::add_spans(const Chords& chords) {
  points_.clear();
  hulls_.clear();
  shared_.assign(tariffs_.all().size(), {});
  for (std::size_t index = 0; const Span& span : frame_->spans) {
    Hull& shared = shared_[span.tariff->index];
    if (chords[index].empty() && shared.price == kNone) shared = add_hull(*span.tariff, samples_of(chords, index));
    hulls_.push_back(chords[index].empty() ? shared : add_hull(*span.tariff, chords[index]));
    tension_.add(span.from.event, span.to.event, span.from.offset - span.to.offset, hulls_.back().price);
    all_pulls_ += hulls_.back().steepest;
    ++index;
  }
}

void Pricing::pull_towards(Moment moment, Tick time, double if_early, double if_late) {
  if (if_early <= 0 && if_late <= 0) return;
  const Tension::Corner corner{0, if_early};
  tension_.add(0, moment.event, time - moment.offset, tension_.add_price({&corner, 1}, -if_late));
  all_pulls_ += std::max(if_early, if_late);
}

void Pricing::add_dates() {
  const Frame& frame = *frame_;
  const double tick = frame.problem.clock.time(1);
  pull_towards(frame.makespan, 0, 0, weights_.makespan * tick);
  // A loss is spread thinner by a longer schedule.
  if (frame.end_by != kNever) pull_towards(frame.last_end, frame.end_by, -weights_.makespan * tick, 0);
  for (const Frame::Delivery& delivery : frame.deliveries) {
    const ProblemOrder& order = frame.problem.orders[delivery.order];
    pull_towards(delivery.complete, order.due, 0, weights_.tardiness * order.weight * tick);
    pull_towards(delivery.last_batch, order.due, weights_.earliness * order.weight * tick, 0);
  }
}

void Pricing::add_preferences() {
  const Frame& frame = *frame_;
  const auto price = [&](double if_less, double if_more) {
    const Tension::Corner corner{0, if_less * typical_pull_};
    return tension_.add_price({&corner, 1}, -if_more * typical_pull_);
  };
  if (running_ != nullptr) {
    // A moved start has a fixed price, which is spread over an average task's time to make it convex.
    const double task_time = static_cast<double>(1 + frame.last_end.at(frame.times)) * frame.problem.units /
                             std::max<double>(1, std::ssize(frame.tasks));
    const ChangePrices& prices = running_->prices;
    const double pull = kStayPut * typical_pull_ + change_weight * (prices.moved_time * frame.problem.clock.time(1) +
                                                                    prices.moved_start / task_time);
    for (std::size_t task = 0; task < frame.tasks.size(); ++task) {
      const PlannedTask& was = running_->plan.tasks[task];
      if (was.unit != kNone && frame.tasks[task].load.event != 0)
        pull_towards(frame.tasks[task].load, was.load, pull, pull);
    }
    const int same_time = price(kSameTime, kSameTime);
    for (const Span& span : frame.spans) {
      if (running_->plan.tasks[span.task].unit != frame.plan.tasks[span.task].unit) continue;
      const Tick was = processing_time(frame.problem, running_->plan, span.task);
      tension_.add(span.from.event, span.to.event, was + span.from.offset - span.to.offset, same_time);
    }
  }
  if (care_ != Care::tidy) return;
  const int nominal = price(kNominal, kNominal);
  const int waiting = price(0, kNoWait);
  const int earlier = price(0, kEarlier);
  for (const Span& span : frame.spans)
    tension_.add(span.from.event, span.to.event, span.tariff->nominal + span.from.offset - span.to.offset, nominal);
  for (const Frame::TaskMoments& task : frame.tasks) {
    if (task.process_end.event != task.unload.event)
      tension_.add(task.process_end.event, task.unload.event, task.process_end.offset - task.unload.offset, waiting);
  }
  for (int event = 1; event < std::ssize(frame.times); ++event) tension_.add(0, event, 0, earlier);
}

/// Keeps the result in last_, and in best_ if it is no worse by the true curves.
bool Pricing::solve(const Chords& chords) {
  const Frame& frame = *frame_;
  ++solves;
  tension_.clear();
  all_pulls_ = typical_pull_;
  add_spans(chords);
  for (const Lag& lag : frame.lags) tension_.add(lag.from, lag.to, lag.least, Tension::kAtLeast);
  add_dates();
  add_preferences();
  // All the other prices together are too weak to have a target missed.
  const Tension::Corner firm{0, 2 * all_pulls_};
  const int penalty = tension_.add_price({&firm, 1}, 0);
  int first_target = kNone;
  for (const Lag& target : frame.targets) {
    const int arc = tension_.add(target.from, target.to, target.least, penalty);
    if (first_target == kNone) first_target = arc;
  }
  if (!tension_.solve(frame.times, stop)) return false;

  last_.times = tension_.times();
  last_.totals = frame.totals_at(last_.times);
  last_.excess = frame.excess_at(last_.times);
  last_.price_of_time = frame.end_by == kNever ? 0 : tension_.pull(first_target) / frame.problem.clock.time(1);
  const auto rank = [&](const Timing& timing) { return std::pair(timing.excess, weighted(weights_, timing.totals)); };
  if (!best_ || rank(last_) <= rank(*best_)) {
    best_ = last_;
    if (care_ != Care::rough) best_chords_ = chords;
  }
  return true;
}

}  // namespace batchwright::flexible
