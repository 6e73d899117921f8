#pragma once

#include <memory>
#include <optional>

#include "search/annealing.hpp"
#include "search/window.hpp"

namespace batchwright::search {

/// The general search for long schedules: it works on one window after another, so a step does not grow with the plant.
/// A window's result is kept if the whole schedule, timed again, is no worse for it.
class WindowSweep {
 public:
  /// Null if the plant is small, or its goal is not a sum over windows.
  static std::unique_ptr<WindowSweep> of(Annealing& whole);
  explicit WindowSweep(Annealing& whole);

  /// The whole's current schedule keeps every rule.
  void step();
  /// The whole has changed, so the window that is open is given up.
  void drop_window() { part_.reset(); }

 private:
  void open_window();
  void close_window();
  /// The weight of the late orders that end from this time on.
  [[nodiscard]] double late_behind(Tick time) const;

  Annealing& whole_;
  Slack slack_;
  Window window_;
  std::optional<Layout> layout_;
  std::optional<Annealing> part_;
  int first_leg_ = 0;  // Of the next window, by rank.
  int steps_;          // For each window in this sweep.
  int steps_done_ = 0;
};

}  // namespace batchwright::search
