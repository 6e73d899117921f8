#pragma once

#include <gtest/gtest.h>

#include <string>

#include "batchwright/files.hpp"
#include "network/events/events.hpp"

namespace batchwright::network {

/// A plant, with all that the engine needs to work on it. The board checks every schedule.
struct Trial {
  explicit Trial(Plant given, std::vector<MetricLimit> limits = {})
      : plant(std::move(given)),
        network(compile(plant)),
        goal(plant.objective, std::move(limits)),
        board(plant, goal) {}
  explicit Trial(const std::string& text, std::vector<MetricLimit> limits = {})
      : Trial(parse_plant("format: 1\n" + text), std::move(limits)) {}

  Plant plant;
  Network network;
  Goal goal;
  Board board;
  Job job{.network = network, .goal = goal, .board = board, .work = 20'000};

  /// In the objective's own sign.
  [[nodiscard]] double value() const { return goal.sign() * board.value(); }
  [[nodiscard]] const Schedule& schedule() const { return *board.best(); }

  /// The search ends as soon as it has the value, so one that is too good fails as well.
  void expect_best(double expected, double within = 1e-5) {
    board.raise_bound(goal.sign() * expected + within / 2);
    solve_by_events(job);
    EXPECT_NEAR(value(), expected, within);
    EXPECT_EQ(board.last_fault(), "");
  }
};

}  // namespace batchwright::network
