#pragma once

// Turns a list of batches and orders into a plan, by giving each in turn its size and its earliest time.

#include <vector>

#include "network/list/profile.hpp"
#include "network/plan.hpp"

namespace batchwright::network::list {

/// A batch, or else an order.
struct Item {
  int mode = kNone;
  int order = kNone;
  double fill = 1;     ///< Where its size lies, from the least to the most that it can have when its turn comes.
  bool eager = false;  ///< It does not wait for room for its outputs: a later batch is to take them as they arrive.
};

struct Placing {
  Plan plan;
  double unplaced = 0;  ///< Items, and shares of demands.
  double faults = 0;    ///< Time past the horizon, late where that is not allowed, or with a store overflowing.
  double end = 0;       ///< Of the last run or cleaning.
  double mean_end = 0;  ///< Of the items; one that is no run counts as ending at the horizon.
  double lateness = 0;  ///< Each order's, weighted by its price against the dearest.

  [[nodiscard]] bool valid() const { return unplaced + faults < Profile::kRoundOff; }
};

enum class Aim {
  place_all,     ///< Every batch is made, however long that takes.
  fill_horizon,  ///< A batch that does not fit is left out, and demand that is then missed counts as unplaced.
};

/// For a network of batch tasks with no shared tanks.
class Placer {
 public:
  /// `amounts` is what each task's batches are to take in all.
  Placer(const Network& network, std::vector<double> amounts, Aim aim, bool weigh_lateness);

  /// An item that cannot yet be placed is passed over until it can. The result lasts until the next call.
  const Placing& place(const std::vector<Item>& items);
  /// The items that have been placed, over all calls.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// What a task has yet to take, and the sums of the limits of the batches that it has left.
  struct Remainder {
    double amount = 0;
    double needed = 0;
    double least = 0;
    double most = 0;
  };
  struct Turn {
    Item item;
    double size = 0;
    double release = 0;
    double start = 0;
  };
  struct UnitState {
    int state = Vessel::kIdle;
    double free_from = 0;
    bool used = false;
  };

  [[nodiscard]] double size_for(const Item& item, bool eager) const;
  void count_in(const Item& item, double size);
  void choose_sizes(const std::vector<Item>& items);
  [[nodiscard]] double first_fit(const Unit& unit, const std::vector<Need>& needs, double size, double start,
                                 double length) const;
  void take_resources(const std::vector<Need>& needs, double size, double start, double length);
  void clean(int unit, int to);
  void fit_to_stock(Turn& turn) const;
  [[nodiscard]] double first_start(const Turn& turn) const;
  void time_batch(Turn& turn);
  void time_order(const Turn& turn);
  void time_turns();
  double put_off_overflows();

  const Network& network_;
  const std::vector<double> amounts_;
  const std::vector<double> needed_;  // By task: the part of its amount that cannot be left out.
  const bool filling_;
  std::vector<double> weights_;  // By order.
  std::vector<Profile> first_stocks_;
  std::vector<Profile> first_resources_;

  std::vector<Remainder> remainders_;
  std::vector<double> levels_;  // By material, once every turn so far is over.
  std::vector<Item> waiting_;
  std::vector<Turn> turns_;
  std::vector<Profile> stocks_;
  std::vector<Profile> resources_;
  std::vector<UnitState> units_;
  Placing placing_;
  double work_ = 0;
};

}  // namespace batchwright::network::list
