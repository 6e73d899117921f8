#include "line/layout.hpp"

#include <algorithm>

namespace batchwright::line {
namespace {

using Routes = std::vector<const Route*>;

bool has_one_plain_way(const ProblemStage& stage) {
  if (stage.modes.size() != 1 || !stage.needs.empty() || stage.start_in != kNone) return false;
  // Stays of no length would leave the order on a unit open.
  const Tick stay = stage.prepare + stage.load + stage.modes.front().time + stage.unload;
  return stay > 0 && (stage.link != Link::tank || stage.tanks.empty());
}

std::optional<Route> route_of(const Problem& problem, const ProblemProduct& product) {
  Route route{.step_on = std::vector<int>(problem.units, kNone)};
  if (product.most == 0) return route;
  Tick load = 0;
  for (const ProblemStage& stage : product.stages) {
    if (!has_one_plain_way(stage)) return std::nullopt;
    const int unit = stage.modes.front().unit;
    if (route.uses(unit) || !is_plain(problem.vessels[unit])) return std::nullopt;
    if (!route.steps.empty() && !problem.vessels[route.steps.back().unit].sends_to(unit)) return std::nullopt;

    const int block = route.blocks() - 1;
    const Tick done = load + stage.load + stage.modes.front().time;
    Step step{unit, block, load - stage.prepare, load, done, block, done};
    if (stage.link == Link::in_line) {
      load += stage.in_line_offset;
    } else if (stage.link == Link::zero_wait || (stage.link != Link::last && stage.max_wait == 0)) {
      load = done;
    } else if (stage.link != Link::last) {
      route.gaps.push_back({done, std::min(kNever, done + stage.max_wait)});
      load = 0;
      if (stage.link != Link::store) step.end_block = block + 1, step.unload = 0;
    }
    step.end = step.unload + stage.unload;
    route.step_on[unit] = static_cast<int>(route.steps.size());
    route.steps.push_back(step);
  }
  return route;
}

/// The most by which a batch's start on one unit can follow its end on another. Near kNever if there is no limit.
Tick lag(const Route& route, int left, int entered) {
  const Step& from = route.steps[route.step_on[left]];
  const Step& to = route.steps[route.step_on[entered]];
  Tick between = 0;
  for (int block = from.end_block; block < to.block; ++block) {
    between = std::min(kNever, between + route.gaps[block].most);
  }
  for (int block = to.block; block < from.end_block; ++block) between -= route.gaps[block].least;
  return between + to.start - from.end;
}

/// Whether `one` can be ahead of `other` on unit `here` and behind it on unit `there`. That closes a ring of
/// inequalities through the two lags, so their sum must not be negative.
bool may_cross(const Route& one, const Route& other, int here, int there) {
  return lag(one, here, there) + lag(other, there, here) >= 0;
}

/// Whether two batches keep their order on all the units they share, but for `other` passing `one` at the siding.
bool keep_order(const Route& one, const Route& other, int siding) {
  const int parks = siding != kNone && !other.uses(siding) ? one.step_on[siding] : kNone;
  int previous = kNone;
  for (const Step& step : one.steps) {
    if (!other.uses(step.unit)) continue;
    if (previous != kNone) {
      const bool at_siding = one.step_on[previous] < parks && parks < one.step_on[step.unit];
      if (may_cross(other, one, previous, step.unit)) return false;
      if (!at_siding && may_cross(one, other, previous, step.unit)) return false;
    }
    previous = step.unit;
  }
  return true;
}

bool all_keep_order(const Routes& routes, int siding) {
  for (const Route* one : routes) {
    for (const Route* other : routes) {
      // A pair with one product on the siding is judged along that product's route.
      if (siding != kNone && !one->uses(siding) && other->uses(siding)) continue;
      if (!keep_order(*one, *other, siding)) return false;
    }
  }
  return true;
}

bool all_use(const Routes& routes, int unit) {
  return std::ranges::all_of(routes, [unit](const Route* route) { return route->uses(unit); });
}

/// Whether the routes through the siding may wait in it for ever, and agree on what lies before it and what after.
bool splits_routes(const Routes& through, int siding) {
  std::vector<int> side(through.front()->step_on.size(), 0);
  for (const Route* route : through) {
    const Step& parked = route->steps[route->step_on[siding]];
    if (parked.end_block == parked.block || route->gaps[parked.block].most != kNever) return false;
    for (const Step& step : route->steps) {
      const int own = step.block <= parked.block ? -1 : 1;
      if (side[step.unit] == -own) return false;
      side[step.unit] = own;
    }
  }
  return true;
}

/// A unit that all products use on each side gives one order before the siding and one after it. The two differ only
/// by batches that pass the latest batch to have entered the siding: to pass the one before that as well would close
/// a ring of three lags.
bool is_siding(const Routes& routes, int siding) {
  Routes through;
  Routes around;
  for (const Route* route : routes) (route->uses(siding) ? through : around).push_back(route);
  if (through.empty() || around.empty() || !splits_routes(through, siding)) return false;

  int before = kNone;
  int after = kNone;
  const Route& first = *through.front();
  for (const Step& step : first.steps) {
    if (!all_use(routes, step.unit)) continue;
    if (first.step_on[step.unit] < first.step_on[siding]) {
      before = step.unit;
    } else if (after == kNone) {
      after = step.unit;
    }
  }
  if (before == kNone || after == kNone) return false;

  const auto longest = [](const Routes& among, int left, int entered) {
    Tick most = -kNever;
    for (const Route* route : among) most = std::max(most, lag(*route, left, entered));
    return most;
  };
  const Tick ring = longest(through, before, siding) + longest(through, siding, after) + longest(around, after, before);
  return ring < 0 && all_keep_order(routes, siding);
}

}  // namespace

bool is_plain(const ProblemVessel& unit) {
  // Either hold time alone is kept by putting the cleaning at one end of the gap between two batches.
  const bool both_holds = unit.max_dirty_hold != kNever && unit.max_clean_hold != kNever;
  return unit.downtime.empty() && unit.calendar == kNone && unit.clean_every == 0 && !both_holds;
}

bool has_other_rules(const Problem& problem) {
  const auto pinned = [](const ProblemTask& task) { return task.pinned_unit != kNone || task.pinned_load != kNever; };
  const auto has_range = [](const ProblemProduct& product) {
    return std::ranges::any_of(product.stages, [](const ProblemStage& stage) {
      return std::ranges::any_of(stage.modes, [](const Mode& mode) { return mode.spare > 0; });
    });
  };
  return problem.history || std::ranges::any_of(problem.tasks, pinned) ||
         std::ranges::any_of(problem.products, has_range) ||
         std::ranges::any_of(problem.cleaning_needs, [](const auto& needs) { return !needs.empty(); });
}

std::optional<Layout> layout_of(const Problem& problem) {
  if (has_other_rules(problem)) return std::nullopt;
  Layout layout;
  for (const ProblemProduct& product : problem.products) {
    std::optional<Route> route = route_of(problem, product);
    if (!route) return std::nullopt;
    layout.routes.push_back(std::move(*route));
  }
  Routes made;
  for (const Route& route : layout.routes) {
    if (!route.steps.empty()) made.push_back(&route);
  }

  // With no unit in common, three batches could each be ahead of the next in a ring.
  bool have_common_unit = false;
  for (int unit = 0; unit < problem.units; ++unit) have_common_unit |= all_use(made, unit);
  if (!have_common_unit) return std::nullopt;
  if (problem.same_sequence || all_keep_order(made, kNone)) return layout;
  for (layout.siding = 0; layout.siding < problem.units; ++layout.siding) {
    if (is_siding(made, layout.siding)) return layout;
  }
  return std::nullopt;
}

}  // namespace batchwright::line
