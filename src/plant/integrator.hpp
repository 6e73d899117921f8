#pragma once

// Ordinary differential equations, stiff or not, by extrapolating the linearly implicit Euler method (Deuflhard 1985).
// Its order does not rest on an exact Jacobian, which a rate such as sqrt(x) lacks at 0.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace batchwright {

class Integrator {
 public:
  using Rates = std::function<void(double time, std::span<const double> states, std::span<double> rates)>;
  enum class Outcome { stepped, no_rate, stalled, exhausted };

  /// `most_evaluations` of the rates is the budget for all steps together.
  Integrator(Rates rates, std::vector<double> initial, std::int64_t most_evaluations);

  /// Takes one step from `time` towards `until`, no longer than `longest`. The rates must be smooth up to `until`.
  Outcome step(double& time, double until, double longest);

  [[nodiscard]] const std::vector<double>& states() const { return states_; }
  /// After a failure: the state that has no rate, or whose error is the worst.
  [[nodiscard]] std::size_t culprit() const { return culprit_; }

 private:
  void evaluate(double time, std::span<const double> states, std::vector<double>& rates);
  void linearise(double time, double length);
  void factorise(double substep);
  void solve(std::vector<double>& right) const;
  void euler_steps(double time, double length, int count, std::vector<double>& result);
  double error_between(const std::vector<double>& better, const std::vector<double>& worse);
  bool attempt(double time, double length);

  Rates rates_of_;
  std::int64_t evaluations_left_;
  std::size_t size_;
  std::vector<double> states_;
  std::vector<double> peaks_;  ///< The largest size of each state so far, to which its error is held.
  std::vector<double> rates_;
  std::vector<double> scratch_;
  std::vector<double> jacobian_;
  std::vector<double> factors_;
  std::vector<std::size_t> pivots_;
  std::vector<std::vector<double>> tableau_;
  double next_length_;
  std::size_t culprit_ = 0;
};

}  // namespace batchwright
