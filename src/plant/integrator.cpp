#include "plant/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchwright {
namespace {

constexpr double kRelativeError = 1e-9;
/// A state that has fallen far is held to this share of its peak, and one that is still 0 to `kLeastError`.
constexpr double kShareOfPeak = 1e-3;
constexpr double kLeastError = 1e-14;
constexpr int kLowestOrder = 3;
constexpr int kHighestOrder = 8;
/// Steps grow only as far as keeps the order near this.
constexpr int kUsualOrder = 6;

bool is_finite(double value) { return std::isfinite(value); }

}  // namespace

Integrator::Integrator(Rates rates, std::vector<double> initial, std::int64_t most_evaluations)
    : rates_of_(std::move(rates)),
      evaluations_left_(most_evaluations),
      size_(initial.size()),
      states_(std::move(initial)),
      peaks_(size_),
      rates_(size_),
      scratch_(size_),
      jacobian_(size_ * size_),
      factors_(size_ * size_),
      pivots_(size_),
      tableau_(kHighestOrder, std::vector<double>(size_)),
      next_length_(HUGE_VAL) {}

/// A state that runs out may end a rounding error below 0, where its root has no value. It then counts as 0.
void Integrator::evaluate(double time, std::span<const double> states, std::vector<double>& rates) {
  --evaluations_left_;
  rates_of_(time, states, rates);
  if (std::ranges::all_of(rates, is_finite)) return;
  std::vector<double> lifted(states.begin(), states.end());
  for (std::size_t i = 0; i < size_; ++i) {
    if (lifted[i] < 0 && lifted[i] >= -kRelativeError * peaks_[i] - kLeastError) lifted[i] = 0;
  }
  rates_of_(time, lifted, rates);
  const auto lacking = std::ranges::find_if_not(rates, is_finite);
  if (lacking != rates.end() && std::ranges::all_of(lifted, is_finite)) culprit_ = lacking - rates.begin();
}

void Integrator::linearise(double time, double length) {
  for (std::size_t column = 0; column < size_; ++column) {
    const double kept = states_[column];
    const double size = std::max({std::abs(kept), 1e-6 * peaks_[column], 1e-6 * length * std::abs(rates_[column])});
    states_[column] += 1e-7 * (size > 0 ? size : 1e-6);
    const double shift = states_[column] - kept;
    evaluate(time, states_, scratch_);
    states_[column] = kept;
    for (std::size_t row = 0; row < size_; ++row) {
      const double slope = (scratch_[row] - rates_[row]) / shift;
      jacobian_[row * size_ + column] = std::isfinite(slope) ? slope : 0;
    }
  }
}

/// LU of (I - substep * Jacobian), with partial pivoting. A singular matrix gives infinities, and so a shorter step.
void Integrator::factorise(double substep) {
  for (std::size_t i = 0; i < factors_.size(); ++i) factors_[i] = -substep * jacobian_[i];
  for (std::size_t i = 0; i < size_; ++i) factors_[i * size_ + i] += 1;
  for (std::size_t k = 0; k < size_; ++k) {
    std::size_t pivot = k;
    for (std::size_t row = k + 1; row < size_; ++row) {
      if (std::abs(factors_[row * size_ + k]) > std::abs(factors_[pivot * size_ + k])) pivot = row;
    }
    pivots_[k] = pivot;
    double* top = &factors_[k * size_];
    if (pivot != k) std::swap_ranges(top, top + size_, &factors_[pivot * size_]);
    for (std::size_t row = k + 1; row < size_; ++row) {
      double* below = &factors_[row * size_];
      if (below[k] == 0) continue;
      below[k] /= top[k];
      for (std::size_t column = k + 1; column < size_; ++column) below[column] -= below[k] * top[column];
    }
  }
}

void Integrator::solve(std::vector<double>& right) const {
  for (std::size_t row = 0; row < size_; ++row) std::swap(right[row], right[pivots_[row]]);
  for (std::size_t row = 0; row < size_; ++row) {
    for (std::size_t column = 0; column < row; ++column) right[row] -= factors_[row * size_ + column] * right[column];
  }
  for (std::size_t row = size_; row-- > 0;) {
    for (std::size_t column = row + 1; column < size_; ++column) {
      right[row] -= factors_[row * size_ + column] * right[column];
    }
    right[row] /= factors_[row * size_ + row];
  }
}

void Integrator::euler_steps(double time, double length, int count, std::vector<double>& result) {
  const double substep = length / count;
  factorise(substep);
  result = states_;
  for (int done = 1; done <= count; ++done) {
    evaluate(time + done * substep, result, scratch_);
    solve(scratch_);
    for (std::size_t i = 0; i < size_; ++i) result[i] += substep * scratch_[i];
  }
}

/// In units of the tolerance; infinite if a state is not finite.
double Integrator::error_between(const std::vector<double>& better, const std::vector<double>& worse) {
  double worst = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const double size = std::max({std::abs(states_[i]), std::abs(better[i]), kShareOfPeak * peaks_[i]});
    const double error = std::abs(better[i] - worse[i]) / (kRelativeError * size + kLeastError);
    if (error <= worst) continue;
    if (!std::isfinite(error)) return HUGE_VAL;
    culprit_ = i;
    worst = error;
  }
  return worst;
}

/// Aitken-Neville over 1, 2, 3, ... substeps. The best estimate so far is the tableau's first row.
bool Integrator::attempt(double time, double length) {
  double error = HUGE_VAL;
  for (int order = 1; order <= kHighestOrder; ++order) {
    euler_steps(time, length, order, tableau_[order - 1]);
    for (int row = order - 1; row > 0; --row) {
      const double weight = static_cast<double>(row) / (order - row);
      std::vector<double>& older = tableau_[row - 1];
      for (std::size_t i = 0; i < size_; ++i) older[i] = tableau_[row][i] + weight * (tableau_[row][i] - older[i]);
    }
    if (order < kLowestOrder) continue;
    const double last_error = std::exchange(error, error_between(tableau_[0], tableau_[1]));
    if (error <= 1) {
      // A step that lands where the rates have no value went too far.
      evaluate(time + length, tableau_[0], scratch_);
      if (!std::ranges::all_of(scratch_, is_finite)) break;
      next_length_ = length * (order < kUsualOrder     ? 2.5
                               : order == kUsualOrder  ? 1.4
                               : order < kHighestOrder ? 1
                                                       : 0.7);
      return true;
    }
    if (error >= last_error) break;
  }
  next_length_ = length * 0.3;
  return false;
}

Integrator::Outcome Integrator::step(double& time, double until, double longest) {
  for (std::size_t i = 0; i < size_; ++i) peaks_[i] = std::max(peaks_[i], std::abs(states_[i]));
  evaluate(time, states_, rates_);
  if (!std::ranges::all_of(rates_, is_finite)) return Outcome::no_rate;
  const double left = until - time;
  linearise(time, std::min({next_length_, longest, left}));
  while (evaluations_left_ > 0) {
    const double wanted = std::min(next_length_, longest);
    const bool last = wanted * 1.01 >= left;
    const double length = last ? left : wanted;
    if (!last && length <= 1e-15 * std::max(time, 1e-9 * until)) return Outcome::stalled;
    if (!attempt(time, length)) continue;
    if (last) next_length_ = std::max(next_length_, wanted);
    states_ = tableau_[0];
    time = last ? until : time + length;
    return Outcome::stepped;
  }
  return Outcome::exhausted;
}

}  // namespace batchwright
