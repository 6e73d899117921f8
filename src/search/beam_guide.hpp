#pragma once

#include <cstdint>
#include <vector>

#include "search/flow_list.hpp"

namespace batchwright::search {

/// Ranks unfinished lists of equal length, in ticks. A list is charged for how far it has used up the units' time, for
/// its late batches and for what it leaves undone, and is paid a price for each batch that it holds.
class BeamGuide {
 public:
  using Time = FlowModel::Time;

  /// A product that is made. Its batches are taken in order.
  struct Kind {
    std::vector<int> batches;
    Time passage = 0;  ///< The least time through the plant.
    double price = 0;
    double bonus = 0;  ///< The learnt part of the price.
  };
  /// What differs from plant to plant, and is found by trial.
  struct Leanings {
    double lead = 0;      ///< How long a batch takes to reach a unit, over the least.
    double softness = 0;  ///< Of the maximum, in typical task times.
    double focus = 0;     ///< The power of a unit's load that gives its weight.
    double urgency = 0;   ///< The weight of lateness.
    double wait = 0;      ///< How long a batch that is left out is taken to wait, in batches.
  };

  BeamGuide(const Problem& problem, const FlowList& list);

  [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }
  static Leanings usual_leanings();
  static Leanings within_reason(Leanings own);
  void lean(const Leanings& leanings);
  /// Raises the prices of the products that a finished list has left until late, and takes note of its units' loads.
  void learn(const std::vector<int>& order, const std::vector<double>& loads);

  /// Goes on to longer lists, whose last batches start at about `now`.
  void move_to(Time now);
  /// Gets ready to rank the lists that add one batch to this one.
  void take_up(const FlowModel::Head* heads);
  /// With a batch added on this route: a soft maximum of the times at which the units are free.
  [[nodiscard]] double used_up(const FlowModel::Head* heads, const FlowModel::Way* const* route) const;
  /// For a batch of this kind that ends then.
  [[nodiscard]] double charge(int kind, int batch, Time end) const;
  /// Of a kind's next batch; past any date if there is none.
  [[nodiscard]] Tick wanted_by(int kind, int taken) const {
    return taken < std::ssize(kinds_[kind].batches) ? list_.wanted_by(kinds_[kind].batches[taken]) : 2 * kNever;
  }
  /// For having taken only so many of a kind.
  double undone(int kind, int taken);

 private:
  struct Known {
    std::int64_t move = -1;
    double value = 0;
  };
  [[nodiscard]] float term(int unit, Time free) const;
  template <class Action>
  void for_each_mode(const Kind& kind, const Action& action) const;

  const Problem& problem_;
  const FlowList& list_;
  std::vector<Kind> kinds_;
  std::vector<int> kind_of_;  // By product.
  Leanings leanings_;
  std::vector<double> loads_;
  std::vector<double> leads_;   // By unit: the mean time from a batch's start to its move in, with no waits.
  std::vector<float> offsets_;  // By unit: its weight and lead, as an exponent.
  std::vector<float> terms_;    // By unit, in the list that was taken up.
  float sum_ = 0;
  float sharpness_ = 1;
  Time level_ = 0;
  double typical_time_;
  double pace_ = 1;  // The time for each batch on the busiest unit.
  Tick last_date_ = 0;
  Time now_ = 0;
  std::int64_t moves_ = 0;
  std::vector<std::vector<Known>> undone_;  // By kind and batches taken.
  int lessons_ = 0;
};

}  // namespace batchwright::search
