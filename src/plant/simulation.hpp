#pragma once

// What a process does under a given profile. It owes nothing to collocation, so it can judge a solver's answer.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batchwright/schedule.hpp"
#include "plant/process.hpp"

namespace batchwright {

/// Where an integration had to stop.
struct Divergence {
  std::size_t state = 0;
  double time = 0;
  std::string cause;  ///< It follows the state's name: "grows without bound".
};

/// The least and the most that a state or an intermediate has been.
struct Extremes {
  double low = 0;
  double low_at = 0;
  double high = 0;
  double high_at = 0;
};

struct Simulation {
  std::optional<Divergence> divergence;    ///< If set, the rest goes only as far as its time.
  std::vector<double> values;              ///< By slot, at the end. The states come first, to feed the next stage.
  std::vector<Extremes> extremes;          ///< By slot, up to `t`.
  std::vector<NamedSeries> states;         ///< At the profile's times.
  std::vector<double> trace_time;          ///< With `Sampling::trace`: each step's end.
  std::vector<std::vector<double>> trace;  ///< By slot up to `t`, and then by `trace_time`.
  std::optional<double> amount;
  double cost = 0;
  double impact = 0;
};

enum class Sampling {
  free,   ///< Steps are as long as accuracy allows.
  ends,   ///< The same, unless the process has limits along the way.
  trace,  ///< Steps are short enough to draw, and are kept.
};

/// Why the profile cannot be run, as in "has no values for the control u"; empty if it can. Ranges are not looked at.
std::string profile_fault(const Process& process, const Profile& profile);

/// Integrates to a relative 1e-8, stiff or not. The profile must have no fault; its own `states` are not read.
/// `fed` is the `values` of the stage `Process::fed_by`, if there is one.
Simulation simulate(const Process& process, const Profile& profile, std::span<const double> fed = {},
                    Sampling sampling = Sampling::ends);

/// The same from any states, in place of the process's initial ones, and with no care for its limits along the way.
Simulation simulate_from(const Process& process, const Profile& profile, std::vector<double> states);

}  // namespace batchwright
