#pragma once

#include <vector>

#include "problem/plan.hpp"
#include "search/layout.hpp"

namespace batchwright::search {

/// What a tick of a vessel's time, and each kind of burden, is worth when a cleaning or a unit is chosen.
struct Prices {
  double tick = 1;
  Burden burden;
  bool burdens_matter = false;

  [[nodiscard]] double of(const Burden& load) const {
    double sum = 0;
    for (int entry = 0; burdens_matter && entry < Burden::kSize; ++entry) sum += burden[entry] * load[entry];
    return sum;
  }
};

struct CleaningChoice {
  int option = kNone;
  bool clashes = false;
};

/// A schedule as decisions: which batches are made, each visit's vessel and place on it, each cleaning's method.
/// Change it, then `settle` it, then have Timing work out the times. It is a plain value: copy it to keep it.
class Draft {
 public:
  Draft(const Layout& layout, const Prices& prices);

  Visit& operator[](int visit) { return visits_[visit]; }
  const Visit& operator[](int visit) const { return visits_[visit]; }
  [[nodiscard]] const Layout& layout() const { return *layout_; }
  [[nodiscard]] bool has(int batch) const { return made_[batch] != 0; }
  [[nodiscard]] int clashes() const { return clashes_; }

  /// The visit of the batch's previous stage, if that limits the wait for this one; else kNone.
  [[nodiscard]] int perishable_before(int visit) const {
    const int up = visits_[visit].up;
    if (up == kNone || visits_[visit].tank || visits_[up].stage->max_wait == kNever) return kNone;
    return visits_[up].tank ? up - 1 : up;
  }

  /// Puts a visit on a vessel, ahead of `next`. `expected` is about when it will move in.
  void place(int visit, int next, Tick expected);
  void lift(int visit);
  /// Chains the batch's placed visits, of which there is one for each stage.
  void join(int batch);
  /// Takes a batch off the vessels, but for what has started.
  void remove(int batch);
  /// With one method for each batch, a named one holds for all of the visit's batch, or for all final cleanings.
  void set_method(int visit, int method);
  /// With one method for each batch, gives a named one to the whole of the visit's batch. Otherwise it does nothing.
  void set_batch_method(int visit, int method);
  /// Notes that one of the visit's decisions was changed.
  void touch(int visit) { touched_.push_back(visit); }
  /// Works out the cleanings and ties of what was touched.
  void settle();

  /// The cleaning that a vessel would get between a product and this visit.
  [[nodiscard]] CleaningChoice cleaning(int vessel, int from, const Visit& visit, bool wanted = false) const {
    const Succession pair = layout_->problem.succession(vessel, from, visit.product);
    if (pair.count == 0 || (pair.skippable && !wanted)) return {kNone, pair.forbidden};
    if (pair.count == 1 && !layout_->problem.cleaning_per_batch) return {pair.first};
    return best_option(pair, visit);
  }
  [[nodiscard]] Tick cleaning_time(int option) const {
    return option == kNone ? 0 : layout_->problem.cleaning_options[option].time;
  }
  [[nodiscard]] double cleaning_price(int option) const;

  /// Legs are timed in this order, which is that of their last known times. It also decides who gets a crew first.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  [[nodiscard]] int rank(int leg) const { return rank_[leg]; }
  void reorder(int leg, Tick expected);
  void sort_by_time();

  /// The visits settled since this was last cleared.
  std::vector<int> unsettled_times;
  /// By batch, when replanning: it starts nothing earlier than the running schedule does, whatever that costs.
  std::vector<char> held;
  /// How much longer the schedule may grow for less earliness, when its length has a price.
  Tick stretch = 0;

 private:
  [[nodiscard]] CleaningChoice best_option(Succession pair, const Visit& visit) const;
  [[nodiscard]] bool agrees(int option, const Visit& visit) const;
  bool tie_up(int index);
  CleaningChoice choose_cleaning(Visit& visit) const;
  bool derive(int index);
  void derive_onwards(int index);
  void find_common_method(int visit);
  template <class Action>
  void for_method_group(int visit, const Action& action);

  const Layout* layout_;
  const Prices* prices_;
  std::vector<Visit> visits_;
  std::vector<char> made_;
  std::vector<int> touched_;
  std::vector<int> order_;
  std::vector<int> rank_;
  std::vector<Tick> key_;  // By rank.
  int clashes_ = 0;
};

/// The timed draft.
Plan plan_of(const Draft& draft);

/// Puts the plan's batches, units, tanks, orders and methods into an empty draft, and settles it.
void take_decisions(const Plan& plan, Draft& draft);
void take_methods(const Plan& plan, Draft& draft);

}  // namespace batchwright::search
