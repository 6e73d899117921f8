#pragma once

// A plan read vessel by vessel, and the tidying of one that a solver gave.

#include <vector>

#include "network/events/layout.hpp"
#include "network/plan.hpp"

namespace batchwright::network::events {

/// A run or a hold.
struct Stay {
  int index = 0;  ///< Among the plan's runs, or its holds.
  int state = 0;
  double start = 0;
  double end = 0;
  int changeover = kNone;  ///< The plan's changeover ahead of it.
};

struct Sequence {
  std::vector<Stay> stays;  ///< In order.
  int last_changeover = kNone;
};

/// By vessel.
std::vector<Sequence> sequences_of(const Layout& layout, const Plan& plan);

/// When the date falls in the plan. An order that may be late, and that the plan leaves out, waits for the horizon.
double time_of(const Layout& layout, const Plan& plan, const Date& date);

double last_run_end(const Plan& plan);

/// Whether the hold keeps a stock that is left at the end, and so lasts for ever.
bool lasts(const Layout& layout, const Plan& plan, const Hold& hold);

/// Makes times that differ by round-off equal, joins pieces, cleans as soon as a vessel is free, and starts a lasting
/// hold a little ahead of what fills it.
void tidy(const Layout& layout, Plan& plan);

/// Joins campaigns and holds that follow their like without a break. Returns whether anything changed.
bool join_pieces(const Layout& layout, Plan& plan);

/// Also drops runs that make nothing. The result needs retiming, and may be worse.
bool simplify(const Layout& layout, Plan& plan);

}  // namespace batchwright::network::events
