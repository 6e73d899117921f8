// The chords between knots on the curve are lowered by as much as the curve can sag below them.

#include "flexible/underestimate.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::flexible {
namespace {

using Knot = Underestimate::Knot;

constexpr int kFirstChords = 8;
/// At first, no chord sags by more than this share of the curve's spread.
constexpr double kFirstSag = 0.02;
constexpr int kMostGradings = 16;
constexpr std::size_t kMostKnots = 4'000;

double slope(const Knot& from, const Knot& to) {
  return (to.value - from.value) / static_cast<double>(to.time - from.time);
}

void add_to_hull(Underestimate::Piece& hull, const Knot& next) {
  while (hull.size() > 1 && slope(hull[hull.size() - 2], hull.back()) >= slope(hull.back(), next)) hull.pop_back();
  hull.push_back(next);
}

}  // namespace

Underestimate::Underestimate(const Shape& shape, const Clock& clock, Tick from, Tick to)
    : shape_(&shape),
      clock_(clock),
      knots_{{from, shape(clock.time(from))}, {to, shape(clock.time(to))}},
      sags_{shape.sag(clock.time(from), clock.time(to))} {
  for (const double corner : shape.corners(clock.time(from), clock.time(to))) {
    const Tick nearest = clock.ticks(corner);
    const double off = (corner - clock.time(nearest)) / clock.time(1);
    split(nearest);
    if (std::abs(off) > 1e-6) split(nearest + (off > 0 ? 1 : -1));
  }
  if (!shape.is_polyline(clock.time(from), clock.time(to))) {
    for (int part = 1; part < kFirstChords; ++part) split(from + (to - from) * part / kFirstChords);
    const auto [least, most] = std::ranges::minmax(knots_, {}, &Knot::value);
    const double allowed = kFirstSag * (most.value - least.value) + 1e-9 * std::abs(most.value);
    halve_while([&](std::size_t chord) { return sags_[chord] > allowed; });
  }
  join_pieces();
}

void Underestimate::split(Tick time) {
  const auto next = std::ranges::lower_bound(knots_, time, {}, &Knot::time);
  if (next == knots_.begin() || next == knots_.end() || next->time == time) return;
  const auto chord = next - knots_.begin() - 1;
  const double at = clock_.time(time);
  sags_[chord] = shape_->sag(at, clock_.time(next->time));
  sags_.insert(sags_.begin() + chord, shape_->sag(clock_.time((next - 1)->time), at));
  knots_.insert(next, {time, (*shape_)(at)});
}

template <class Test>
void Underestimate::halve_while(const Test& too_long) {
  for (std::size_t chord = 0; chord < sags_.size() && knots_.size() < kMostKnots;) {
    const Tick length = knots_[chord + 1].time - knots_[chord].time;
    if (length > 1 && too_long(chord)) {
      split(knots_[chord].time + length / 2);
    } else {
      ++chord;
    }
  }
}

/// A piece ends wherever the curve turns downwards.
void Underestimate::join_pieces() {
  pieces_.clear();
  const auto turns_down = [&](std::size_t knot) {
    const double before = slope(knots_[knot - 1], knots_[knot]);
    return slope(knots_[knot], knots_[knot + 1]) < before - 1e-9 * std::abs(before);
  };
  for (std::size_t chord = 0; chord < sags_.size(); ++chord) {
    const Knot& from = knots_[chord];
    const Knot& to = knots_[chord + 1];
    if (chord == 0 || turns_down(chord)) pieces_.push_back({{from.time, from.value - sags_[chord]}});
    const bool goes_on = chord + 1 < sags_.size() && !turns_down(chord + 1);
    add_to_hull(pieces_.back(), {to.time, to.value - std::max(sags_[chord], goes_on ? sags_[chord + 1] : 0)});
  }
}

double Underestimate::error_at(Tick time) const {
  double least = HUGE_VAL;
  for (const Piece& piece : pieces_) {
    if (time < piece.front().time || time > piece.back().time) continue;
    const auto next = std::ranges::lower_bound(piece.begin() + 1, piece.end(), time, {}, &Knot::time);
    least = std::min(least, next->value - slope(*(next - 1), *next) * static_cast<double>(next->time - time));
  }
  return (*shape_)(clock_.time(time)) - least;
}

/// Chords get shorter towards the time, so that those further off stay above the tangent there.
bool Underestimate::refine(Tick time, double error) {
  const std::size_t before = knots_.size();
  for (int grading = 0; grading < kMostGradings && error_at(time) > error; ++grading) {
    split(time);
    halve_while([&](std::size_t chord) {
      const Tick from = knots_[chord].time;
      const Tick to = knots_[chord + 1].time;
      const Tick distance = std::max(from - time, time - to);
      return sags_[chord] > error / 2 && to - from > (distance * 3 / 2) >> grading;
    });
    join_pieces();
    // Nothing further off can make up for a sag within one tick of it.
    const std::size_t knot = std::ranges::lower_bound(knots_, time, {}, &Knot::time) - knots_.begin();
    if ((knot > 0 && sags_[knot - 1] > error) || (knot < sags_.size() && sags_[knot] > error)) break;
  }
  return knots_.size() > before;
}

double Underestimate::steepest() const {
  double most = 0;
  for (const Piece& piece : pieces_) {
    for (std::size_t at = 1; at < piece.size(); ++at) most = std::max(most, std::abs(slope(piece[at - 1], piece[at])));
  }
  return most;
}

}  // namespace batchwright::flexible
