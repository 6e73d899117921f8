#include "network/events/stays.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::network::events {
namespace {

constexpr double kTimeRoundOff = 2e-8;
/// Long enough to be told from the instant at which the last run ends.
constexpr double kHoldLead = 1e-3;

void find_changeovers(const Layout& layout, const Plan& plan, int vessel, const std::vector<int>& listed,
                      Sequence& sequence) {
  int state = layout.network.vessel(vessel).first_state;
  double free_from = 0;
  const auto ahead_of = [&](int next, double start) {
    const auto found = std::ranges::find_if(listed, [&](int index) {
      const Changeover& changeover = plan.changeovers[index];
      return changeover.from == state && changeover.to == next && changeover.start >= free_from - kInstant &&
             changeover.start <= start + kInstant;
    });
    return found == listed.end() ? kNone : *found;
  };
  for (Stay& stay : sequence.stays) {
    stay.changeover = ahead_of(stay.state, stay.start);
    state = stay.state;
    free_from = stay.end;
  }
  if (!sequence.stays.empty()) sequence.last_changeover = ahead_of(Vessel::kIdle, kInfinity);
}

void equate_times(Plan& plan) {
  std::vector<double*> times;
  for (Run& run : plan.runs) {
    times.insert(times.end(), {&run.start, &run.end});
    for (RateStep& step : run.rates) times.insert(times.end(), {&step.from, &step.to});
  }
  for (Hold& hold : plan.holds) times.insert(times.end(), {&hold.start, &hold.end});
  for (Changeover& changeover : plan.changeovers) times.push_back(&changeover.start);
  for (double& shipped : plan.shipped) times.push_back(&shipped);
  std::ranges::sort(times, {}, [](const double* time) { return *time; });
  double instant = 0;
  for (double* time : times) {
    if (*time > instant + kTimeRoundOff) instant = *time;
    *time = instant;
  }
}

/// The start of the stretch that holds the time.
double stretch_start(const std::vector<Interval>& stretches, double time) {
  const auto after = std::ranges::upper_bound(stretches, time + kInstant, {}, &Interval::from);
  return after == stretches.begin() ? time : std::min(time, std::prev(after)->from);
}

/// Returns the changeover's end.
double clean_early(const Vessel& vessel, Changeover& changeover, double free_from) {
  const Method& method = vessel.between(changeover.from, changeover.to).methods[changeover.method];
  if (method.needs.empty()) changeover.start = std::max(free_from, stretch_start(vessel.open, changeover.start));
  return changeover.start + method.time;
}

template <class Item, class Join>
bool join_neighbours(const Layout& layout, const Plan& plan, int first, int last, std::vector<Item>& items, Join join) {
  const std::vector<Sequence> sequences = sequences_of(layout, plan);
  std::vector<Item> joined;
  for (int vessel = first; vessel < last; ++vessel) {
    const Stay* before = nullptr;
    for (const Stay& stay : sequences[vessel].stays) {
      const bool follows = before != nullptr && before->state == stay.state &&
                           stay.start <= before->end + kTimeRoundOff &&
                           layout.network.vessel(vessel).between(stay.state, stay.state).free();
      if (!follows || !join(joined.back(), items[stay.index])) joined.push_back(items[stay.index]);
      before = &stay;
    }
  }
  const bool changed = joined.size() < items.size();
  items = std::move(joined);
  return changed;
}

}  // namespace

std::vector<Sequence> sequences_of(const Layout& layout, const Plan& plan) {
  std::vector<Sequence> sequences(layout.vessels);
  for (int index = 0; index < std::ssize(plan.runs); ++index) {
    const Run& run = plan.runs[index];
    const Mode& mode = layout.network.modes[run.mode];
    sequences[mode.unit].stays.push_back({index, mode.state, run.start, run.end});
  }
  for (int index = 0; index < std::ssize(plan.holds); ++index) {
    const Hold& hold = plan.holds[index];
    const std::vector<int>& takes = layout.network.tanks[hold.tank].materials;
    const auto place = std::ranges::find(takes, hold.material);
    if (place == takes.end()) continue;
    const int state = static_cast<int>(place - takes.begin()) + 1;
    sequences[layout.units + hold.tank].stays.push_back({index, state, hold.start, hold.end});
  }
  std::vector<std::vector<int>> listed(layout.vessels);
  for (int index = 0; index < std::ssize(plan.changeovers); ++index) {
    listed[plan.changeovers[index].vessel].push_back(index);
  }
  for (int vessel = 0; vessel < layout.vessels; ++vessel) {
    // By the middle, which round-off cannot put out of order as it can the starts of an empty stay and the next.
    std::ranges::stable_sort(sequences[vessel].stays, {}, [](const Stay& stay) { return stay.start + stay.end; });
    find_changeovers(layout, plan, vessel, listed[vessel], sequences[vessel]);
  }
  return sequences;
}

double time_of(const Layout& layout, const Plan& plan, const Date& date) {
  if (!date.movable) return date.at;
  return date.order < std::ssize(plan.shipped) ? std::max(date.at, plan.shipped[date.order]) : layout.network.horizon;
}

double last_run_end(const Plan& plan) {
  double end = 0;
  for (const Run& run : plan.runs) end = std::max(end, run.end);
  return end;
}

bool lasts(const Layout& layout, const Plan& plan, const Hold& hold) {
  double close = last_run_end(plan);
  if (hold.end < close - kInstant) return false;
  double left = layout.opening[hold.material];
  for (const Date& date : layout.dates) {
    if (date.stock != hold.material) continue;
    left += date.amount;
    close = std::max(close, time_of(layout, plan, date));
  }
  for (const Run& run : plan.runs) {
    const Task& task = layout.network.tasks[layout.network.modes[run.mode].task];
    for (const Share& share : task.uses) left -= share.material == hold.material ? share.share * run.amount : 0;
    for (const Share& share : task.makes) left += share.material == hold.material ? share.share * run.amount : 0;
  }
  return hold.end >= close - kInstant && left > 100 * kTrace;
}

void tidy(const Layout& layout, Plan& plan) {
  equate_times(plan);
  join_pieces(layout, plan);
  const std::vector<Sequence> sequences = sequences_of(layout, plan);
  for (int index = 0; index < layout.vessels; ++index) {
    const Vessel& vessel = layout.network.vessel(index);
    double free_from = 0;
    for (const Stay& stay : sequences[index].stays) {
      if (stay.changeover != kNone) free_from = clean_early(vessel, plan.changeovers[stay.changeover], free_from);
      if (index >= layout.units && stay.start > last_run_end(plan) - kHoldLead &&
          lasts(layout, plan, plan.holds[stay.index])) {
        const double earliest = std::max(free_from, stretch_start(layout.tank(index).usable, stay.start));
        plan.holds[stay.index].start = std::min(stay.start, std::max(earliest, stay.start - kHoldLead));
      }
      free_from = stay.end;
    }
    if (const int last = sequences[index].last_changeover; last != kNone) {
      clean_early(vessel, plan.changeovers[last], free_from);
    }
  }
}

bool simplify(const Layout& layout, Plan& plan) {
  const auto idle = [&](const Hold& hold) { return hold.end <= hold.start && !lasts(layout, plan, hold); };
  auto dropped = std::erase_if(plan.runs, [](const Run& run) { return run.amount < kTrace; });
  dropped += std::erase_if(plan.holds, idle);
  return join_pieces(layout, plan) || dropped > 0;
}

bool join_pieces(const Layout& layout, Plan& plan) {
  const bool runs = join_neighbours(layout, plan, 0, layout.units, plan.runs, [&](Run& first, const Run& second) {
    const Mode& mode = layout.network.modes[first.mode];
    if (!mode.continuous || std::min(mode.cost.per_run, mode.impact.per_run) < 0) return false;
    first.end = second.end;
    first.amount += second.amount;
    first.rates.insert(first.rates.end(), second.rates.begin(), second.rates.end());
    return true;
  });
  const bool holds =
      join_neighbours(layout, plan, layout.units, layout.vessels, plan.holds, [](Hold& first, const Hold& second) {
        first.end = second.end;
        return true;
      });
  return runs || holds;
}

}  // namespace batchwright::network::events
