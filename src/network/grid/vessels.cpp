#include <algorithm>

#include "network/grid/builder.hpp"

namespace batchwright::network::grid {
namespace {

/// Whether a cleaning might not fit right ahead of the run that it is for.
bool cleanings_may_wait(const Vessel& vessel) {
  const auto shares = [](const Succession& succession) {
    return std::ranges::any_of(succession.methods, [](const Method& method) { return !method.needs.empty(); });
  };
  return vessel.open.size() > 1 || std::ranges::any_of(vessel.successions, shares);
}

}  // namespace

void Builder::add_holds(int index) {
  const Tank& tank = network_.tanks[index];
  const int vessel = static_cast<int>(network_.units.size()) + index;
  const int last = clock_.periods;
  for (int state = 1; state <= std::ssize(tank.materials); ++state) {
    if (tank.has_changeovers()) {
      Campaigns& holds = grid_.holds.emplace_back(add_campaigns(vessel, state, tank.usable, 0, 1));
      holds.active.push_back(last > 0 ? holds.active.back() : Sum());
      continue;
    }
    const Series held = series({"holds", vessel_labels_[vessel], material_labels_[tank.materials[state - 1]]}, vessel);
    Campaigns& holds = grid_.holds.emplace_back(Campaigns{vessel, state, {}, std::vector<Sum>(last + 1)});
    for (int period = 0; period <= last; ++period) {
      if (!clock_.fits(tank.usable, period, period < last ? 1 : 0)) continue;
      holds.active[period] = whole(held, period, Role::choice);
      vessels_[vessel].busy[period] += holds.active[period];
    }
  }
}

/// Unless it is `chosen`, the runs on either side imply whether it is done.
Sum Builder::add_cleaning(const Series& series, const Changeover& changeover, int point, bool chosen) {
  const Vessel& vessel = network_.vessel(changeover.vessel);
  const Method& method = vessel.between(changeover.from, changeover.to).methods[changeover.method];
  const int length = clock_.up(method.time);
  Sum done = chosen ? whole(series, point, Role::choice) : real(series, point, Role::quantity, 1);
  occupy(changeover.vessel, point, length, done);
  hold_resources(method.needs, point, length, done, 0);
  grid_.totals.add_cleanings(method, done);
  grid_.cleanings.push_back({changeover, done});
  return done;
}

/// The ways from one state to another, at each point. State 0 is the first state as `from`, and idle as `to`.
void Builder::add_successions(int vessel, int from, int to, bool may_wait, std::vector<Sum>& left,
                              std::vector<Sum>& reached) {
  const Vessel& own = network_.vessel(vessel);
  const int state = from == 0 ? own.first_state : from;
  const Succession& succession = own.between(state, to);
  const std::string label = vessel_labels_[vessel] + '.' + std::to_string(from) + '.' + std::to_string(to);
  const auto leads_on = [&](int point, bool waits) {
    return to == Vessel::kIdle || waits || !vessels_[vessel].entering[to][point].is(0);
  };
  if (succession.free() && to != Vessel::kIdle) {
    const Series passes = series({"passes", label}, vessel);
    for (int point = 0; point < clock_.periods; ++point) {
      if (!leads_on(point, false)) continue;
      const Sum passed = real(passes, point, Role::quantity, 1);
      left[point] += passed;
      reached[point] += passed;
    }
  }
  const bool chosen = may_wait || to == Vessel::kIdle || succession.methods.size() > 1;
  for (int method = 0; method < std::ssize(succession.methods); ++method) {
    const Series cleans = series({"cleans", label, std::to_string(method + 1)}, vessel);
    const int length = clock_.up(succession.methods[method].time);
    for (int point = 0; point <= clock_.periods - length; ++point) {
      if (!clock_.fits(own.open, point, length) || !leads_on(point + length, may_wait)) continue;
      const Sum done = add_cleaning(cleans, {vessel, state, to, method, clock_.time(point)}, point, chosen);
      left[point] += done;
      reached[point + length] += done;
    }
  }
}

/// One unit of flow passes through time. After a run it waits in that run's state; a succession makes it ready for the
/// next state; and it is ready only to start a run.
void Builder::add_sequence(int vessel, int states) {
  const Vessel& own = network_.vessel(vessel);
  const VesselUse& use = vessels_[vessel];
  const bool may_wait = vessel >= std::ssize(network_.units) || cleanings_may_wait(own);
  const int last = clock_.periods;
  std::vector left(states + 1, std::vector<Sum>(last + 1));
  std::vector reached = left;
  for (int from = 0; from <= states; ++from) {
    for (int to = from == 0 ? 1 : 0; to <= states; ++to)
      add_successions(vessel, from, to, may_wait, left[from], reached[to]);
  }
  for (int state = 0; state <= states; ++state) {
    const std::string label = vessel_labels_[vessel] + '.' + std::to_string(state);
    const Series used = series({"used", label}, vessel);
    const Series ready = series({"ready", label}, vessel);
    const Series after = series({"after", label});
    const Series before = series({"before", label});
    const bool may_end = state == 0 || own.between(state, Vessel::kIdle).free();
    Sum was_used = state == 0 ? 1 : 0;
    Sum was_ready;
    for (int point = 0; point <= last; ++point) {
      const Sum stays_used = point < last || may_end ? real(used, point, Role::quantity, 1) : Sum();
      equal(after, point, was_used + use.leaving[state][point], stays_used + left[state][point]);
      was_used = stays_used;
      if (state == 0) continue;
      const Sum stays_ready = point < last && may_wait ? real(ready, point, Role::quantity, 1) : Sum();
      equal(before, point, was_ready + reached[state][point], stays_ready + use.entering[state][point]);
      was_ready = stays_ready;
    }
  }
}

void Builder::limit_vessels() {
  const int units = static_cast<int>(network_.units.size());
  for (int vessel = 0; vessel < std::ssize(vessels_); ++vessel) {
    const bool is_unit = vessel < units;
    const bool sequenced = !vessels_[vessel].entering.empty();
    if (sequenced) {
      const auto& kinds = is_unit ? network_.units[vessel].modes : network_.tanks[vessel - units].materials;
      add_sequence(vessel, static_cast<int>(kinds.size()));
    }
    const Series one_at_a_time = series({"busy", vessel_labels_[vessel]});
    const auto copies = static_cast<double>(is_unit ? grid_.twins[vessel].size() : 1);
    for (int period = 0; period <= clock_.periods; ++period) {
      const bool timed = (is_unit || sequenced) && period < std::ssize(grid_.under_way);
      at_most(one_at_a_time, period, vessels_[vessel].busy[period], timed ? grid_.under_way[period] * copies : copies);
    }
  }
}

}  // namespace batchwright::network::grid
