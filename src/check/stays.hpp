#pragma once

// A schedule as each unit and tank lives through it.

#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

/// One batch's unbroken time in one vessel.
struct Stay {
  int batch = 0;        ///< In Schedule::batches.
  int first_stage = 0;  ///< From 0. In a tank, both stages are the one that the batch came from.
  int last_stage = 0;
  double start = 0;
  double end = 0;
};

/// A cleaning of the schedule, placed among its vessel's stays.
struct Wash {
  int cleaning = 0;                   ///< In Schedule::cleanings.
  int ahead_of = 0;                   ///< The next stay; the number of stays if none follows.
  const Changeover* entry = nullptr;  ///< Null if the plant has no such cleaning.
  double time = 0;                    ///< What the entry asks for.
  double cost = 0;                    ///< The entry's plain figures, without its flows.
  double impact = 0;
  double start = 0;
  double end = 0;     ///< When its time has passed, though the schedule may list it for longer.
  bool past = false;  ///< It is one of Progress::cleanings.
};

struct VesselLog {
  const Vessel* vessel = nullptr;
  bool is_tank = false;
  std::vector<Stay> stays;   ///< In order of time.
  std::vector<Wash> washes;  ///< In order of time.
};

/// One log for each unit and then each tank, pointing into the plant. The schedule may hold anything: batches and
/// cleanings with unknown names, missing stages or times that are not numbers are left out.
std::vector<VesselLog> vessel_logs(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
