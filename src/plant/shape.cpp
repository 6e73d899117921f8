#include "plant/shape.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright {
namespace {

/// Every value that something may take.
struct Spread {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool is_zero() const { return low == 0 && high == 0; }
};

Spread spread_over(std::initializer_list<double> values) {
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) return {-HUGE_VAL, HUGE_VAL};
  return {std::min(values), std::max(values)};
}

Spread operator+(Spread a, Spread b) { return spread_over({a.low + b.low, a.high + b.high}); }

Spread operator*(Spread a, Spread b) {
  const auto times = [](double one, double other) { return one == 0 || other == 0 ? 0 : one * other; };
  return spread_over({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
}

Spread operator*(double factor, Spread a) { return Spread{factor, factor} * a; }

/// A curve has a value all through its range, so a root is only ever taken of what is not negative.
Spread raised(Spread base, double power) {
  if (power != std::round(power)) base = {std::max(base.low, 0.0), std::max(base.high, 0.0)};
  const double first = std::pow(base.low, power);
  const double last = std::pow(base.high, power);
  if (base.low > 0 || base.high < 0) return spread_over({first, last});
  return spread_over({first, last, std::pow(0.0, power), base.low < 0 ? std::pow(-0.0, power) : last});
}

/// An expression over a stretch of time, with its first and second derivatives.
struct Jet {
  explicit Jet(double constant) : value{constant, constant} {}
  Jet(Spread own, Spread first, Spread second) : value(own), slope(first), bend(second) {}

  /// The chain rule, given a function and its two derivatives at `value`.
  [[nodiscard]] Jet through(Spread own, Spread first, Spread second) const {
    return {own, first * slope, second * raised(slope, 2) + first * bend};
  }

  Spread value;
  Spread slope;
  Spread bend;
};

Jet operator-(const Jet& a) { return {-1 * a.value, -1 * a.slope, -1 * a.bend}; }
Jet operator+(const Jet& a, const Jet& b) { return {a.value + b.value, a.slope + b.slope, a.bend + b.bend}; }
Jet operator-(const Jet& a, const Jet& b) { return a + -b; }
Jet operator*(const Jet& a, const Jet& b) {
  return {a.value * b.value, a.slope * b.value + a.value * b.slope,
          a.bend * b.value + 2 * (a.slope * b.slope) + a.value * b.bend};
}

Jet exp(const Jet& a) {
  const Spread own{std::exp(a.value.low), std::exp(a.value.high)};
  return a.through(own, own, own);
}

Jet log(const Jet& a) {
  const Spread positive{std::max(a.value.low, 0.0), std::max(a.value.high, 0.0)};
  return a.through({std::log(positive.low), std::log(positive.high)}, raised(positive, -1), -1 * raised(positive, -2));
}

Jet pow(const Jet& base, const Jet& exponent) {
  if (!exponent.slope.is_zero() || exponent.value.low != exponent.value.high) return exp(exponent * log(base));
  const double power = exponent.value.low;
  return base.through(raised(base.value, power), power * raised(base.value, power - 1),
                      power * (power - 1) * raised(base.value, power - 2));
}

Jet sqrt(const Jet& a) { return pow(a, Jet(0.5)); }
Jet operator/(const Jet& a, const Jet& b) { return a * pow(b, Jet(-1)); }

Jet jet_over(const Expression& expression, double from, double to) {
  const Jet time({from, to}, {1, 1}, {});
  std::vector<Jet> stack;
  return expression.value_as<Jet>({&time, 1}, stack);
}

}  // namespace

Shape::Shape(const Curve& curve) : curve_(&curve), parsed_(curve) {
  if (const auto* text = std::get_if<std::string>(&curve)) expression_ = expression_in_t(*text);
}

bool Shape::is_polyline(double from, double to) const {
  return !expression_ || jet_over(*expression_, from, to).bend.is_zero();
}

std::vector<double> Shape::corners(double from, double to) const {
  std::vector<double> times;
  if (const auto* table = std::get_if<2>(curve_)) {
    for (const auto& [time, value] : *table) {
      if (from < time && time < to) times.push_back(time);
    }
  }
  return times;
}

double Shape::sag_in_one_piece(double from, double to) const {
  const Jet jet = jet_over(*expression_, from, to);
  const double by_bend = std::max(0.0, jet.bend.high) * (to - from) * (to - from) / 8;
  return std::max(0.0, std::min(by_bend, std::max(parsed_(from), parsed_(to)) - jet.value.low));
}

double Shape::sag(double from, double to) const {
  if (to <= from) return 0;
  const double first = parsed_(from);
  const double slope = (parsed_(to) - first) / (to - from);
  const auto below_chord = [&](double time) { return first + slope * (time - from) - parsed_(time); };
  double most = 0;
  if (!expression_) {
    for (const double time : corners(from, to)) most = std::max(most, below_chord(time));
    return most;
  }
  const double whole = sag_in_one_piece(from, to);
  // Interval arithmetic is the tighter, the shorter the stretch.
  constexpr int kPieces = 8;
  for (int piece = 0; piece < kPieces && most < whole; ++piece) {
    const double begin = std::lerp(from, to, static_cast<double>(piece) / kPieces);
    const double end = std::lerp(from, to, static_cast<double>(piece + 1) / kPieces);
    most = std::max(most, std::max(below_chord(begin), below_chord(end)) + sag_in_one_piece(begin, end));
  }
  return std::min(most, whole);
}

/// The curve is above the parabola through its two ends that bends as much as the curve can.
double Shape::least_in_one_piece(double from, double to, double slope) const {
  const Jet jet = jet_over(*expression_, from, to);
  const double first = parsed_(from) + slope * from;
  const double last = parsed_(to) + slope * to;
  if (jet.bend.high <= 0 || jet.slope.low + slope >= 0 || jet.slope.high + slope <= 0) return std::min(first, last);
  const double plain = jet.value.low + std::min(slope * from, slope * to);
  const double depth = jet.bend.high * (to - from) * (to - from) / 2;
  if (!std::isfinite(depth) || depth == 0) return plain;
  const double at = std::clamp(0.5 - (last - first) / (2 * depth), 0.0, 1.0);
  return std::max(plain, std::lerp(first, last, at) - depth * at * (1 - at));
}

double Shape::least(double from, double to, double slope) const {
  const auto tilted = [&](double time) { return parsed_(time) + slope * time; };
  double seen = std::min(tilted(from), tilted(to));
  for (const double time : corners(from, to)) seen = std::min(seen, tilted(time));
  if (!expression_ || to <= from) return seen;

  constexpr std::size_t kMostStretches = 20'000;
  const double close =
      1e-13 * std::max({std::abs(tilted(from)), std::abs(tilted(to)), std::abs(tilted((from + to) / 2))});
  double certain = seen;
  std::vector<Interval> stretches{{from, to}};
  for (std::size_t next = 0; next < stretches.size(); ++next) {
    const auto [begin, end] = stretches[next];
    const double floor = least_in_one_piece(begin, end, slope);
    const double middle = (begin + end) / 2;
    seen = std::min(seen, tilted(middle));
    if (floor >= seen - close || stretches.size() >= kMostStretches || middle <= begin || middle >= end) {
      certain = std::min(certain, floor);
    } else {
      stretches.insert(stretches.end(), {{begin, middle}, {middle, end}});
    }
  }
  return std::min(certain, seen);
}

}  // namespace batchwright
