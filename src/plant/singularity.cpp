// Finds poles and holes of a curve by interval arithmetic, since sampling would step over them.

#include <algorithm>
#include <cmath>

#include "plant/curve.hpp"

namespace batchwright {
namespace {

/// Holds every value of an expression over a stretch of time. It is infinite where there may be a pole.
struct Reach {
  explicit Reach(double value) : low(value), high(value) {}
  Reach(std::initializer_list<double> values, bool doubt)
      : low(std::min(values)), high(std::max(values)), may_lack_root(doubt) {
    if (std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return;
    low = -HUGE_VAL;
    high = HUGE_VAL;
  }

  [[nodiscard]] bool finite() const { return std::isfinite(low) && std::isfinite(high); }
  [[nodiscard]] bool holds_zero() const { return low <= 0 && high >= 0; }

  double low;
  double high;
  bool may_lack_root = false;  ///< A root was taken of what may be negative.
};

bool either_doubted(const Reach& a, const Reach& b) { return a.may_lack_root || b.may_lack_root; }
Reach unbounded() { return {{HUGE_VAL}, false}; }

Reach operator-(const Reach& a) { return {{-a.low, -a.high}, a.may_lack_root}; }
Reach operator+(const Reach& a, const Reach& b) { return {{a.low + b.low, a.high + b.high}, either_doubted(a, b)}; }
Reach operator-(const Reach& a, const Reach& b) { return a + -b; }
Reach operator*(const Reach& a, const Reach& b) {
  return {{a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high}, either_doubted(a, b)};
}
Reach operator/(const Reach& a, const Reach& b) {
  return b.holds_zero() ? unbounded() : a * Reach({1 / b.low, 1 / b.high}, b.may_lack_root);
}
Reach exp(const Reach& a) { return {{std::exp(a.low), std::exp(a.high)}, a.may_lack_root}; }
Reach log(const Reach& a) { return {{std::log(a.low), std::log(a.high)}, a.may_lack_root}; }

Reach pow(const Reach& base, const Reach& power) {
  const bool whole = power.low == power.high && power.low == std::round(power.low);
  const double low = whole ? base.low : std::max(base.low, 0.0);
  const double high = whole ? base.high : std::max(base.high, 0.0);
  return {{std::pow(low, power.low), std::pow(low, power.high), std::pow(high, power.low), std::pow(high, power.high),
           std::pow(base.holds_zero() ? 0 : low, power.low)},
          either_doubted(base, power) || low != base.low};
}

Reach sqrt(const Reach& a) { return pow(a, Reach(0.5)); }

}  // namespace

std::optional<double> singular_time(const Expression& expression, double from, double to) {
  constexpr std::size_t kMostStretches = 20'000;
  const double finest = 1e-12 * std::max(1.0, to);
  const auto lacks_value = [&](double t) { return !std::isfinite(expression.value({&t, 1})); };
  if (lacks_value(from)) return from;
  if (lacks_value(to)) return to;
  // Breadth first, so that a curve that is doubtful all along is still sampled evenly.
  std::vector<Interval> stretches{{from, to}};
  std::vector<Reach> stack;
  for (std::size_t next = 0; from < to && next < std::min(stretches.size(), kMostStretches); ++next) {
    const auto [begin, end] = stretches[next];
    const Reach times({begin, end}, false);
    const Reach values = expression.value_as<Reach>({&times, 1}, stack);
    if (values.finite() && !values.may_lack_root) continue;
    const double middle = (begin + end) / 2;
    if (lacks_value(middle)) return middle;
    if (end - begin > finest) {
      stretches.insert(stretches.end(), {{begin, middle}, {middle, end}});
    } else if (!values.finite()) {
      return middle;
    }
  }
  return std::nullopt;
}

}  // namespace batchwright
