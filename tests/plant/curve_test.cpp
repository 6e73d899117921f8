#include "plant/curve.hpp"

#include <gtest/gtest.h>

#include <array>

#include "plant/calendar.hpp"
#include "plant/expression.hpp"
#include "plant/spelling.hpp"

namespace batchwright {
namespace {

double value_of(const std::string& text, double t = 0) { return evaluate(text, t); }

std::string fault_in(const std::string& text) {
  try {
    value_of(text);
  } catch (const ExpressionError& error) {
    return error.what();
  }
  return "none";
}

TEST(Expression, FollowsTheUsualPrecedence) {
  EXPECT_EQ(value_of("1 + 2*t - 6/t", 3), 5);
  EXPECT_EQ(value_of("10 - 3 - 2"), 5);
  EXPECT_EQ(value_of("24/4/2"), 3);
  EXPECT_EQ(value_of("(1 + 2) * t", 2), 6);
  EXPECT_EQ(value_of("-t^2", 3), -9);
  EXPECT_EQ(value_of("2^3^2"), 512);
  EXPECT_EQ(value_of("2**-1 * 3"), 1.5);
  EXPECT_EQ(value_of("1.5e2 + .5"), 150.5);
  EXPECT_DOUBLE_EQ(value_of("log(exp(t)) + sqrt(16)", 2), 6);
}

TEST(Expression, TakesAnyNames) {
  const std::array<std::string_view, 2> names{"k1", "x_A"};
  EXPECT_EQ(Expression("k1 - x_A", names).value(std::array{5.0, 3.0}), 2);
}

TEST(Expression, PointsAtTheColumnOfAFault) {
  EXPECT_EQ(fault_in("2 * x"), "unknown name 'x' at column 5");
  EXPECT_EQ(fault_in("2 t"), "expected one of + - * / ^ at column 3");
  EXPECT_EQ(fault_in("(1 + 2"), "expected ')' at column 7");
  EXPECT_EQ(fault_in("1 + 2)"), "a ')' with no '(' at column 6");
  EXPECT_EQ(fault_in("1 +"), "expected a number, a name or '(' at column 4");
  EXPECT_EQ(fault_in("exp 2"), "expected '(' at column 5");
  EXPECT_EQ(fault_in("1e999"), "a number that cannot be read at column 1");
}

TEST(Expression, IsLimitedInDepthAndLength) {
  EXPECT_EQ(fault_in(std::string(900, '(')), "more than 50 levels of nesting at column 51");
  EXPECT_EQ(fault_in(std::string(900, '-') + "1"), "more than 50 levels of nesting at column 51");
  EXPECT_EQ(fault_in(std::string(2001, '1')), "it is longer than 2000 characters");
}

TEST(Curve, ATableIsLinearWithinAndLevelBeyond) {
  const Curve table = std::vector<std::pair<double, double>>{{1, 10}, {3, 20}, {4, 0}};
  for (const auto& [t, value] : {std::pair{0.0, 10}, {1, 10}, {2, 15}, {3, 20}, {3.5, 10}, {4, 0}, {9, 0}}) {
    EXPECT_EQ(evaluate(table, t), value) << t;
  }
}

TEST(Calendar, ANightShiftFromTheDayBeforeIsOpenAtTheStart) {
  using namespace std::chrono;
  const Plant plant{.start = local_days{2026y / March / 2} + 4h};  // A Monday.
  const Shift sunday_and_monday{{true, false, false, false, false, false, true}, 22h, 6h};
  // Sunday's shift ends at 06:00, which is 2. Monday's runs from 18 to 26, less the closure.
  EXPECT_EQ(open_stretches(plant, {"nights", std::vector{sunday_and_monday}, {{20, 21}}}, 100),
            (std::vector<Interval>{{0, 2}, {18, 20}, {21, 26}}));
}

TEST(Spelling, SuggestsOnlyWhatIsNear) {
  const std::array<std::string_view, 3> known{"load", "unload", "max_wait"};
  EXPECT_EQ(nearest_word("laod", known), "load");
  EXPECT_EQ(nearest_word("MaxWait", known), "max_wait");
  EXPECT_EQ(nearest_word("colour", known), std::nullopt);
  EXPECT_EQ(suggestion("colour", known), "Choose from load, unload, max_wait.");
}

}  // namespace
}  // namespace batchwright
