#pragma once

// The search sees a batch as a chain of visits: one to a unit for each stage, and an optional one to a tank in between.

#include <cstdint>
#include <vector>

#include "problem/plan.hpp"

namespace batchwright::search {

#ifdef BATCHWRIGHT_NO_FLOOR_RULES
inline constexpr bool kFloorRules = false;
#else
inline constexpr bool kFloorRules = true;
#endif

/// In place of a cleaning method: whichever suits the goal.
inline constexpr int kAnyMethod = -2;

/// How a visit is tied to the batch's next.
enum class Tie : std::uint8_t {
  free,     ///< Through unlimited storage, or there is no next.
  direct,   ///< Its move out is the next one's move in.
  rigid,    ///< As `direct`, with no wait.
  in_line,  ///< The next one's move in is `onward` after its own.
};

/// The batch moves in at `in` and out at `out`, and holds the vessel from `in - before` to `leave`.
/// Each vessel's visits lie between two that stand for its opening and for the end of its final cleaning.
struct Visit {
  // Times.
  Tick in = 0;
  Tick out = 0;
  Tick leave = 0;
  Tick floor_in = 0;       ///< What the release, and the rules applied so far, require of `in`.
  Tick floor_out = 0;      ///< Likewise of `out`.
  Tick floor_cleaned = 0;  ///< Likewise of `cleaned`.
  Tick cleaned = 0;        ///< When the cleaning ahead of it starts, on plants with floor rules.

  // What follows from the decisions.
  Tick busy = 0;    ///< The least `out - in`.
  Tick onward = 0;  ///< The least time from `in` to the next visit's `in`.
  Tick gap = 0;     ///< The least time from the `leave` ahead of it on the vessel to `in`.
  int up = kNone;   ///< The batch's previous visit.
  int down = kNone;
  int option = kNone;  ///< The cleaning ahead of it.
  int row = 0;         ///< Stays since the last cleaning, on vessels that count them.
  Tie tie = Tie::free;
  bool stays = false;           ///< The batch is in the unit already, from its previous stage.
  bool clashes = false;         ///< It cannot follow the visit ahead of it on the vessel, or the one in its batch.
  bool waits_for_crew = false;  ///< It, or its cleaning, was put off for want of a resource.
  bool precleaned = false;      ///< The cleaning ahead of it began before now.

  // Decisions.
  int vessel = kNone;  ///< kNone while it is not made.
  int prev = kNone;    ///< On the vessel.
  int next = kNone;
  int mode = 0;
  std::int16_t method = kAnyMethod;        ///< For the cleaning ahead of it, where that applies.
  std::int16_t batch_method = kAnyMethod;  ///< With one method for each batch: the named one that it may use.

  bool cleans_early = false;  ///< Clean ahead of it even if that is not yet needed.
  bool cleans_first = false;  ///< Its cleaning asks for a crew as soon as the visit ahead is timed.
  bool returns = false;       ///< Go through unlimited storage, where it could stay in the unit.

  // Constants.
  bool tank = false;
  bool started = false;    ///< It began before now, and keeps its place.
  bool fixed_in = false;   ///< The move in has happened.
  bool fixed_out = false;  ///< The move out has begun.
  bool stays_on = false;   ///< It holds its vessel past the end of a window, so nothing can follow it.
  int leg = kNone;
  int product = 0;
  int batch = kNone;  ///< kNone for an opening or a closing.
  int task = kNone;   ///< For a tank: the task before it.
  Tick before = 0;
  Tick after = 0;  ///< `leave` is at least this long after `out`,
  Tick least = 0;  ///< and this long after `in`.
  const ProblemStage* stage = nullptr;

  [[nodiscard]] bool hands_over() const { return tie == Tie::direct || tie == Tie::rigid; }
  [[nodiscard]] bool may_wait() const { return tie == Tie::free || tie == Tie::direct; }
};

/// Whether some rule needs more than fixed distances between moves: calendars, downtime, holds, crews, shelf life, a
/// past.
bool has_floor_rules(const Problem& problem);

/// Likewise, but for the calendars of units and their downtime.
bool has_floor_rules_beyond_hours(const Problem& problem);

/// Whether a batch may be in one unit twice, or `with_tanks` in one vessel of either kind.
bool may_revisit(const ProblemProduct& product, bool with_tanks);

/// In ticks; at least 1.
double mean_task_time(const Problem& problem);

/// Where a window meets the schedule around it. A tail is what follows, as a time that is added to the makespan.
struct Edges {
  struct Closing {
    int product = 0;  ///< That the vessel is to be cleaned for.
    Tick tail = 0;
  };
  /// Of a batch's last visit.
  struct Exit {
    Tick tail = -kNever / 2;
    Tick least = 0;
    bool stays_on = false;
  };
  Tick opens = 0;
  double typical_time = 1;
  std::vector<Closing> vessels;
  std::vector<Exit> batches;
};

/// What is the same for every schedule of a problem.
struct Layout {
  /// In a window, a batch has only some of its product's stages as tasks.
  explicit Layout(const Problem& whole, const Edges* window = nullptr);

  /// Where a vessel's past ends.
  struct Frontier {
    int visit = 0;                              ///< Its last started visit, or its opening.
    const History::Cleaned* cleaned = nullptr;  ///< A cleaning begun since.
  };

  [[nodiscard]] int opening(int vessel) const { return batch_visits + 2 * vessel; }
  [[nodiscard]] int closing(int vessel) const { return batch_visits + 2 * vessel + 1; }
  [[nodiscard]] int last_visit(int batch) const { return first_visit[batch + 1] - 1; }
  [[nodiscard]] int visit_behind(const PlannedCleaning& cleaning) const {
    if (cleaning.ahead_of == kNone) return closing(cleaning.vessel);
    return visit_of_task[cleaning.ahead_of] + (cleaning.vessel < problem.units ? 0 : 1);
  }
  [[nodiscard]] int legs() const { return static_cast<int>(leg_start.size()); }
  [[nodiscard]] int batches() const { return static_cast<int>(problem.batches.size()); }
  [[nodiscard]] int vessels() const { return static_cast<int>(problem.vessels.size()); }

  const Problem& problem;
  const Edges* edges;  ///< Null unless the problem is a window.
  int batch_visits = 0;
  std::vector<Visit> blank;        ///< With nothing on the vessels but the past.
  std::vector<int> first_visit;    ///< By batch, and last `batch_visits`.
  std::vector<int> visit_of_task;  ///< A tank visit, if there is one, is the next.
  /// A leg is a run of visits that are tied with no wait. It is timed as one.
  std::vector<int> leg_start;
  std::vector<int> leg_end;
  std::vector<Tick> ceiling;  ///< By visit: the latest `in`, for pinned and started tasks.
  std::vector<int> capped;    ///< The visits that have one.
  std::vector<Frontier> frontier;
  std::vector<bool> revisits;  ///< By product: whether it may be in one vessel twice.
  Tick now = 0;
  bool floor_rules = false;
  /// It is large enough to gain by revising times instead of starting from nothing, and has no past to strain against.
  bool revisable = false;
  double typical_time = 1;  ///< Of a task, in ticks.

 private:
  void add_batch(int batch);
  void add_vessel(int vessel);
  void add_past(const History& history);
  void line_up_past(const History& history, int vessel, std::vector<int>& started);
};

}  // namespace batchwright::search
