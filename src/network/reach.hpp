#pragma once

// What follows from the network alone: how soon things can happen, and how much must be made.

#include <vector>

#include "network/network.hpp"

namespace batchwright::network {

struct Earliest {
  /// By mode. Any run that starts sooner is empty, and the schedule is no worse without it.
  std::vector<double> start;
  std::vector<double> stock;  ///< By material: there is none of it before then.
};

Earliest earliest(const Network& network);

/// Demand, propagated against the flow (after Velez, Sundaramoorthy and Maravelias, 2013).
struct Requirements {
  std::vector<double> taken;  ///< By task: the least that its runs take in all.
  std::vector<double> made;   ///< By material: the least that tasks make of it.
};

Requirements requirements(const Network& network);

/// What the task gives of the material for each amount that it takes.
double yield_of(const Task& task, int material);

/// The time for which the vessel is open after `from`.
double open_time(const Vessel& vessel, double from = 0);

}  // namespace batchwright::network
