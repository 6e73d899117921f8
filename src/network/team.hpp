#pragma once

// Which engines run on which threads.

#include "batchwright/solve.hpp"
#include "network/job.hpp"

namespace batchwright::network {

/// Runs the engines on the job's network until the job is over or they have nothing more to give. Under a work limit
/// each thread has the job's work, and a board of its own, so that the result repeats.
void run_team(Job& job, Engine engine, int threads);

}  // namespace batchwright::network
