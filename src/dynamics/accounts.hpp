#pragma once

// A schedule's metrics, limits and objective as variables and rows of a nonlinear program.

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "backends/nonlinear.hpp"
#include "dynamics/operation.hpp"

namespace batchwright::dynamics {

/// Each total is a variable, tied by a row to its parts. The rows' prices are then the market.
class Accounts {
 public:
  /// `bare` are the schedule's metrics on the bare plant. Parts are added to them, or to their changes.
  Accounts(nonlinear::Program& program, const Works& works, Metrics bare);

  void add(const std::string& total, nonlinear::Term part, double factor);
  /// The amount of so many batches of a product that the dynamics size.
  void add_made(std::size_t product, nonlinear::Term amount, int batches);
  /// How the stage's own curves and flows change, for so many tasks, as their time moves from the variable's start. It
  /// may narrow the variable's bounds, to where the curves are convex.
  void add_stage(const Stage& stage, nonlinear::Term time, int tasks);
  /// A metric of time that can move, in place of its value on the bare plant.
  void free_total(const std::string& total) { parts_[total].base = 0; }

  /// Once every part is there: the demands, the limits and the objective. `blocks` is the number of runs.
  void close(std::size_t blocks);

  /// `last` supplies what the program does not say.
  [[nodiscard]] Market market_at(const nonlinear::Solution& solution, Market last) const;

 private:
  struct Total {
    double base = 0;
    std::vector<std::pair<nonlinear::Term, double>> terms;
    std::vector<nonlinear::Program::Call> calls;  ///< Without their rows.
    double called = 0;                            ///< The calls' sum at the start.
    int row = -1;
    nonlinear::Term term;
  };

  [[nodiscard]] double start_of(nonlinear::Term term) const;
  [[nodiscard]] double start_of(const Total& total) const;
  nonlinear::Term settle(Total& total, double size);
  nonlinear::Term metric(const std::string& name);
  nonlinear::Term excess_in(int row, double size, double sign);
  void add_curve(Total& total, const Curve& curve, nonlinear::Term time, int tasks);
  void add_demand(std::size_t product, nonlinear::Term made, double size);
  void take_sizes();

  nonlinear::Program& program_;
  const Works& works_;
  std::map<std::string, Total> parts_;
  std::map<std::size_t, Total> made_;  ///< By product.
  Metrics sizes_;
  double objective_size_ = 1;
  std::vector<std::pair<int, double>> excesses_;  ///< Variables, each with the size of what it eases.
  std::map<std::string, std::unique_ptr<const nonlinear::Formula>> formulas_;
};

}  // namespace batchwright::dynamics
