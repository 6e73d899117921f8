#pragma once

// The native search, as the rest of the program sees it.

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <tuple>

#include "batchwright/reschedule.hpp"
#include "problem/board.hpp"
#include "problem/goal.hpp"
#include "problem/plan.hpp"

namespace batchwright {

/// The schedule that a replanning is to stay close to, and what each change to it costs.
struct Running {
  Plan plan;
  ChangePrices prices;
};

/// Adds up changes to the running schedule, task by task.
struct ChangeCount {
  int moved_starts = 0;
  double moved_time = 0;
  int changed_units = 0;
  int changed_orders = 0;

  void add(double shift, bool other_unit, bool overtakes) {
    moved_starts += shift != 0 ? 1 : 0;
    moved_time += shift < 0 ? -shift : shift;
    changed_units += other_unit ? 1 : 0;
    changed_orders += overtakes ? 1 : 0;
  }
  [[nodiscard]] double price(const ChangePrices& prices) const {
    return prices.moved_start * moved_starts + prices.moved_time * moved_time + prices.changed_unit * changed_units +
           prices.changed_order * changed_orders;
  }
};

/// One thread's search. It is run in slices, so that its thread can do other work in between, and it depends on nothing
/// but its arguments: the same calls give the same plans.
class Search {
 public:
  /// Searches with different `role` numbers (0, 1, ...) follow different strategies. The problem outlives the search.
  Search(const Problem& problem, Goal goal, std::uint64_t seed, int role);
  Search(Search&& other) noexcept;
  ~Search();

  /// Takes about so many steps, or fewer if `board` is interrupted or its bound is met. The first call builds a
  /// schedule, however few the steps. A step is one move tried. Each new best plan that is valid goes to the board.
  void run(std::int64_t steps, Board& board);

  /// Says what share of the run is over, and what share each step from here on adds. A search that is told this cools
  /// so as to be done with the run.
  void pace(double progress, double for_each_step = 0);

  /// Goes on from this plan, which may lack batches or break rules. Its decisions are kept, and its times worked out.
  void adopt(const Plan& plan);

  /// Goes on from the current schedule towards another goal, and forgets its best.
  void aim_at(Goal goal);

  /// Searches as if a kernel did not exist, so that its gain can be measured: tour, line, pool, tabu, list or windows.
  /// Call it before `run`.
  void leave_out(std::string kernel);

  /// Calls `seen` for every valid schedule that the search comes across, limits kept or not. It may call the function
  /// that it is given to get the plan.
  using Observer = std::function<void(const Totals&, const std::function<Plan()>&)>;
  void observe(Observer seen);

  /// The goal's value for the best valid plan so far; infinity while there is none.
  [[nodiscard]] double best_value() const;

  /// Adds the price of changes to the goal, and prefers the smaller change among equals. It outlives the search.
  void stay_close_to(const Running& running);

  /// The best plan so far that has every required batch, even if it breaks a rule.
  /// A plant with a past may have no better.
  struct Attempt {
    Plan plan;
    int clashes = 0;    ///< Forbidden successions and the like.
    double strain = 0;  ///< On the rules that bind batches under way.
    double excess = 0;  ///< Past deadlines, pins, the horizon and the goal's limits.
    double value = 0;   ///< With the price of any change.
    double change = 0;

    [[nodiscard]] bool keeps_rules() const { return clashes == 0 && strain == 0 && excess == 0; }
    /// Less is better. Values that differ by round-off count as equal.
    [[nodiscard]] auto rank() const { return std::tuple(clashes, strain, excess, std::round(value * 1e7), change); }
  };
  [[nodiscard]] std::optional<Attempt> best_attempt() const;

 private:
  class Walk;
  std::unique_ptr<Walk> walk_;
};

/// The same decisions, with no task later than it has reason to be. The result is valid and no worse than `plan`.
Plan tidy(const Problem& problem, const Goal& goal, const Plan& plan);

}  // namespace batchwright
