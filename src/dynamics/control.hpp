#pragma once

// The optimal control of one batch on its own.

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "dynamics/best_runs.hpp"
#include "dynamics/budget.hpp"
#include "dynamics/path.hpp"

namespace batchwright::dynamics {

inline constexpr Interval kAnyAmount{-HUGE_VAL, HUGE_VAL};

/// What a batch is run for. The lists go by dynamic stage.
struct Aim {
  Prices prices;
  std::vector<Interval> times;
  std::vector<double> time_prices;
  Interval amount = kAnyAmount;
};

struct Optimum {
  Run run;
  double value = 0;            ///< At the aim's prices. Less is better.
  double amount_premium = 0;   ///< What the aim's range of amounts adds to the price of the amount.
  std::vector<double> slopes;  ///< Of the value against each time that the aim fixes; 0 for the others.
};

double value_at(const Prices& prices, const Figures& figures);
/// How large the parts of such a value are.
double gross_at(const Prices& prices, const Figures& sizes);

class Controller {
 public:
  Controller(const Plant& plant, const Product& product, Budget& budget) : model_(plant, product), budget_(budget) {}

  [[nodiscard]] const RecipeModel& model() const { return model_; }
  /// With any times that the stages allow, at no price.
  [[nodiscard]] Aim aim_at(const Prices& prices) const;

  /// The best of several starts; call it before anything else. Nothing if the budget ran out first. Throws InputError
  /// if the model diverges or a limit is out of reach, from every start.
  std::optional<Run> first_run(const Prices& prices, std::vector<std::string>& notes);

  /// A local optimum near the start, with which an integration agrees. Nothing if none was found.
  std::optional<Optimum> improve(Run start, const Aim& aim, bool warm = true);
  /// As `improve`, but it first looks for a run that keeps the limits, and may begin again from the first starts.
  std::optional<Optimum> reach(const Run& start, const Aim& aim);
  /// Adds elements where the controls bend, for as long as that gains more than this share of the gross value.
  Optimum sharpened(Optimum optimum, const Aim& aim, double least_gain);

 private:
  std::optional<Optimum> solve_once(Run run, const Aim& aim, bool sought, bool warm);
  std::optional<Optimum> optimum_from(Run start, const Aim& aim);

  RecipeModel model_;
  Budget& budget_;
  std::vector<Run> starts_;
  std::optional<Run> nearest_;  ///< The run that came nearest to limits which it could not keep.
  double nearest_miss_ = HUGE_VAL;
};

}  // namespace batchwright::dynamics
