#pragma once

#include <memory>
#include <optional>

#include "problem/goal.hpp"
#include "search/dice.hpp"

namespace batchwright::search {

/// A search for one kind of plant, far faster there than the general one. It proposes decisions; the general search
/// times and scores them, so a strategy need not know every rule to be safe.
class Strategy {
 public:
  Strategy() = default;
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  /// About as much work as a step of the general search.
  virtual void step() = 0;
  /// Goes on from this plan, which makes every batch, as far as the strategy can express it.
  virtual void adopt(const Plan& plan) = 0;
  /// Its best decisions, if they are new since the last call and their value is below `to_beat`.
  virtual std::optional<Plan> proposal(double to_beat) = 0;
  /// How much work the general search is to do for each of this one's steps; 0 if it has nothing to add.
  [[nodiscard]] virtual double general_share() const = 0;
};

/// The goal is the makespan, with no limits.
bool is_makespan(const Goal& goal);
bool has_pins_deadlines_or_bans(const Problem& problem);
/// kNever if the succession is forbidden.
Tick quickest_cleaning(const Problem& problem, Succession pair);

/// Tabu search on the longest path. Null unless all storage is unlimited and the goal is the makespan.
std::unique_ptr<Strategy> tabu_strategy(const Problem& problem, const Goal& goal, Dice& dice);

/// Iterated greedy on the vector kernel. Null unless the problem is a line and the goal its makespan.
std::unique_ptr<Strategy> line_strategy(const Problem& problem, const Goal& goal, Dice& dice, int role);

/// Annealing on a list of batches. Null unless all batches flow one way and the goal is makespan or tardiness.
std::unique_ptr<Strategy> flow_strategy(const Problem& problem, const Goal& goal, Dice& dice, int role);

}  // namespace batchwright::search
