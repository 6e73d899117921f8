#pragma once

#include <memory>
#include <optional>
#include <string_view>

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

  /// Its turns get ever longer.
  virtual void begin_turn() {}
  /// About as much work as a step of the general search. `phase` is the share of its turn that is over.
  virtual void step(double phase) = 0;
  /// Goes on from this plan, which makes every batch, as far as the strategy can express it.
  virtual void adopt(const Plan& plan) = 0;
  /// Its best decisions, if it has not given them yet and their value is below `to_beat`.
  virtual std::optional<Plan> proposal(double to_beat) = 0;

  /// How it takes turns with the general search.
  struct Terms {
    double share = 0;              ///< Its part of each round.
    double longest_round = 1e300;  ///< In steps.
    double heat = 1;               ///< With which the general search goes on, as a share of the usual.
    /// Its results are taken only if they are the best so far, and its share halves in a round with none.
    bool on_trial = false;
  };
  [[nodiscard]] virtual Terms terms() const = 0;
};

/// The strategy that suits the structure of the problem; null if none does. `left_out` is as in Search::leave_out.
std::unique_ptr<Strategy> strategy_for(const Problem& problem, const Goal& goal, Dice& dice, int role,
                                       std::string_view left_out = {});

/// The goal is the makespan, with no limits.
bool is_makespan(const Goal& goal);
bool has_pins_deadlines_or_bans(const Problem& problem);
/// Something must pass between one batch and the next on a unit, or ahead of the first.
bool has_gaps(const Problem& problem);
/// The goal is the makespan, all storage is unlimited, and nothing but units and their orders is left to decide.
bool is_stored_makespan(const Problem& problem, const Goal& goal);
/// kNever if the succession is forbidden.
Tick quickest_cleaning(const Problem& problem, Succession pair);

/// Tabu search on the longest path. Null unless all storage is unlimited and the goal is the makespan.
std::unique_ptr<Strategy> tabu_strategy(const Problem& problem, const Goal& goal, Dice& dice);

/// Packing forwards and backwards. Null unless, besides, the plant is a line of pools of equal units with no gaps.
std::unique_ptr<Strategy> pool_strategy(const Problem& problem, const Goal& goal, Dice& dice);

struct Line;

/// Iterated greedy on the vector kernel.
std::unique_ptr<Strategy> line_strategy(const Problem& problem, Line line, Dice& dice, int role);

/// Breeding of tours. Null unless the line's makespan is a sum over neighbouring batches.
std::unique_ptr<Strategy> tour_strategy(const Problem& problem, const Line& line, Dice& dice, int role);

/// Beam search and annealing on a list of batches. Null unless the goal is makespan or tardiness.
std::unique_ptr<Strategy> flow_strategy(const Problem& problem, const Goal& goal, Dice& dice, int role);

}  // namespace batchwright::search
