#pragma once

// What a scenario holds at one step of its history. Steps share the parts that they have in common.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/check.hpp"
#include "batchwright/pareto.hpp"
#include "report/findings.hpp"

namespace batchwright::server {

/// A plant's text, and what it says.
struct PlantFile {
  explicit PlantFile(std::string its_text);

  std::string text;
  std::optional<Plant> plant;           ///< Absent if the text has errors.
  std::vector<Diagnostic> diagnostics;  ///< Those errors, or else warnings.
};

/// A part of a state, or none.
template <class Thing>
class Part {
 public:
  Part() = default;
  explicit Part(Thing thing, int its_number = 0)
      : number(its_number), thing_(std::make_shared<const Thing>(std::move(thing))) {}

  explicit operator bool() const { return thing_ != nullptr; }
  const Thing& operator*() const { return *thing_; }
  const Thing* operator->() const { return thing_.get(); }
  [[nodiscard]] const Thing* get() const { return thing_.get(); }

  int number = 0;  ///< Of its file in the history; 0 until it is written.

 private:
  std::shared_ptr<const Thing> thing_;
};

/// What there is to say of a step.
struct Remarks {
  std::string label;    ///< Such as "Move A-1".
  std::string verdict;  ///< `infeasible` or `unknown`, if the step was a job that found no schedule.
  report::Findings findings;
  bool rewritten = false;  ///< This step or an earlier one wrote the text anew, without the user's comments.
};

struct State {
  Remarks remarks;
  Part<PlantFile> file;
  Part<Schedule> schedule;
  Part<PlantFile> fitted;             ///< The last plant against which `schedule` passed the checker.
  Part<Schedule> before;              ///< The schedule that this step moved or replanned.
  Part<Front> front;                  ///< Of `file`.
  std::vector<Violation> violations;  ///< Of a stale schedule.

  [[nodiscard]] bool is_stale() const { return schedule && fitted.get() != file.get(); }
};

/// Each throws Refusal if the state lacks it: a plant with no errors, a schedule, one that fits the plant, a front.
const Plant& require_plant(const State& state);
const Schedule& require_schedule(const State& state);
const Schedule& require_fitting_schedule(const State& state);
const Front& require_front(const State& state);

/// The same plant, schedule and front, as the beginning of the next step.
State following(const State& state, std::string label);

/// The schedule stays if it still fits, and keeps its bound if that still holds. Otherwise it becomes stale.
void set_plant(State& state, PlantFile file);

/// The schedule has passed `check` against the state's plant.
void set_schedule(State& state, Schedule schedule);

/// With a point of the front as its schedule.
State at_point(const State& state, std::size_t point);

/// The objective of the schedule, or else of the plant; empty if there is neither.
std::string objective_of(const State& state);

/// The nine, and the plant's impact categories.
std::vector<std::string> objectives_of(const Plant& plant);

/// Reads what `to_json` wrote.
Front parse_front(std::string_view json);

}  // namespace batchwright::server
