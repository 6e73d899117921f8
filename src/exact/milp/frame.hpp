#pragma once

// What the two formulations have in common: which batches are made, on which units and through which tanks, and the
// times along each recipe. They differ in how they order the stays in a vessel.

#include <functional>
#include <optional>
#include <vector>

#include "exact/milp/labels.hpp"
#include "exact/milp/moves.hpp"
#include "exact/milp/timing.hpp"
#include "problem/plan.hpp"

namespace batchwright::milp {

struct Instant {
  int event = 0;
  Tick offset = 0;
};

/// A task in a unit, or in a tank after it.
struct Stay {
  int task = 0;
  int vessel = 0;
  Sum present;
  Instant start;
  std::vector<Instant> ends;  ///< It ends at the last of these; the first is the move out.
  int move_in = 0;
  int move_out = 0;
  Tick length = 0;  ///< At the least.
};

/// Whether the two are interchangeable.
bool alike(const ProblemBatch& one, const ProblemBatch& other);

/// Whether the stage has one unit, and its batches load their next stages in the very order in which they had that
/// unit.
bool hands_on_in_order(const ProblemStage& stage);

/// 0 if none is needed, and kNever if the succession is forbidden.
Tick quickest_cleaning(const Problem& problem, int vessel, int from, int to);

class Frame {
 public:
  explicit Frame(const Problem& compiled);
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;

  const Problem& problem;
  const Labels labels;
  linear::Model model;
  Timing timing;
  /// Any decisions that can be timed have a best timing that ends by then.
  const Tick horizon;
  const int makespan;                    ///< An event.
  std::vector<Sum> made;                 ///< By batch.
  std::vector<std::vector<Stay>> stays;  ///< By vessel, in the order of their tasks.

  [[nodiscard]] int batch_of(const Stay& stay) const { return problem.tasks[stay.task].batch; }
  [[nodiscard]] int product_of(const Stay& stay) const { return problem.batches[batch_of(stay)].product; }
  /// In the plant's unit of time.
  [[nodiscard]] Sum finish(int batch) const;
  /// No schedule with a batch in it ends sooner.
  [[nodiscard]] Tick shortest_makespan() const { return shortest_makespan_; }

  /// Whether the stays are at one stage of two like batches that cannot have passed each other since they started.
  [[nodiscard]] bool in_file(const Stay& one, const Stay& other) const;
  /// Whether `first` is ahead of `second` in every schedule of the model that has both.
  [[nodiscard]] bool surely_ahead(const Stay& first, const Stay& second) const;

  /// Whenever all of `when` hold, `second` starts `gap` ticks or more after `first` ends, and moves in after it is out.
  void follow(const Stay& first, const Stay& second, Tick gap, const std::vector<Sum>& when);
  /// These three leave time for a cleaning between two stays, ahead of a vessel's first, and after its last. The
  /// `cleaning` is in ticks, and is 0 unless `when` holds.
  void clean_between(const std::string& label, const Stay& first, const Stay& second, const Sum& when,
                     const Sum& cleaning);
  void clean_first(const std::string& label, const Stay& stay, const Sum& when, const Sum& cleaning);
  void clean_last(const std::string& label, const Stay& stay, const Sum& when, const Sum& cleaning);
  /// The cleaning is done if `taken` holds, as soon as the stay `after`, if there is one, is over.
  void add_cleaning(const Sum& taken, const PlannedCleaning& cleaning, const Stay* after);
  /// Plans get the one cleaning that each succession has, with no binary for it.
  void imply_cleanings() { cleanings_implied_ = true; }

  /// The least time ahead of a stay in a unit, and from its end to the makespan.
  [[nodiscard]] Tick head(const Stay& stay) const { return tasks_[stay.task].head + stay.start.offset; }
  [[nodiscard]] Tick tail(const Stay& stay) const { return tasks_[stay.task].tail - stay.ends.front().offset; }
  [[nodiscard]] Sum least_head_and_tail(int unit) const;
  /// The unit's stays and so many other ticks fit in the makespan. The other rows imply it, but their relaxation does
  /// not.
  void add_workload(int unit, const Sum& other_ticks);
  /// Call once every vessel is ordered.
  void rule_out_deadlocks() { moves_.add_to(model); }

  /// Of batches, tasks and cleanings, and for cost of shortfalls too.
  [[nodiscard]] Sum burden(int entry) const;

  /// The second stage of the solve: a solution's decisions, timed exactly. See Timing::retime.
  [[nodiscard]] std::optional<Plan> plan(const std::vector<double>& values, bool keep_late) const;

 private:
  struct TaskColumns {
    int load = 0;  // Events.
    int unload = 0;
    int move_in = 0;
    int move_out = 0;
    Tick head = 0;           // The least time ahead of `load`.
    Tick tail = 0;           // The least time from `unload` to the makespan.
    std::vector<Sum> on;     // By mode.
    std::vector<Sum> tanks;  // As the stage's.
  };
  struct Cleaning {
    Sum taken;
    PlannedCleaning cleaning;
    const Stay* after = nullptr;
  };
  struct Order {
    const Stay* first = nullptr;
    const Stay* second = nullptr;
    Sum unmet;
  };

  void add_batch(int batch);
  void add_events(int batch);
  void add_task(int task);
  void add_link(int task);
  void add_tanks(int task);
  void add_feeds(int task, const Sum& through_tank);
  void add_implied_cleanings(const std::vector<double>& values, const std::vector<Tick>& instants, Plan& plan) const;
  void rank(const std::vector<double>& values, Plan& plan) const;

  Moves moves_;
  std::vector<TaskColumns> tasks_;
  std::vector<Cleaning> cleanings_;
  std::vector<Order> ties_;  // Orders between stays of no length, which times do not show.
  bool cleanings_implied_ = false;
  Tick shortest_makespan_ = kNever;
};

/// Each returns false, and leaves the model unfinished, once `should_stop` says yes.
bool add_immediate_precedence(Frame& frame, const std::function<bool()>& should_stop);
bool add_general_precedence(Frame& frame, const std::function<bool()>& should_stop);

}  // namespace batchwright::milp
