#pragma once

// Neighbourhood search: part of a plan is opened and solved anew, while the rest keeps its order.

#include <array>

#include "network/events/drafts.hpp"

namespace batchwright::network::events {

/// Builds a plan window by window from the start. It may still fall short.
std::optional<Draft> roll(Drafter& drafter, const Pace& pace);

class Walk {
 public:
  Walk(Drafter& drafter, const Pace& pace);

  /// Goes on from the draft if it is the best yet.
  void consider(const std::optional<Draft>& draft);
  /// Solves one neighbourhood. There must be a draft.
  void step();

  [[nodiscard]] const Draft& best() const { return best_; }
  [[nodiscard]] bool started() const { return best_.fault < kInfinity; }
  /// Steps since the best draft was found.
  [[nodiscard]] int idle_steps() const { return idle_steps_; }

 private:
  /// A kind of neighbourhood. Its window grows while its models are solved quickly, and shrinks when they are not.
  struct Kind {
    bool some_vessels = false;
    int reach = 1;
    double instants = 0;
  };

  [[nodiscard]] double seconds_per_step() const;
  void drop_a_run();
  Opening opening_of(const Kind& kind);
  std::vector<bool> related_vessels();
  void force_change(PointModel& points);
  Answer solve(PointModel& points, bool forced);

  Drafter& drafter_;
  Pace pace_;
  Draft best_;
  Draft current_;
  int idle_steps_ = 0;
  int failures_ = 0;  // Since the current draft changed.
  std::array<Kind, 4> kinds_{{{false, 1, 8}, {false, 2, 5}, {true, 1, 12}, {true, 2, 8}}};
};

}  // namespace batchwright::network::events
