#pragma once

// One machine whose speed changes with time, and whose jobs may be interrupted: what units and crews are relaxed to.

#include <cstdint>
#include <utility>
#include <vector>

#include "problem/ticks.hpp"

namespace batchwright::bounds {

/// Ticks times a rate, which may be the amount of a resource on a fine scale.
using Work = __int128;

class Supply {
 public:
  /// Each pair is an instant and what it adds to the rate, in any order.
  explicit Supply(std::vector<std::pair<Tick, std::int64_t>> changes);

  [[nodiscard]] Work before(Tick time) const;
  /// The first instant by which so much has been supplied, or kNever.
  [[nodiscard]] Tick when(Work work) const;
  [[nodiscard]] std::int64_t peak() const { return peak_; }

 private:
  struct Stretch {
    Tick from = 0;
    std::int64_t rate = 0;
    Work before = 0;
  };
  std::vector<Stretch> stretches_;
  std::int64_t peak_ = 0;
};

struct Job {
  Tick head = 0;
  Work work = 0;
  Tick tail = 0;
};

/// The least that the greatest finish + tail can be, by Jackson's preemptive rule: the longest tail first.
/// It is -kNever with no jobs.
Tick least_delivery(std::vector<Job> jobs, const Supply& supply);

/// No schedule finishes its k-th job before the k-th of these, which follow the rule of least work left first.
std::vector<Tick> soonest_finishes(std::vector<Job> jobs, const Supply& supply);

}  // namespace batchwright::bounds
