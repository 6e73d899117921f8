#pragma once

// What all the steps of one run share: the plant, what is wanted of it, and each product's optimal control.

#include <cmath>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dynamics/control.hpp"
#include "dynamics/curves.hpp"

namespace batchwright::dynamics {

struct Purpose {
  std::string objective;
  std::vector<MetricLimit> limits;

  /// From the objective to a value of which less is better, and back.
  [[nodiscard]] double sign() const;
  /// Whether the objective or a limit is one of these.
  [[nodiscard]] bool involves(std::initializer_list<std::string_view> metrics) const;
  [[nodiscard]] bool counts_revenue() const { return involves({"profit", "profitability"}); }
  [[nodiscard]] bool counts_cost() const { return counts_revenue() || involves({"cost"}); }
  [[nodiscard]] bool counts_amount() const { return involves({"amount", "productivity", "relative_impact"}); }
  /// The figure that the objective adds up over the batches, in which a price on the amount can be expressed. Null if
  /// there is none, as with the makespan.
  [[nodiscard]] double Prices::*currency() const;
};

/// Throws InputError for an objective or a limit that `solve` does not take.
void require_known(const Plant& plant, const Purpose& purpose);

/// How much of a product may be made.
struct Quota {
  int fewest = 0;  ///< Batches.
  int most = 0;
  Interval amount{0, HUGE_VAL};   ///< In all. Its minimum is 0 if missing it would not matter to the purpose.
  std::optional<double> penalty;  ///< With this, the minimum may be missed.
};

/// A product with dynamics.
struct Maker {
  Maker(const Plant& plant, const Product& product, Budget& budget) : controller(plant, product, budget) {}

  [[nodiscard]] const RecipeModel& model() const { return controller.model(); }
  /// The largest batch that was found, and its amount.
  const Run& largest();
  double most_amount() { return figures_of(model(), largest()).amount; }
  /// Whether a batch can be as large. The largest is sought only if the first run does not settle it.
  bool can_make(double amount) { return amount <= figures_of(model(), first).amount || amount <= most_amount(); }

  Controller controller;
  CurveBook book{controller};
  Run first;

 private:
  std::optional<Run> largest_;
};

/// What the objective gains or loses with one more of each total: the multipliers of the last schedule's program.
struct Market {
  double amount = 0;
  double revenue = 0;
  double cost = 0;
  double impact = 0;
  std::vector<double> premiums;                  ///< By product: what its demand adds to the price of its amount.
  std::vector<std::vector<double>> time_prices;  ///< By product and dynamic stage.

  /// Without the premium.
  [[nodiscard]] Prices prices_for(const Product& product) const {
    return {amount + revenue * product.price, cost, impact};
  }
};

struct Works {
  /// Finds each product's first run. Throws InputError for a model that diverges or a limit that is out of reach.
  Works(const Plant& whole, Purpose wanted, Budget& allowed);

  [[nodiscard]] std::size_t product_named(const std::string& name) const;
  /// Whether the dynamics give its batches their amounts.
  [[nodiscard]] bool is_sized(std::size_t product) const { return makers[product] && makers[product]->model().sizing; }

  const Plant& plant;
  Purpose purpose;
  Budget& budget;
  std::vector<Quota> quotas;                   ///< By product.
  std::vector<std::unique_ptr<Maker>> makers;  ///< By product. Null if it has no dynamics, or is never made.
  Market first_market;                         ///< From the objective alone, with time to spare.
  bool ready = true;                           ///< False if the budget ran out before each product had a run.
  std::vector<std::string> notes;
};

}  // namespace batchwright::dynamics
