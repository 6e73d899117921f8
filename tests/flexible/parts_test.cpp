// The numerical parts, against looking at every point.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "flexible/tension.hpp"
#include "flexible/underestimate.hpp"
#include "support/dice.hpp"

namespace batchwright::flexible {
namespace {

const std::vector<Curve> kCurves{"3 - 2 * t",
                                 "(t - 2)^2",
                                 "10 - t^2",
                                 "8 / t + t",
                                 "sqrt(t - 1)",
                                 "-sqrt(t - 1)",
                                 "(t - 2)^3 - t",
                                 "t^t / 9",
                                 "log(t) * exp(-t)",
                                 "sqrt((t - 2.345)^2)",
                                 "1 / (0.01 + (t - 2)^2)",
                                 std::vector<std::pair<double, double>>{{1.234, 5}, {2, 1}, {2.5, 4}, {2.777, 0}}};

TEST(Shape, TheLeastValueIsCertainAndClose) {
  for (const Curve& curve : kCurves) {
    const Shape shape(curve);
    double seen = HUGE_VAL;
    for (int step = 0; step <= 2000; ++step)
      seen = std::min(seen, shape(1 + step / 1000.0) + 0.3 * (1 + step / 1000.0));
    EXPECT_LE(shape.least(1, 3, 0.3), seen + 1e-12);
    EXPECT_NEAR(shape.least(1, 3, 0.3), seen, 1e-4);
  }
}

TEST(Underestimate, StaysBelowTheCurveBetweenTicks) {
  const Clock clock{1, 100'000};
  for (const Curve& curve : kCurves) {
    const Shape shape(curve);
    Underestimate estimate(shape, clock, 100'000, 300'000);
    for (const Tick time : {150'000, 270'000}) {
      estimate.refine(time, 1e-4);
      EXPECT_LE(estimate.error_at(time), 1e-4);
    }
    double most = -HUGE_VAL;
    for (const Underestimate::Piece& piece : estimate.pieces()) {
      for (std::size_t at = 1; at < piece.size(); ++at) {
        for (int step = 0; step <= 14; ++step) {
          const double time = std::lerp(clock.time(piece[at - 1].time), clock.time(piece[at].time), step / 14.0);
          most = std::max(most, std::lerp(piece[at - 1].value, piece[at].value, step / 14.0) - shape(time));
        }
      }
    }
    EXPECT_LE(most, 1e-12);
  }
}

struct PricedArc {
  int from = 0;
  int to = 0;
  std::array<Tension::Corner, 2> corners;
  double last_pull = 0;

  [[nodiscard]] double price(Tick difference) const {
    const auto beyond = [&](Tick value) {
      return corners[0].pull * static_cast<double>(value) +
             (corners[1].pull - corners[0].pull) * static_cast<double>(std::max<Tick>(0, value - corners[0].at)) +
             (last_pull - corners[1].pull) * static_cast<double>(std::max<Tick>(0, value - corners[1].at));
    };
    return -beyond(difference);
  }
};

TEST(Tension, AgreesWithTryingAllTimes) {
  constexpr Tick kLast = 5;
  for (int seed = 0; seed < 150; ++seed) {
    support::Dice dice(seed);
    Tension tension;
    tension.clear();
    std::vector<PricedArc> arcs(6);
    for (PricedArc& arc : arcs) {
      arc.from = dice.between(0, 3);
      arc.to = dice.between(0, 3);
      arc.corners[0].at = dice.between(-3, 3);
      arc.corners[0].pull = dice.between(2, 6);
      arc.corners[1].at = arc.corners[0].at + dice.between(1, 3);
      arc.corners[1].pull = dice.between(-2, 2);
      arc.last_pull = dice.between(-6, -2);
      tension.add(arc.from, arc.to, 0, tension.add_price(arc.corners, arc.last_pull));
    }
    for (int event = 1; event <= 3; ++event) tension.add(event, 0, -kLast, Tension::kAtLeast);
    const Tick lag = dice.between(0, 6);
    tension.add(2, 1, lag, Tension::kAtLeast);
    const auto total = [&](const std::vector<Tick>& times) {
      double sum = times[1] - times[2] >= lag ? 0 : HUGE_VAL;
      for (const PricedArc& arc : arcs) sum += arc.price(times[arc.to] - times[arc.from]);
      return sum;
    };
    double least = HUGE_VAL;
    for (Tick code = 0; code < 216; ++code) least = std::min(least, total({0, code % 6, code / 6 % 6, code / 36}));
    ASSERT_EQ(tension.solve({0, 1, 2, 3}, {}), lag <= kLast) << seed;
    if (lag <= kLast) {
      EXPECT_EQ(total(tension.times()), least) << seed;
    }
  }
}

}  // namespace
}  // namespace batchwright::flexible
