#pragma once

// The CP-SAT model of a plant. Each step below adds one family of rules; docs/proofs.md describes them.

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "backends/cpsat.hpp"
#include "exact/question.hpp"
#include "problem/plan.hpp"

namespace batchwright::exact {

using sat::kFalse;
using sat::kTrue;
using sat::Literal;
using sat::Literals;
using sat::Sum;

struct BatchChoice {
  Literal made;
  int series = 0;           ///< The first of the batches that it is interchangeable with. They start in order.
  int next = kNone;         ///< In its series.
  int stages_in_order = 0;  ///< So many stages have one unit, which the series passes in order.
};

/// The times of a batch that is not made mean nothing.
struct TaskChoice {
  Literals on;             ///< By mode.
  Literals via;            ///< By the stage's tanks.
  Literal stays_on;        ///< The next stage carries on the same stay.
  std::vector<Sum> extra;  ///< By mode: how much of its spare time is used; 0 unless the task is on it.
  Sum time;                ///< Of processing, without pauses.
  Sum load;
  Sum process_end;
  Sum unload;
  Sum rank_in;  ///< All moves, into units and out of them, in an order in which they can be made.
  Sum rank_out;
  Tick earliest = 0;  ///< Of `load`.
  Tick latest = 0;    ///< Of `end`.
  Tick to_go = 0;     ///< The least time from `load` until the batch has left the plant.
};

/// A stay that a vessel may have. In a unit it belongs to the first of its tasks.
struct Visit {
  int task = 0;
  Literal present;
  Sum begin;
  Sum finish;
  Sum rank_in;
  Sum rank_out;
  Tick shortest = 0;
  Tick earliest = 0;  ///< Of `begin`.
  Tick tail = 0;      ///< The least time from `finish` to the makespan.
  bool enters_at_begin = true;
  bool leaves_at_finish = true;
};

struct CleaningChoice {
  Literal taken;
  int vessel = 0;
  int option = 0;
  int ahead_of = kNone;
  Sum start;  ///< Unused if the vessel's cleanings need no times of their own: they then start as soon as they can.
  bool timed = false;
};

/// One stay directly after another. Either task is kNone for the idle vessel.
struct SuccessionChoice {
  Literal taken;
  int vessel = 0;
  int from_task = kNone;
  int to_task = kNone;
  Sum free_from;  ///< When the earlier stay is over.
};

/// Thrown by Model::checkpoint.
struct Abandoned {
  bool too_large = false;
};

struct Model {
  const Problem& problem;
  const Question& question;
  std::function<bool()> should_stop;

  sat::Model sat;
  bool has_instant_stage = false;  ///< Some batch can move into a unit and out of it at one instant.
  std::vector<BatchChoice> batches;
  std::vector<TaskChoice> tasks;
  std::vector<std::vector<Visit>> visits;  ///< By vessel, in order of tasks.
  std::vector<bool> ranked;                ///< By vessel: time alone may not settle the order of its moves.
  std::vector<CleaningChoice> cleanings;
  std::vector<SuccessionChoice> successions;
  std::vector<Sum> ends;       ///< The makespan is the greatest of these.
  std::vector<Sum> workloads;  ///< Each is at most the makespan.
  /// What modes with spare time add to their least burdens: so much for each 1 of a sum. Set it ahead of `add_goal`.
  std::vector<std::pair<Sum, Burden>> surcharges;

  /// Throws Abandoned if the model is no longer wanted, or has grown too large for CP-SAT.
  void checkpoint() const;
  [[nodiscard]] int product_of(int task) const { return problem.batches[problem.tasks[task].batch].product; }
};

/// All of the steps below, in this order.
void add_rules(Model& model);

/// Which batches are made, and each task's unit and times.
void add_tasks(Model& model);
/// Tanks, `feeds`, shelf life, and staying in a unit.
void add_transfers(Model& model);
/// Shifts, pauses and `start_in`.
void add_calendars(Model& model);
/// The stays that tasks and transfers make, and the ranks that rule out deadlocks.
void add_visits(Model& model);
/// One batch at a time, downtime, and the order of stays.
void add_vessels(Model& model);
/// Successions and cleanings, on the vessels where they matter. It is part of `add_vessels`.
void add_cleanings(Model& model, const std::vector<int>& vessels);
/// After the cleanings.
void add_resources(Model& model);

/// The stay `first` is over, and its batch has moved out, before `second` begins.
void add_precedence(Model& model, int vessel, const Visit& first, const Visit& second, const Literals& when);
/// Whether `first` comes before `second` in every schedule that the model keeps.
bool known_ahead(const Model& model, int vessel, const Visit& first, const Visit& second);
/// Whether the task and the next may be one stay, and that differs from two stays that touch.
bool staying_matters(const Model& model, int task);

/// The windows that have an instant of [from, to] in them.
std::span<const Window> windows_within(const Hours& hours, Tick from, Tick to);
/// The instants in [from, to] at which work of this length can start and stay in one of the calendar's windows.
sat::Domain fitting_starts(const Hours& hours, Tick length, Tick from, Tick to);
/// The instants at which work of this length can start and miss the vessel's downtime.
sat::Domain starts_clear_of_downtime(const ProblemVessel& vessel, Tick length);

/// The objective in whole numbers: the question's form is (sum + offset) / scale, give or take error / scale.
struct Objective {
  Sum sum;
  double offset = 0;
  double scale = 1;
  double error = 0;
  std::int64_t cutoff = 0;   ///< The greatest sum that beats the best value.
  double least_divisor = 1;  ///< Of a ratio, where it is not 0.
  bool divisor_may_vanish = false;
};

/// The objective and the limits, after all the rules. `best` has the best plan's totals, if there is one.
Objective add_goal(Model& model, const Totals* best);

/// What the reply proves about the plant, if the problem is faithful to it.
double proven_bound(const Model& model, const Objective& objective, const sat::Reply& reply);

void add_hints(Model& model, const Plan& plan);
Plan read_plan(const Model& model, const sat::Reply& reply);

}  // namespace batchwright::exact
