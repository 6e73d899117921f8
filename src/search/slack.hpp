#pragma once

#include <vector>

#include "search/draft.hpp"
#include "search/worklist.hpp"

namespace batchwright::search {

/// What must not get later, besides pins and deadlines. Whatever is already later than its limit is held where it is.
struct SlackLimits {
  Tick end = kNever;
  bool due_dates = false;
};

/// How late each move of a timed draft can be. Exact without floor rules; with them, crews, holds and waits across a
/// downtime are left out, so the real limit may be earlier.
class Slack {
 public:
  explicit Slack(const Layout& layout);

  void measure(const Draft& draft, SlackLimits limits);

  [[nodiscard]] Tick latest_in(int visit) const { return latest_in_[visit]; }
  [[nodiscard]] Tick latest_out(const Draft& draft, int visit) const;

 private:
  [[nodiscard]] Tick latest_to_make_room(const Draft& draft, const Visit& visit) const;
  [[nodiscard]] Tick within_hours(const Visit& visit, Tick out, Tick in) const;
  [[nodiscard]] Tick within_shelf_life(const Draft& draft, int index, Tick in) const;
  void relax(const Draft& draft, int leg);

  const Layout& layout_;
  std::vector<Tick> latest_in_;
  std::vector<Tick> latest_end_;  // By batch.
  std::vector<Tick> was_;
  Worklist worklist_;  // Of ranks counted from the last.
};

/// When the last of the order's batches that are made ends; 0 if none is.
Tick completion_of(const Draft& draft, const ProblemOrder& order);

}  // namespace batchwright::search
