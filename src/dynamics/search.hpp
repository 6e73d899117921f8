#pragma once

// The loop between the scheduler and optimal control. docs/dynamics.md gives the method.

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "dynamics/stance.hpp"
#include "search/dice.hpp"

namespace batchwright::dynamics {

class Search {
 public:
  explicit Search(Works& works) : works_(works) {}

  /// A schedule that keeps the plant's rules: its sequence is given its best times and profiles.
  void take_sequence(const Schedule& schedule);
  /// Any schedule: the scheduler begins from it, as far as it can.
  void take_hint(const Schedule& schedule) { hint_ = without_profiles(schedule); }

  /// The first round, which ends with a schedule unless the plant makes that hard.
  void begin();
  /// More rounds, each with more effort, until they cease to gain or the budget is spent.
  void go_on();
  /// Gives each batch a run of its own, and the controls more points.
  void polish();

  /// It may miss a demand or a limit, if nothing better was found.
  [[nodiscard]] const std::optional<Operation>& best() const { return best_; }

 private:
  struct Trial {
    int round = -1;
    double estimate = 0;
    bool priced = false;  ///< At the prices of a schedule, not the first ones.
  };

  [[nodiscard]] std::int64_t steps() const;
  std::optional<Schedule> sequence_for(const std::vector<Stance>& stances, const Operation* basis);
  std::optional<Schedule> scheduled(const Plant& plant, SolveOptions options, std::int64_t most_steps);
  [[nodiscard]] SolveOptions options_from(const Operation* basis) const;
  [[nodiscard]] double estimate_of(const Schedule& sequence) const;
  [[nodiscard]] bool is_priced() const;
  std::optional<Operation> operated(const Schedule& sequence, const Runs& starts, const Market& market);
  void try_fixed_recipes(const Counts& counts);
  bool try_counts(Counts counts, std::optional<Operation> basis);
  bool try_if_promising(const Counts& counts);
  void descend();
  bool try_variation(int number);
  void vary();
  bool offer(const Operation& operation);
  void keep_if_best(const Operation& operation);

  Works& works_;
  int round_ = 0;
  int variations_ = 0;
  search::Dice dice_{0};
  std::optional<Schedule> hint_;
  std::optional<Operation> current_;  ///< The best before any polish, so that rivals meet it on equal terms.
  std::optional<Operation> best_;

  std::map<Counts, Trial> trials_;
  std::set<std::string> operated_;  ///< Sequences, with their times roughly.
};

}  // namespace batchwright::dynamics
