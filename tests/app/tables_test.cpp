#include <gmock/gmock.h>

#include "program.hpp"

namespace batchwright {
namespace {

using testing::HasSubstr;

TEST_F(Program, APlannerGetsFromInitToACheckedPlanWithoutYaml) {
  ASSERT_EQ(run("init plant.xlsx").status, 0);
  EXPECT_THAT(run("init -o plant.xlsx").err, HasSubstr("this file is there already"));
  put("week.csv", "Order no;Item;Qty;Due date\n77;red;2,5;03.03.2026\n");
  const Outcome solved =
      run("solve plant.xlsx --orders week.csv -o plan.xlsx -o plan.csv --engine search --work-limit 20");
  ASSERT_EQ(solved.status, 0) << solved.err;
  EXPECT_THAT(get("plan.csv"), HasSubstr("77-1,red,77"));
  EXPECT_EQ(run("check plant.xlsx plan.xlsx --orders week.csv").status, 0);
  EXPECT_EQ(run("check plant.xlsx plan.xlsx").status, 1);
  EXPECT_THAT(run("solve plant.xlsx --orders week.csv -o week.csv").err, HasSubstr("this is an input"));
}

TEST_F(Program, ConvertGoesThroughEveryForm) {
  for (const char* line :
       {"init", "convert plant.yaml -o a.json -o a.xlsx", "convert a.xlsx -o tables/", "convert tables -o b.json"}) {
    ASSERT_EQ(run(line).status, 0) << line;
  }
  EXPECT_EQ(get("a.json"), get("b.json"));
  EXPECT_THAT(run("convert plant.yaml -o tables/").err, HasSubstr("not an empty folder"));
  EXPECT_THAT(run("solve tables -o tables/orders.csv").err, HasSubstr("the CSV files of this folder are an input"));
}

}  // namespace
}  // namespace batchwright
