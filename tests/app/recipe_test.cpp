#include <gmock/gmock.h>

#include "program.hpp"

namespace batchwright {
namespace {

using testing::HasSubstr;

TEST_F(Program, PastBatchesBecomeAStageWhoseConditionsComeBackAsSetPoints) {
  put("past.csv", "time,cost,heat\n1,30,90\n2,20,70\n2,25,99\n3,10,50\n");
  const Outcome made = run("recipe past.csv --unit R -o stage.yaml -o curve.html");
  ASSERT_EQ(made.status, 0) << made.err;
  EXPECT_THAT(made.out, HasSubstr("linear: 40 - 10*t; RMS error 0, worst 0 (used)"));
  EXPECT_THAT(get("curve.html"), HasSubstr("Undominated points"));

  std::string plant = "objective: cost\nhorizon: 2.5\nunits: [R]\nproducts:\n A:\n  batches: 1\n  recipe:\n  ";
  for (const char c : get("stage.yaml")) plant += c == '\n' ? "\n  " : std::string(1, c);
  put("p.yaml", plant);
  const Outcome solved = run("solve p.yaml --threads 1 --set-points set.csv");
  ASSERT_EQ(solved.status, 0) << solved.err;
  EXPECT_THAT(solved.out, HasSubstr("cuts cost by 5"));
  EXPECT_EQ(get("set.csv"), "batch,product,stage,unit,elapsed,instant,set_heat\nA-1,A,1,R,0,0,60\n");

  EXPECT_THAT(run("recipe p.yaml").err, HasSubstr("no stage has `dynamics`"));
  const Outcome exported = run("export p.yaml -o p.lp");
  EXPECT_EQ(exported.status, 2);
  EXPECT_THAT(exported.err, HasSubstr("cannot take a time range"));
}

}  // namespace
}  // namespace batchwright
