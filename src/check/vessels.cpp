// A vessel holds one batch at a time, and nothing while it is out of use.

#include <fmt/core.h>

#include <algorithm>

#include "check/review.hpp"

namespace batchwright::checking {
namespace {

/// In order and apart.
std::vector<Interval> downtime_of(const Vessel& vessel) {
  std::vector<Interval> stops = vessel.downtime;
  std::ranges::sort(stops, {}, &Interval::from);
  std::vector<Interval> joined;
  for (const Interval& stop : stops) {
    if (joined.empty() || stop.from > joined.back().to) {
      joined.push_back(stop);
    } else {
      joined.back().to = std::max(joined.back().to, stop.to);
    }
  }
  return joined;
}

const Interval* first_met(const std::vector<Interval>& downtime, Interval use) {
  const auto stop = std::ranges::upper_bound(downtime, use.from + kTolerance, {}, &Interval::to);
  return stop != downtime.end() && overlap(*stop, use) ? &*stop : nullptr;
}

/// The stage of the stay that is under way at the instant.
int stage_at(const Review& review, const Stay& stay, double instant) {
  const std::vector<Task>& tasks = review.schedule.batches[stay.batch].tasks;
  int stage = stay.first_stage;
  while (stage < stay.last_stage && !before(instant, tasks[stage + 1].load)) ++stage;
  return stage;
}

void check_stays(Review& review, int number, const std::vector<Interval>& downtime) {
  const VesselLog& log = review.logs[number];
  const Vessel& vessel = *log.vessel;
  const std::vector<int>& run_into = review.doubts[number].run_into;
  for (int place = 0; place < std::ssize(log.stays); ++place) {
    const Stay& stay = log.stays[place];
    const auto flag = [&](const char* rule, int stage, const std::string& cause) {
      review.flag(rule, {stay.batch, stage}, vessel.name,
                  fmt::format("{} is in {} from {} to {}, but {}", review.id_of(stay), vessel.name,
                              review.at(stay.start), review.at(stay.end), cause));
    };
    if (!run_into.empty() && run_into[place] != kUnknown) {
      const Stay& other = log.stays[run_into[place]];
      flag("overlap", stay.first_stage,
           fmt::format("{} is there from {} to {}", review.id_of(other), review.at(other.start), review.at(other.end)));
    }
    if (before(stay.start, vessel.available_from)) {
      flag("available_from", stay.first_stage,
           fmt::format("{} is not available until {}", vessel.name, review.at(vessel.available_from)));
    }
    if (const Interval* stop = first_met(downtime, {stay.start, stay.end})) {
      flag("downtime", stage_at(review, stay, stop->from),
           fmt::format("{} is down from {} to {}", vessel.name, review.at(stop->from), review.at(stop->to)));
    }
  }
}

void check_washes(Review& review, const VesselLog& log, const std::vector<Interval>& downtime) {
  const Vessel& vessel = *log.vessel;
  const OpenHours* hours = review.hours(vessel.calendar);
  const std::optional<double>& horizon = review.plant.horizon;
  for (const Wash& wash : log.washes) {
    const auto flag = [&](const char* rule, const std::string& cause) {
      review.flag(rule, Review::soiled_by(log, wash), vessel.name, fmt::format("{} {}", review.wash_name(wash), cause));
    };
    if (before(wash.start, vessel.available_from)) {
      flag("available_from", fmt::format("comes before it is available, at {}", review.at(vessel.available_from)));
    }
    if (const Interval* stop = first_met(downtime, {wash.start, wash.end})) {
      flag("downtime", fmt::format("runs into its downtime from {} to {}", review.at(stop->from), review.at(stop->to)));
    }
    if (const auto closed = hours ? hours->first_closed({wash.start, wash.end}) : std::nullopt) {
      flag("calendar",
           fmt::format("is under way at {}, while its calendar {} is closed", review.at(*closed), *vessel.calendar));
    }
    const double end = review.schedule.cleanings[wash.cleaning].end;
    if (horizon && before(*horizon, end) && (log.stays.empty() || !before(*horizon, log.stays.back().end))) {
      flag("horizon", fmt::format("ends at {}, after the horizon at {}", review.at(end), review.at(*horizon)));
    }
  }
}

}  // namespace

void check_vessels(Review& review) {
  for (int number = 0; number < std::ssize(review.logs); ++number) {
    const std::vector<Interval> downtime = downtime_of(*review.logs[number].vessel);
    check_stays(review, number, downtime);
    check_washes(review, review.logs[number], downtime);
  }
}

}  // namespace batchwright::checking
