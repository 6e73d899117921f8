#pragma once

// The instants of a schedule that could have been chosen otherwise, and the rules that tie them to each other.

#include <optional>
#include <vector>

#include "report/timeline.hpp"

namespace batchwright::report {

/// What keeps an event from being earlier.
enum class Cause {
  work,      ///< A vessel with another batch in it.
  cleaning,  ///< Of a vessel.
  closed,    ///< A vessel's calendar.
  downtime,
  start_in,       ///< The calendar in which a stage must start.
  resource_busy,  ///< There is enough of it, but others hold it.
  resource_off,   ///< Too little of it is on shift.
  pin,
  release,
  now,    ///< The time of replanning.
  zero,   ///< The start of the plan.
  slack,  ///< No rule that was found.
};

/// Time put down to a cause.
struct Charge {
  Cause cause = Cause::slack;
  int subject = -1;  ///< The vessel, resource or order that the cause speaks of.
  int batch = -1;
  double time = 0;
};

/// A task's start, which carries its phases up to the end of processing; a task's unloading; or a cleaning.
struct Event {
  enum class Kind { start, unload, cleaning } kind = Kind::start;
  int vessel = 0;
  int batch = -1;
  int stage = 0;
  const Wash* wash = nullptr;
  double time = 0;
};

/// A rule by which event `to` cannot be earlier than event `from` allows.
struct Tie {
  int from = 0;
  int to = 0;
  double slack = 0;    ///< How much earlier it allows.
  Charge charge;       ///< What fills the time between the two.
  double paused = 0;   ///< The closed hours between them, beyond the charge.
  bool pushes = true;  ///< False for a rule that drags an earlier step after a later one, such as zero wait.
};

class EventGraph {
 public:
  explicit EventGraph(const Timeline& timeline);

  [[nodiscard]] const std::vector<Event>& all() const { return events_; }
  [[nodiscard]] const std::vector<Tie>& ties() const { return ties_; }
  [[nodiscard]] int start_of(int batch, int stage) const { return first_[batch] + 2 * stage; }
  [[nodiscard]] int unload_of(int batch, int stage) const { return start_of(batch, stage) + 1; }

  /// What, other than a tie, stops the event from being just more than `earlier` before its time. The charge's time is
  /// how much earlier still the event must be to clear it, and is infinite if it never can.
  [[nodiscard]] std::optional<Charge> barrier(int event, double earlier) const;

 private:
  void tie_batch(int batch);
  void tie_stages(int batch, int stage);
  void tie_vessel(int vessel);
  void tie_after_stay(int vessel, const Stay& stay, int later);
  void drag(int from, int to);
  [[nodiscard]] std::optional<Charge> fixed_limit(const Event& event, double earlier) const;
  [[nodiscard]] std::optional<Charge> shut(int vessel, Interval open, Interval held, double earlier) const;
  [[nodiscard]] std::optional<Charge> shortage(const Needs& needs, Interval held, double earlier) const;

  const Timeline& timeline_;
  std::vector<int> first_;    ///< By batch: its first event.
  std::vector<bool> pinned_;  ///< By event.
  std::vector<Event> events_;
  std::vector<Tie> ties_;
};

}  // namespace batchwright::report
