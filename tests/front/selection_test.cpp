#include "front/selection.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "support/dice.hpp"

namespace batchwright::front {
namespace {

using Indices = std::vector<std::size_t>;

TEST(Archive, TakesSumsInAnotherOrderForEqual) {
  Archive archive;
  archive.insert({{0.1 + 0.2, 5}});
  EXPECT_TRUE(archive.covers({0.3, 5}));
  EXPECT_FALSE(archive.covers({0.299999, 6}));
  archive.insert({{0.3 + 1e-15, 4}});
  ASSERT_EQ(archive.size(), 1U);
  EXPECT_EQ(archive.points().front().values[1], 4);
}

TEST(Archive, TellsTinyImpactsApart) {
  Archive archive;
  archive.insert({{2e-12, 5}});
  EXPECT_FALSE(archive.covers({1e-12, 6}));
}

// Scaled, the points are (0, 1), (0.1, 0.7), (0.45, 0.45) and (1, 0). Their squared distances are 1, 0.5, 0.405 and 1
// from the utopia, and 1, 0.9, 0.605 and 1 from the nadir.
TEST(Selection, PicksBothCompromises) {
  const Compromises picks = compromises_among({{-500, 30}, {-400, 24}, {-50, 19}, {500, 10}});
  EXPECT_EQ(picks.nearest_utopia, 2U);
  EXPECT_EQ(picks.farthest_from_nadir, 0U);
  // (0.1, 0.2) is 1.45 from the nadir.
  EXPECT_EQ(compromises_among({{0, 10}, {1, 2}, {10, 0}}).farthest_from_nadir, 1U);
}

TEST(Selection, SpreadsAFewFromTheExtremesInwards) {
  const std::vector<Values> points{{0, 100}, {1, 99}, {2, 98}, {25, 75}, {50, 50}, {99, 1}, {100, 0}};
  EXPECT_EQ(well_spread(points, 1), Indices({0}));
  EXPECT_EQ(well_spread(points, 4), Indices({0, 6, 4, 3}));
  EXPECT_EQ(well_spread(points, 99).size(), points.size());
}

/// The unit cubes of a 11-wide cube that the points dominate.
int volume_of(const std::vector<Values>& points, const Indices& chosen) {
  int volume = 0;
  for (int cell = 0; cell < 11 * 11 * 11; ++cell) {
    const std::array<int, 3> at{cell % 11, cell / 11 % 11, cell / 11 / 11};
    const auto dominates = [&](std::size_t index) { return std::ranges::equal(points[index], at, std::less_equal{}); };
    volume += std::ranges::any_of(chosen, dominates) ? 1 : 0;
  }
  return volume;
}

TEST(Selection, TakesAboutTheGreatestGainInVolume) {
  std::vector<Values> points{{0, 10, 10}, {10, 0, 10}, {10, 10, 0}};
  support::Dice dice(1);
  for (int count = 0; count < 12; ++count) {
    const double first = dice.between(2, 7);
    const double second = dice.between(2, 7);
    points.push_back({first, second, std::min(10.0, 15 - first - second)});
  }
  const Indices chosen = most_telling(points, 7);
  ASSERT_EQ(chosen.size(), 7U);
  for (Indices so_far{0, 1, 2}; so_far.size() < chosen.size();) {
    const int before = volume_of(points, so_far);
    int best = 0;
    so_far.push_back(0);
    for (; so_far.back() < points.size(); ++so_far.back()) best = std::max(best, volume_of(points, so_far) - before);
    so_far.back() = chosen[so_far.size() - 1];
    EXPECT_GE(volume_of(points, so_far) - before, 0.9 * best);
  }
}

}  // namespace
}  // namespace batchwright::front
