// From chords to the true curves: solve, look at the curves at the chosen times, mend the chords there, solve again.

#include <algorithm>
#include <cmath>

#include "flexible/pricing.hpp"

namespace batchwright::flexible {
namespace {

/// Chord and curve agree when they are this close, as a share of the curve's spread.
constexpr double kRoughAgreement = 2e-3;
constexpr double kPreciseAgreement = 1e-10;
constexpr int kMostRoughRounds = 3;
constexpr int kMostPreciseRounds = 30;
constexpr int kPartsOfAChord = 4;
/// Nodes of the branch and bound, and nodes times events.
constexpr int kMostNodes = 60;
constexpr int kMostNodeEvents = 10'000;

void insert(std::vector<Sample>& samples, const Tariff& tariff, Tick time) {
  const auto place = std::ranges::lower_bound(samples, time, {}, &Sample::time);
  if (place == samples.end() || place->time != time) samples.insert(place, tariff.sample(time));
}

}  // namespace

const std::vector<Sample>& Pricing::samples_of(const Chords& chords, std::size_t span) const {
  const Tariff& tariff = *frame_->spans[span].tariff;
  return !chords[span].empty() ? chords[span] : care_ == Care::rough ? tariff.rough : tariff.fine;
}

std::vector<Sample>& Pricing::own_samples(Chords& chords, std::size_t span) const {
  if (chords[span].empty()) chords[span] = samples_of(chords, span);
  return chords[span];
}

double Pricing::true_value(std::size_t span, Tick time) const {
  const Tariff& tariff = *frame_->spans[span].tariff;
  return tariff.weigh(tariff.sample(time), weights_.burden);
}

double Pricing::estimate(std::size_t span, Tick time) const {
  const std::span<const Point> hull = std::span(points_).subspan(hulls_[span].first, hulls_[span].count);
  const auto next = std::ranges::lower_bound(hull, time, {}, &Point::time);
  if (next->time == time) return next->value;
  const Point& before = *(next - 1);
  return std::lerp(before.value, next->value,
                   static_cast<double>(time - before.time) / static_cast<double>(next->time - before.time));
}

/// How far the hull runs below the curve at the time last chosen; 0 if they agree.
double Pricing::gap(std::size_t span) const {
  if (frame_->spans[span].tariff->convex) return 0;
  const Tick time = frame_->spans[span].at(last_.times);
  const double below = true_value(span, time) - estimate(span, time);
  const Hull& hull = hulls_[span];
  const bool inside = points_[hull.first].time < time && time < points_[hull.first + hull.count - 1].time;
  return inside && below > hull.spread * (care_ == Care::rough ? kRoughAgreement : kPreciseAgreement) ? below : 0;
}

/// The hull's slope there is what time is worth to the rest of the schedule. So a longer time gains if the curve falls
/// faster than that.
bool Pricing::falls_later(std::size_t span) const {
  const Tick time = frame_->spans[span].at(last_.times);
  const Hull& hull = hulls_[span];
  const Tick step = std::min({frame_->spans[span].tariff->grain, time - points_[hull.first].time,
                              points_[hull.first + hull.count - 1].time - time});
  return true_value(span, time + step) - estimate(span, time + step) <
         true_value(span, time - step) - estimate(span, time - step);
}

void Pricing::cut(Chords& chords, std::size_t span, Window range) const {
  std::vector<Sample>& samples = own_samples(chords, span);
  range = {std::max(range.from, samples.front().time), std::min(range.to, samples.back().time)};
  std::erase_if(samples, [&](const Sample& sample) { return sample.time < range.from || sample.time > range.to; });
  insert(samples, *frame_->spans[span].tariff, range.from);
  insert(samples, *frame_->spans[span].tariff, range.to);
}

/// Splits the chords that touch the time last chosen, unless they agree with the curve. Returns whether it did.
bool Pricing::refine(Chords& chords, std::size_t span) const {
  const Tariff& tariff = *frame_->spans[span].tariff;
  if (!tariff.curved || hulls_[span].spread == 0) return false;
  const Tick time = frame_->spans[span].at(last_.times);
  const std::vector<Sample>& samples = samples_of(chords, span);
  std::vector<Tick> more;
  auto to = std::ranges::lower_bound(samples.begin() + 1, samples.end(), time, {}, &Sample::time);
  for (; to != samples.end() && (to - 1)->time <= time; ++to) {
    const Tick from = (to - 1)->time;
    const Tick length = to->time - from;
    if (length < kPartsOfAChord * tariff.grain) continue;
    const Tick middle = from + length / 2;
    const double chord = std::lerp(tariff.weigh(*(to - 1), weights_.burden), tariff.weigh(*to, weights_.burden),
                                   static_cast<double>(middle - from) / static_cast<double>(length));
    if (std::abs(chord - true_value(span, middle)) <= kPreciseAgreement * hulls_[span].spread) continue;
    for (int part = 1; part < kPartsOfAChord; ++part)
      more.push_back(tariff.rounded(from + length * part / kPartsOfAChord));
  }
  for (const Tick next : more) insert(own_samples(chords, span), tariff, next);
  return !more.empty();
}

/// Depth first, on the span whose hull is furthest below its curve.
void Pricing::branch(const Chords& chords, int& budget) {
  if (budget-- <= 0 || (best_ && stop && stop()) || !solve(chords)) return;
  double estimated = weighted(weights_, last_.totals);
  std::size_t widest = 0;
  double widest_gap = 0;
  for (std::size_t span = 0; span < chords.size(); ++span) {
    const double own = gap(span);
    estimated -= own;
    if (own <= widest_gap) continue;
    widest = span;
    widest_gap = own;
  }
  if (widest_gap == 0 || last_.excess > best_->excess || estimated >= weighted(weights_, best_->totals)) return;
  const Tick time = frame_->spans[widest].at(last_.times);
  const bool later_first = falls_later(widest);
  for (const bool later : {later_first, !later_first}) {
    Chords side = chords;
    cut(side, widest, later ? Window{time, kNever} : Window{0, time});
    branch(side, budget);
  }
}

/// A cut keeps the time last chosen, and makes the hull exact there. So no round is worse than the one before.
void Pricing::descend(Chords chords) {
  const int rounds = care_ == Care::rough ? kMostRoughRounds : kMostPreciseRounds;
  for (int round = 0; round < rounds && !(best_ && stop && stop()) && solve(chords); ++round) {
    bool changed = false;
    for (std::size_t span = 0; span < chords.size(); ++span) {
      if (gap(span) > 0) {
        const Tick time = frame_->spans[span].at(last_.times);
        cut(chords, span, falls_later(span) ? Window{time, kNever} : Window{0, time});
        changed = true;
      } else if (care_ != Care::rough && refine(chords, span)) {
        changed = true;
      }
    }
    if (!changed) return;
  }
}

std::optional<Timing> Pricing::minimise(const Frame& frame, const Totals& weights, Care care,
                                        const std::vector<Window>& ranges) {
  frame_ = &frame;
  weights_ = weights;
  care_ = care;
  best_.reset();
  break_ties();
  Chords chords(frame.spans.size());
  for (std::size_t span = 0; span < ranges.size(); ++span) cut(chords, span, ranges[span]);
  const bool convex = std::ranges::all_of(frame.spans, [](const Span& span) { return span.tariff->convex; });
  if (care != Care::rough && !convex) {
    int budget = std::min<int>(kMostNodes, kMostNodeEvents / std::ssize(frame.times));
    branch(chords, budget);
    if (best_) chords = best_chords_;
  }
  descend(std::move(chords));
  return std::move(best_);
}

}  // namespace batchwright::flexible
