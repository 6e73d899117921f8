// The wrapper writes field numbers by hand. Each constraint and setting has an answer here that a wrong one would miss.

#include "backends/cpsat.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

#include "backends/library.hpp"

namespace batchwright::sat {
namespace {

std::int64_t least(Model& model, const Sum& objective) {
  model.minimise(objective);
  const Reply reply = model.solve({});
  EXPECT_EQ(reply.outcome, Outcome::optimal);
  EXPECT_EQ(reply.bound, reply.value(objective));
  return reply.value(objective);
}

/// A shortest ruler with 13 marks, no two pairs the same distance apart: it takes hours to prove.
Model hard_model() {
  Model model;
  std::vector<Sum> marks{0};
  std::vector<Interval> distances;
  while (marks.size() < 13) {
    const Sum mark = model.integer(1, 400);
    for (const Sum& earlier : marks) {
      const Sum distance = model.integer(1, 400);
      model.equal(distance, mark - earlier);
      distances.push_back(model.interval(distance, 1, distance + 1, kTrue));
    }
    marks.push_back(mark);
  }
  model.no_overlap(distances);
  model.minimise(marks.back() + 1000);
  return model;
}

TEST(CpSat, KeepsADomainWithHolesOnlyWhenEnforced) {
  Model model;
  const Sum x = model.integer(-10, 10);
  const Literal free = model.boolean();
  model.within(x * 2 + 1, {{-30, -25}, {-6, -4}, {5, 9}}, {!free});
  // x = -3 at no charge, or -10 at a charge of 8.
  EXPECT_EQ(least(model, x + Sum(free) * 8 + 100), 97);
}

TEST(CpSat, CountsLiterals) {
  Model model;
  const Literals all{model.boolean(), model.boolean(), model.boolean(), model.boolean(), model.boolean()};
  model.at_most_one({all[0], all[1]});
  model.exactly_one({all[2], !all[3]});
  model.any_of({!all[4], !all[2]});
  // One of the first two, and then the third with the fourth rather than the fifth.
  EXPECT_EQ(least(model, (Sum(all[0]) + all[1] + all[2] + all[3] + all[4]) * -1), -3);
}

TEST(CpSat, TakesMaximaAndMinima) {
  Model model;
  const Sum x = model.integer(0, 10);
  EXPECT_EQ(least(model, model.maximum({x, Sum(8) - x}) * 10 - model.minimum({x, 3})), 37);
}

TEST(CpSat, PacksIntervals) {
  Model model;
  std::vector<Sum> ends;
  std::vector<std::pair<Interval, std::int64_t>> demands;
  for (const int length : {3, 4, 5}) {
    const Sum start = model.integer(0, 20);
    demands.emplace_back(model.interval(start, length, start + length, kTrue), 2);
    ends.push_back(start + length);
  }
  model.cumulative(demands, 5);
  EXPECT_EQ(least(model, model.maximum(ends)), 7);
  model.no_overlap({demands[0].first, demands[1].first, demands[2].first});
  EXPECT_EQ(least(model, model.maximum(ends)), 12);
}

TEST(CpSat, AnIntervalOfNoLengthMayNotLieInsideAnother) {
  Model model;
  const Sum instant = model.integer(3, 20);
  model.no_overlap({model.interval(2, 5, 7, kTrue), model.interval(instant, 0, instant, kTrue)});
  EXPECT_EQ(least(model, instant), 7);
}

TEST(CpSat, FollowsArcsForwardInOneCircuit) {
  Model model;
  std::vector<Arc> arcs;
  Sum length;
  for (int from = 0; from < 4; ++from) {
    for (int to = 0; to < 4; ++to) {
      if (from == to) continue;
      arcs.push_back({from, to, model.boolean()});
      length += Sum(arcs.back().taken) * (from / 2 == to / 2 ? 1 : 10);
    }
  }
  model.circuit(arcs);
  // Two loops of two nodes would be 4.
  EXPECT_EQ(least(model, length), 22);
}

TEST(CpSat, TellsInfeasibleFromInvalid) {
  Model impossible;
  impossible.at_most(impossible.integer(3, 5), 2);
  EXPECT_EQ(impossible.solve({}).outcome, Outcome::infeasible);

  Model overflowing;
  overflowing.integer(INT64_MIN + 1, INT64_MAX);
  EXPECT_THROW((void)overflowing.solve({}), std::logic_error);
}

TEST(CpSat, StopsAtAWorkLimitWithATrueBound) {
  const Reply reply = hard_model().solve({.most_work = 0.02});
  EXPECT_NE(reply.outcome, Outcome::optimal);
  EXPECT_GT(reply.work, 0);
  // The shortest such ruler is 106 long, and its 12 gaps add up to at least 12.
  EXPECT_GE(reply.bound.value_or(0), 1012);
  EXPECT_LE(reply.bound.value_or(0), 1106);
}

TEST(CpSat, StopsWhenAsked) {
  int asked = 0;
  const Reply reply = hard_model().solve({.should_stop = [&] { return ++asked > 5; }});
  EXPECT_TRUE(reply.outcome == Outcome::unknown || reply.outcome == Outcome::feasible);
}

TEST(Library, NamesTheFileThatIsMissing) { EXPECT_THROW(Library("libnothing.so"), MissingLibrary); }

}  // namespace
}  // namespace batchwright::sat
