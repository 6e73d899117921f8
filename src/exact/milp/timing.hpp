#pragma once

// Every rule about time is a least distance between two events. Each is kept twice: as a row for the solver, and in
// whole ticks, so that the solver's decisions can be timed with no tolerance.

#include <optional>
#include <string>
#include <vector>

#include "backends/highs_model.hpp"
#include "problem/ticks.hpp"

namespace batchwright::milp {

using linear::Sum;

inline Sum ticks(Tick count) { return static_cast<double>(count); }
/// So many ticks if the binary holds, else none.
inline Sum lasting(const Sum& binary, Tick count) { return binary * static_cast<double>(count); }

class Timing {
 public:
  /// The event at time 0.
  static constexpr int kOrigin = 0;

  Timing(linear::Model& model, const Clock& clock) : model_(model), clock_(clock), events_(1) {}

  int add_event(std::string name, Tick earliest, Tick latest);
  /// In the plant's unit of time.
  [[nodiscard]] const Sum& time(int event) const { return events_[event].time; }
  [[nodiscard]] Sum in_time(const Sum& length) const { return length * clock_.time(1); }

  /// `to` is at least `lag` ticks after `from`, whenever all of `when` hold. Both are sums over binaries.
  void after(std::string name, int from, int to, const Sum& lag, const std::vector<Sum>& when = {});
  void exactly_after(std::string name, int from, int to, const Sum& lag);

  /// The earliest instants that a solution's binaries allow; nothing if they allow none. With `keep_late`, no event
  /// is sooner than the solution has it.
  [[nodiscard]] std::optional<std::vector<Tick>> retime(const std::vector<double>& values, bool keep_late) const;

 private:
  struct Event {
    Sum time;
    Tick earliest = 0;
    Tick latest = 0;
  };
  struct Distance {
    int from = 0;
    int to = 0;
    Sum lag;
    Sum unmet;  // How many of its conditions do not hold.
  };

  linear::Model& model_;
  Clock clock_;
  std::vector<Event> events_;
  std::vector<Distance> distances_;
};

}  // namespace batchwright::milp
