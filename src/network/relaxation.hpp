#pragma once

// The network without its clock: how often each mode runs and how much it takes, within the hours of each unit and the
// balance of each material. Every schedule gives a solution, however many runs it has, so its bounds are the plant's.

#include <vector>

#include "network/job.hpp"

namespace batchwright::network {

struct Relaxation {
  linear::Model model;
  Totals totals;
  std::vector<linear::Sum> runs;   ///< By mode.
  std::vector<linear::Sum> taken;  ///< By mode.
};

enum class Span {
  horizon,  ///< Schedules that end by the network's horizon.
  endless,  ///< All schedules, for a plant with no horizon.
};

Relaxation relax(const Network& network, Span span);

/// Changeovers are what make the totals slow to solve.
Network without_changeovers(Network network);

/// Whether the totals prove that no schedule of `network` keeps the limits of the job's goal. They are also taken up to
/// the date of each order that may not be late.
bool totals_rule_out(Job& job, const Network& network, Span span);

/// Gives the board the relaxation's bound, in a small part of the job's time.
void bound_by_totals(Job& job, Span span);

}  // namespace batchwright::network
