#pragma once

#include <vector>

#include "search/dice.hpp"
#include "search/judge.hpp"

namespace batchwright::search {

/// Where to look for a batch's place, and how strictly.
struct Reach {
  Tick from = 0;  ///< The stretch in which its first stage is to start, roughly.
  Tick to = kNever;
  double noise = 0;          ///< In typical gains.
  double homing = 0;         ///< The weight on being where the running schedule has it.
  bool reckless = false;     ///< Try places that look as if they cannot be timed, too.
  bool at_end = false;       ///< Only the last few places on each vessel, which takes constant time.
  bool last_only = false;    ///< With `at_end`: only the very last.
  bool spares_pins = false;  ///< Refuse a place that turns out to push another batch off its pin.
};

/// Finds the best places for a batch among the others: a unit and a position for each stage, and any tanks.
///
/// Each gap on each vessel is priced once, from the earliest time of the visit ahead and the latest time of the visit
/// behind. A beam then runs through the stages. The price leaves out delays that reach the batch again by way of other
/// batches, so it is an estimate, and Timing has the last word.
class Insertion {
 public:
  Insertion(const Layout& layout, Judge& judge, Dice& dice);

  /// Returns how many routes were found. The draft is timed, and lacks the batch.
  int find(const Draft& draft, int batch, const Reach& reach);
  /// Puts the batch on the route of this rank, 0 being the best.
  void apply(Draft& draft, int rank);

 private:
  /// A gap on a vessel, for one visit.
  struct Slot {
    Tick earliest = 0;  ///< Of the move in.
    Tick latest = 0;    ///< Of the move out, if no harm is to be done.
    Tick clear = 0;     ///< Of the move out, if nothing is to be moved.
    Tick vacated = 0;   ///< When the visit ahead moves out.
    Tick wanted = 0;    ///< When the visit behind moves in.
    Tick busy = 0;
    double cost = 0;
    int visit = 0;
    int vessel = 0;
    int next = 0;
    int batch_ahead = kNone;
    int batch_behind = kNone;
    int label = kNone;  ///< The best way here so far.
  };

  /// A route as far as one slot.
  struct Label {
    Tick in = 0;
    Tick done = 0;
    Tick guard = -1;      ///< The latest `vacated` on the way: a slot wanted by then may lie upstream of the route.
    Tick harm = -kNever;  ///< The most by which an earlier visit is past its `latest`.
    Tick tied = -kNever;  ///< Likewise, of those that would move with this one.
    Tick behind = -1;     ///< With one sequence: the keys that the batch must lie between.
    Tick ahead = kNever;
    double rate = 0;  ///< The price of a tick of harm.
    double cost = 0;
    double score = 0;
    int parent = kNone;
    int slot = 0;
  };

  struct Row {
    int vessel = 0;
    int first = 0;  ///< In `slots_`.
    int end = 0;
  };

  // insertion_slots.cpp
  void list_slots(int index);
  void list_slots_on(int index, int vessel, const Mode* mode);
  [[nodiscard]] Slot price_slot(int index, int next, const Mode* mode) const;
  [[nodiscard]] Tick part_at(Tick time) const;
  void measure_pressure();
  [[nodiscard]] double harm_rate(Tick time) const;
  [[nodiscard]] double completion_cost(const Label& label) const;

  // insertion.cpp
  void extend_to(int index, const std::vector<int>& sources, std::vector<int>& reached);
  void extend(int source, int slot);
  [[nodiscard]] bool fits_own_visits(const Label& source, const Slot& slot, Tick& in) const;
  void offer(Label label, Slot& slot);
  void keep_best(std::vector<int>& reached, std::size_t count);

  const Layout& layout_;
  const Problem& problem_;
  Judge& judge_;
  Dice& dice_;
  Slack slack_;
  const Draft* draft_ = nullptr;
  int batch_ = 0;
  Reach reach_;
  bool keyed_ = false;
  Tick end_ = 0;
  Tick order_completion_ = 0;
  Tick first_start_ = 0;  // Of the routes still in the beam.
  Tick last_done_ = 0;
  std::vector<double> pressure_;  // The weight of the late orders that end after each part of the schedule.
  std::vector<Slot> slots_;
  std::vector<Row> rows_;
  std::vector<Label> labels_;
  std::vector<int> beam_;
  std::vector<int> in_tanks_;
  std::vector<int> reached_;
};

}  // namespace batchwright::search
