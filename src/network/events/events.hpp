#pragma once

// The continuous-time engine for networks. docs/network-methods.md describes it.

#include "network/job.hpp"

namespace batchwright::network {

/// Improves on the board until the job is over, or until nothing more is gained.
void solve_by_events(Job& job);

/// Keeps the plan's order of events, finds the best times, sizes and rates for it, and offers the result.
void retime(Job& job, const Plan& plan);

/// Every solution is a schedule, but one with more points may be better. Columns and rows have names that differ.
struct EventModel {
  linear::Model model;
  Totals totals;
  int points = 0;
};

/// With about as many points as it takes to fill the horizon.
EventModel event_model(const Network& network);

}  // namespace batchwright::network
