#include "network/list/list.hpp"

#include "network/relaxation.hpp"
#include "plants.hpp"

namespace batchwright::network {
namespace {

/// The metrics of what the list alone finds.
Metrics by_list(const std::string& text) {
  const Plant plant = plant_from(text);
  const Network network = compile(plant);
  const Goal goal(plant.objective, {});
  Board board(plant, goal);
  Job job{.network = network, .goal = goal, .board = board, .work = 300};
  bound_by_totals(job, Span::horizon);
  list::schedule_by_list(job);
  return board.best() ? board.best()->metrics : Metrics{};
}

TEST(List, HasBatchesArriveAsTheyAreTaken) {
  // The store takes one of the two batches that each pack needs, so packs start at 2, 5 and 8.
  EXPECT_EQ(by_list("horizon: 11\n" + mix_and_pack("storage: 10", "demand: {min: 60}"))["makespan"], 11);
}

TEST(List, FillsTheHorizonForProfit) {
  // The totals promise three packs, though the third could not end before 11.
  EXPECT_GE(by_list("objective: profit\nhorizon: 10\n" + mix_and_pack(""))["profit"], 40);
}

TEST(List, ServesTheDearOrderFirst) {
  // Batches end at 2 and at 4, and the cheap order pays for 2 hours.
  EXPECT_EQ(by_list(R"(objective: cost
horizon: 9
units: [U]
materials:
  P: {orders: [{id: cheap, due: 2, amount: 10, lateness_price: 1}, {id: dear, due: 2, amount: 10, lateness_price: 5}]}
tasks: {a: {makes: {P: 1}, units: {U: {size: {max: 10}, time: 2}}}})")["cost"],
            2);
}

}  // namespace
}  // namespace batchwright::network
