#include "report/reasons.hpp"

#include <gmock/gmock.h>

#include "by_hand.hpp"

namespace batchwright::report {
namespace {

using namespace by_hand;

/// Of the latest order.
std::string reason(const Plant& plant, const Result& result) {
  const Site site(plant, last_end(result.schedule));
  const Timeline timeline(site, result.schedule);
  return reasons_for(timeline, {timeline.late_deliveries().at(0)}).at(0);
}

std::string reason(const std::string& yaml, std::vector<Batch> batches, std::vector<Cleaning> cleanings = {}) {
  const Plant read = plant(yaml);
  return reason(read, checked(read, std::move(batches), std::move(cleanings)));
}

const std::string kOneStage = "products: {A: {recipe: [{units: {U: 2}}]}}\n";
const std::string kDueAtTwo = "orders: [{id: X, product: A, due: 2}]\n";
const std::string kDayShift = R"(
start: 2026-03-02 08:00
calendars: {day: {open: [{days: [Mon, Tue], from: "08:00", to: "16:00"}]}}
)";

TEST(Reasons, NameTheUnitAndTheBatchesOnIt) {
  EXPECT_EQ(reason("units: [U]\n" + kOneStage +
                       "orders: [{id: P, product: A}, {id: Q, product: A}, {id: X, product: A, due: 3}]",
                   {ordered("P", "A", {task("U", 0, 2)}), ordered("Q", "A", {task("U", 2, 4)}),
                    ordered("X", "A", {task("U", 4, 6)})}),
            "It lost 4 h to U (busy with P-1 and Q-1).");
}

TEST(Reasons, CountNothingFromBeforeTheRelease) {
  // P runs from 0 to 2, but X could not have started before 1.5 anyway.
  EXPECT_EQ(
      reason("units: [U]\n" + kOneStage + "orders: [{id: P, product: A}, {id: X, product: A, release: 1.5, due: 3.5}]",
             {ordered("P", "A", {task("U", 0, 2)}), ordered("X", "A", {task("U", 2, 4)})}),
      "It lost 0.5 h to U (busy with P-1).");
}

TEST(Reasons, LookPastAnIdleUnitToTheOneThatBinds) {
  // U is free from 1, but with zero wait X may start only at 5, to meet V at 6.
  EXPECT_EQ(reason(R"(
storage: zero_wait
units: [U, V]
products: {A: {recipe: [{units: {U: 1}}, {units: {V: 5}}]}}
orders: [{id: P, product: A}, {id: X, product: A, due: 6}])",
                   {ordered("P", "A", {task("U", 0, 1), task("V", 1, 6)}),
                    ordered("X", "A", {task("U", 5, 6), task("V", 6, 11)})}),
            "It lost 5 h to V (busy with P-1).");
}

TEST(Reasons, LookPastABlockedUnitToTheOneThatBlocksIt) {
  // X needs U alone. Q is done there at 2, and blocks it until P leaves V at 9.
  EXPECT_EQ(reason(R"(
storage: none
units: [U, V]
products: {A: {recipe: [{units: {U: 1}}, {units: {V: 8}}]}, B: {recipe: [{units: {U: 1}}]}}
orders: [{id: P, product: A}, {id: Q, product: A}, {id: X, product: B, due: 2}])",
                   {ordered("P", "A", {task("U", 0, 1), task("V", 1, 9)}),
                    ordered("Q", "A", {task("U", 1, 2, 7), task("V", 9, 17)}), ordered("X", "B", {task("U", 9, 10)})}),
            "It lost 8 h to V (busy with P-1).");
}

TEST(Reasons, NameCleaningAndTheCrewThatItWaitsFor) {
  // X waits 8 h: 1 for P, 3 while the crew cleans V, and 4 for its own unit's cleaning.
  EXPECT_EQ(reason(R"(
units: {U: {}, V: {last_product: A}}
resources: {crew: {capacity: 1}}
products: {A: {recipe: [{units: {U: 1}}]}, B: {recipe: [{units: {U: 1, V: 1}}]}}
changeovers: [{time: 4, needs: {crew: 1}}]
orders: [{id: P, product: A}, {id: Q, product: B}, {id: X, product: B, due: 2}])",
                   {ordered("P", "A", {task("U", 0, 1)}), ordered("Q", "B", {task("V", 4, 5)}),
                    ordered("X", "B", {task("U", 8, 9)})},
                   {{"V", "A", "B", {}, 0, 4}, {"U", "A", "B", {}, 4, 8}}),
            "It lost 4 h to cleaning of U, 3 h to crew (in use elsewhere), and 1 h to U (busy with P-1).");
}

TEST(Reasons, NameClosedHours) {
  // Released at 15:00 with 2 h of work, it cannot finish by 16:00, and starts at 08:00 the next day.
  EXPECT_EQ(reason(kDayShift + "units: {U: {calendar: day}}\n" + kOneStage +
                       "orders: [{id: X, product: A, release: 7, due: 10}]",
                   {ordered("X", "A", {task("U", 24, 26)})}),
            "It lost 17 h to closed hours on U.");
}

TEST(Reasons, NameAPause) {
  EXPECT_EQ(reason(kDayShift + R"(
units: {U: {calendar: day}}
products: {A: {recipe: [{units: {U: 10}, pausable: true}]}}
orders: [{id: X, product: A, due: 12}])",
                   {ordered("X", "A", {task("U", 0, 26)})}),
            "It lost 16 h to closed hours on U.");
}

TEST(Reasons, NameACrewThatIsOffShift) {
  EXPECT_EQ(reason(kDayShift + R"(
units: [U]
resources: {operator: {capacity: [{calendar: day, amount: 1}]}}
products: {A: {recipe: [{units: {U: 2}, needs: {operator: 1}}]}}
orders: [{id: X, product: A, release: 9, due: 12}])",
                   {ordered("X", "A", {task("U", 24, 26)})}),
            "It lost 15 h to operator (off shift).");
}

TEST(Reasons, NameTheHoursInWhichAStageMayStart) {
  EXPECT_EQ(reason(kDayShift + R"(
units: [U]
products: {A: {recipe: [{units: {U: 2}, start_in: day}]}}
orders: [{id: X, product: A, release: 9, due: 12}])",
                   {ordered("X", "A", {task("U", 24, 26)})}),
            "It lost 15 h to the hours in which X-1 may start on U.");
}

TEST(Reasons, NameDowntime) {
  EXPECT_EQ(
      reason("units: {U: {downtime: [[1, 5]]}}\n" + kOneStage + kDueAtTwo, {ordered("X", "A", {task("U", 5, 7)})}),
      "It lost 5 h to downtime of U.");
}

TEST(Reasons, NameAPin) {
  EXPECT_EQ(reason("units: [U]\npins: [{batch: X-1, stage: 1, start: 3}]\n" + kOneStage + kDueAtTwo,
                   {ordered("X", "A", {task("U", 3, 5)})}),
            "It lost 3 h to the pin of X-1 on U.");
}

TEST(Reasons, NameTheReleaseOfAnOrderThatGoesFirst) {
  EXPECT_EQ(
      reason("units: [U]\n" + kOneStage + "orders: [{id: P, product: A, release: 5}, {id: X, product: A, due: 2}]",
             {ordered("P", "A", {task("U", 5, 7)}), ordered("X", "A", {task("U", 7, 9)})}),
      "It lost 5 h to the release of P at 5 h, which goes first, and 2 h to U (busy with P-1).");
}

TEST(Reasons, DoNotBlameWhatRanBeforeAReleaseThatBinds) {
  // Q is done at 2, and without it P would still start at 5.
  EXPECT_THAT(reason("units: [U]\n" + kOneStage +
                         "orders: [{id: Q, product: A}, {id: P, product: A, release: 5}, {id: X, product: A, due: 2}]",
                     {ordered("Q", "A", {task("U", 0, 2)}), ordered("P", "A", {task("U", 5, 7)}),
                      ordered("X", "A", {task("U", 7, 9)})}),
              testing::EndsWith("and 2 h to U (busy with P-1)."));
}

TEST(Reasons, NameASlowerUnit) {
  EXPECT_EQ(reason("units: [U, V]\nproducts: {A: {recipe: [{units: {U: 2, V: 5}}]}}\n" + kDueAtTwo,
                   {ordered("X", "A", {task("V", 0, 5)})}),
            "It lost 3 h to running on slower units.");
}

TEST(Reasons, NameAnOverrunAndTheReplanning) {
  Plant running = plant("units: [U]\n" + kOneStage + kDueAtTwo);
  running.progress = Progress{.now = 1, .batches = {{"X-1", "A", "X", {{1, {"U", 0, 6}}}}}};
  EXPECT_EQ(reason(running, checked(running, {ordered("X", "A", {task("U", 0, 6)})})),
            "It lost 4 h to its own overrun.");
  running.progress = Progress{.now = 3};
  EXPECT_EQ(reason(running, checked(running, {ordered("X", "A", {task("U", 3, 5)})})),
            "It is already due by the replanning at 3 h.");
}

TEST(Reasons, CountNothingFromBeforeTheReplanningForABatchNotYetStarted) {
  // X came in at 10. The downtime began at 1, but only its last hour held X up.
  Plant running = plant("units: {U: {downtime: [[1, 11]]}}\n" + kOneStage + "orders: [{id: X, product: A, due: 12}]");
  running.progress = Progress{.now = 10};
  EXPECT_EQ(reason(running, checked(running, {ordered("X", "A", {task("U", 11, 13)})})),
            "It lost 1 h to downtime of U.");
}

TEST(Reasons, SayWhenThereWasNeverTimeEnough) {
  EXPECT_EQ(reason("units: [U]\n" + kOneStage + "orders: [{id: X, product: A, due: 1.5}]",
                   {ordered("X", "A", {task("U", 0, 2)})}),
            "Its recipe takes at least 2 h, but it is due after only 1.5 h.");
  EXPECT_EQ(reason("units: [U]\n" + kOneStage + "orders: [{id: X, product: A, release: 4, due: 5}]",
                   {ordered("X", "A", {task("U", 4, 6)})}),
            "Its recipe takes at least 2 h, but its release at 4 h leaves only 1 h.");
}

TEST(Reasons, BlameNothingForAGapWithoutACause) {
  EXPECT_EQ(reason("units: [U]\n" + kOneStage + kDueAtTwo, {ordered("X", "A", {task("U", 3, 5)})}),
            "It lost 3 h to a gap that no single rule explains.");
}

TEST(Reasons, SayAtLeastWhenTheChainIsTooLongToFollow) {
  const auto [queue, result] = queue_of(2500);
  EXPECT_EQ(reason(queue, result), "It lost at least 1999 h to U (busy with O2496-1, O2497-1, O2498-1 and 1996 more).");
}

}  // namespace
}  // namespace batchwright::report
