#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "problem/plan.hpp"
#include "search/flow_model.hpp"

namespace batchwright::search {

/// A list of batches with their routes. It keeps the heads and tails at each cut, and works them out again only as far
/// as they are asked for, so a change to a short stretch is priced in a time that does not depend on the list's length.
class FlowList {
 public:
  using Time = FlowModel::Time;
  using Way = FlowModel::Way;

  /// What the batches ahead of a cut add up to.
  struct Sums {
    double lateness = 0;  ///< Weighted, in ticks.
    std::int64_t work = 0;
  };
  struct Choices {
    std::vector<int> order;
    std::vector<const Way*> routes;  ///< By batch.
  };
  /// The list at a cut.
  struct Reading {
    Sums sums;
    Time makespan = 0;
  };
  /// A batch of a changed stretch.
  struct Entry {
    int batch = 0;
    bool rechosen = false;  ///< It picks its units anew.
  };
  /// A trial is given up once it is later by so much than the list as it is, at any cut from `cut` on.
  struct Patience {
    int cut = 0;
    double lateness = 0;
  };

  /// A tick after a due date counts as the order's weight times `due_weight`, and after a deadline as
  /// `deadline_weight`.
  FlowList(const Problem& problem, const FlowModel& model, double due_weight, double deadline_weight);

  [[nodiscard]] int size() const { return static_cast<int>(choices_.order.size()); }
  [[nodiscard]] bool dated() const { return dated_; }
  [[nodiscard]] Tick wanted_by(int batch) const { return std::min(dates_[batch].due, dates_[batch].deadline); }
  /// Weighted, as if each batch of an order were an order with its share of the weight.
  [[nodiscard]] double own_lateness(int batch, Tick end) const {
    const Dates& dates = dates_[batch];
    return dates.share * (dates.weight * static_cast<double>(std::max<Tick>(0, end - dates.due)) +
                          deadline_weight_ * static_cast<double>(std::max<Tick>(0, end - dates.deadline)));
  }
  [[nodiscard]] int batch_at(int position) const { return choices_.order[position]; }
  [[nodiscard]] const Choices& choices() const { return choices_; }
  [[nodiscard]] const Way** route(int batch) {
    return &choices_.routes[static_cast<std::size_t>(batch) * model_.route_size()];
  }
  void assign(Choices choices);
  /// The batches in this order, each on the units that are done first.
  void assign(std::vector<int> order);
  [[nodiscard]] Plan plan_of(const Choices& choices);

  Reading read(int cut);
  /// The list as it would be with `entries` from position `first` on, at the cut behind them. Nothing if `patience`
  /// runs out, which needs the list to have been read at that cut.
  std::optional<Reading> try_out(int first, const std::vector<Entry>& entries, FlowModel::Taste taste,
                                 Patience patience);
  /// Makes the change that was tried last.
  void keep(int first, const std::vector<Entry>& entries);
  /// Gives, by cut, the weight of the late batches behind it. With closed hours, tails count back from the list's end
  /// as it is now: a reading above that makespan is a longer one, but by how much is an estimate.
  void take_stock(std::vector<double>& weights);
  /// By vessel: the time that its batches and their cleanings take.
  std::vector<double> workloads();
  /// Batches timed so far.
  [[nodiscard]] std::int64_t effort() const { return effort_; }

 private:
  struct Dates {
    Tick due = kNever;
    Tick deadline = kNever;
    double weight = 0;
    int order = kNone;  // Only if the order has several batches.
    double share = 1;
  };
  FlowModel::Head* heads_at(int cut);
  const FlowModel::Tail* tails_at(int cut);
  void add(int batch, const Way* const* way, bool completes, FlowModel::Head* heads, Sums& sums);
  [[nodiscard]] bool completes_order(int position) const;
  Reading reading(const FlowModel::Head* heads, const Sums& sums, int cut);

  const Problem& problem_;
  const FlowModel& model_;
  double deadline_weight_;
  std::vector<Dates> dates_;
  bool dated_ = false;
  bool grouped_ = false;
  Choices choices_;
  std::vector<int> last_of_order_;  // The position of each order's last batch, which stands for its completion.
  std::vector<FlowModel::Head> heads_;
  std::vector<Sums> sums_;
  std::vector<FlowModel::Tail> tails_;
  std::vector<Time> released_;  // By cut: the longest path that starts at a release behind it.
  Time end_ = 0;
  int heads_known_ = 0;  // Up to this cut.
  int tails_known_ = 0;  // From this cut on.
  std::vector<FlowModel::Head> trial_heads_;
  std::vector<const Way*> trial_routes_;
  std::vector<int> trial_last_;
  std::vector<Time> times_;
  std::int64_t effort_ = 0;
};

}  // namespace batchwright::search
