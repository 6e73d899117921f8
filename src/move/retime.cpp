// The dragged batch is lifted out and put back in a few ways. The search's timing works out each, and the one that
// lands nearest the drop, and pushes least, goes to the checker.

#include <algorithm>
#include <array>
#include <cmath>

#include "move/places.hpp"
#include "move/ways.hpp"
#include "search/same_sequence.hpp"

namespace batchwright::move {
namespace {

using search::Delayed;
using search::Draft;
using search::Tie;
using search::Visit;

/// Where the place that the drop implies would deadlock the plant, these places to either side are tried in turn.
constexpr std::array kOtherPlaces{0, 1, -1, 2, -2, 3, -3};
constexpr std::size_t kMostChecked = 4;
/// A tick by which the dropped task misses the drop weighs as much as so many by which every task moves.
constexpr double kLandingWeight = 8;

/// Which of the batch's other visits are asked to move by as much as the dropped one.
enum class Company { none, tied, all };

/// What may move earlier than it was, or was asked to. Each is tried only if the one before it runs out of time.
enum class Give { nothing, others, all };

bool is_out_of_time(const Outcome& outcome) {
  return std::ranges::any_of(outcome.violations, [](const Violation& violation) {
    return violation.rule == "pin" || violation.rule == "deadline" || violation.rule == "horizon";
  });
}

struct Way {
  Route route;
  Places places;
  Tick landing = 0;
  bool clashes = false;
  double cost = 0;
};

class Drag {
 public:
  Drag(Standing& standing, int unit, double start)
      : standing_(standing),
        layout_(standing.layout()),
        whole_(standing.whole()),
        queues_(standing),
        visit_(standing.dropped_visit()),
        unit_(unit),
        wish_(standing.problem().clock.ticks(start) + whole_[visit_].before),
        trial_(standing.rest()) {}

  Outcome run(const Plant& plant) {
    const std::vector<Route> routes = routes_to_try();
    Outcome pushed = best_of(plant, routes);
    if (!is_out_of_time(pushed)) return pushed;
    // Nothing ahead of both the batch's old place and its new one has a reason to move.
    gap_ = kNever;
    for (const Stop& stop : routes.back()) gap_ = std::min({gap_, stop.wish, whole_[stop.visit].in});
    for (const Give give : {Give::others, Give::all}) {
      give_ = give;
      if (Outcome closed = best_of(plant, routes); closed.schedule) return {std::move(closed.schedule), {}, true};
    }
    return pushed;
  }

 private:
  Outcome best_of(const Plant& plant, const std::vector<Route>& routes) {
    std::vector<Way> ways;
    for (const int later : kOtherPlaces) {
      const int behind = queues_.behind({.visit = visit_, .vessel = unit_, .wish = wish_}, later);
      if (behind != kNone) ways = timed_ways(routes, behind);
      if (!ways.empty()) break;
    }
    std::erase_if(ways, [&](const Way& way) { return !follows_the_drag(way); });
    std::ranges::stable_sort(ways, {}, [](const Way& way) { return std::pair(way.clashes, way.cost); });
    Outcome first;
    for (std::size_t at = 0; at < std::min(ways.size(), kMostChecked); ++at) {
      time(ways[at]);
      Outcome outcome = judged(plant, standing_.schedule_of(trial_));
      if (outcome.schedule) return outcome;
      if (at == 0) first = std::move(outcome);
    }
    return first;
  }

  [[nodiscard]] Tick shift() const { return wish_ - whole_[visit_].in; }

  [[nodiscard]] bool follows_the_drag(const Way& way) const {
    const Tick moved = way.landing - whole_[visit_].in;
    return unit_ != whole_[visit_].vessel || shift() == 0 || (moved != 0 && (moved > 0) == (shift() > 0));
  }

  /// Whether no unlimited storage lies between the visit and the dropped one.
  [[nodiscard]] bool is_tied(int index) const {
    for (int at = std::min(index, visit_); at != std::max(index, visit_); at = whole_[at].down) {
      if (whole_[at].tie == Tie::free) return false;
    }
    return true;
  }

  [[nodiscard]] Route route_with(Company company, bool with_tanks) const {
    Route route;
    for (int index = layout_.first_visit[whole_[visit_].batch]; index != kNone; index = whole_[index].down) {
      const Visit& visit = whole_[index];
      const bool beside = index == whole_[visit_].up || index == whole_[visit_].down;
      if (visit.started || (visit.tank && beside && !with_tanks)) continue;
      const bool goes_along =
          index == visit_ || company == Company::all || (company == Company::tied && is_tied(index));
      const int vessel = index == visit_ ? unit_ : visit.vessel;
      route.push_back({index, vessel, standing_.busy_on(index, vessel), visit.in + (goes_along ? shift() : 0)});
    }
    // What comes before the dropped task starts early enough to let it. What is tied to it forgets its old waits.
    const auto onward = [&](std::size_t at) {
      const Visit& visit = whole_[route[at].visit];
      return visit.tie == Tie::in_line ? visit.onward : route[at].busy;
    };
    const auto closes_up = [&](std::size_t at) { return company == Company::tied && is_tied(route[at].visit); };
    for (std::size_t at = position_in(route); at-- > 0;) {
      const Tick latest = route[at + 1].wish - onward(at);
      route[at].wish = closes_up(at) ? latest : std::min(route[at].wish, latest);
    }
    for (std::size_t at = position_in(route) + 1; at < route.size() && closes_up(at); ++at)
      route[at].wish = route[at - 1].wish + onward(at - 1);
    return route;
  }

  [[nodiscard]] std::size_t position_in(const Route& route) const {
    return std::ranges::find(route, visit_, &Stop::visit) - route.begin();
  }

  [[nodiscard]] std::vector<Route> routes_to_try() const {
    std::vector<Route> routes;
    for (const bool with_tanks : {true, false}) {
      for (const Company company : {Company::none, Company::tied, Company::all}) {
        Route route = route_with(company, with_tanks);
        if (std::ranges::count(routes, route) == 0) routes.push_back(std::move(route));
      }
    }
    return routes;
  }

  /// Leaves the way's times in `trial_`.
  bool time(const Way& way) {
    trial_ = standing_.rest();
    std::vector<Delayed> wishes;
    for (std::size_t at = 0; at < way.route.size(); ++at) {
      const Stop& stop = way.route[at];
      trial_.place(stop.visit, way.places[at], stop.wish);
      trial_[stop.visit].busy = stop.busy;
      // A tank is entered when the task ahead of it is done.
      if (!trial_[stop.visit].tank) wishes.push_back({stop.visit, give_ == Give::all ? gap_ : stop.wish});
    }
    for (const Stop& stop : way.route) {
      const Visit& was = whole_[stop.visit];
      if (give_ != Give::nothing || trial_[stop.visit].prev != was.prev) continue;
      // A cleaning that began earlier than it did might take its crew from another.
      wishes.push_back({stop.visit, was.cleaned + std::min<Tick>(0, stop.wish - was.in), Delayed::cleaning});
      // A batch may have been held in its last unit so as not to be early.
      if (was.down == kNone && stop.wish >= was.in) wishes.push_back({stop.visit, was.out, Delayed::out});
    }
    trial_.join(whole_[visit_].batch);
    trial_.settle();
    return standing_.time(trial_, std::move(wishes), give_ == Give::nothing ? kNever : gap_);
  }

  [[nodiscard]] double mean_shift() const {
    double sum = 0;
    for (int index = 0; index < layout_.batch_visits; ++index) {
      if (trial_[index].vessel == kNone || trial_[index].tank) continue;
      const Visit& was = whole_[index];
      // A batch that waits in its unit blocks it, which is worse than a later start.
      const Tick longer = (trial_[index].out - trial_[index].in) - (was.out - was.in);
      sum += static_cast<double>(std::abs(trial_[index].in - was.in) + 2 * std::max<Tick>(0, longer));
    }
    return sum / layout_.batch_visits;
  }

  std::vector<Way> timed_ways(const std::vector<Route>& routes, int behind) {
    std::vector<Way> ways;
    for (const Route& route : routes) {
      for (Places& places : queues_.ways_for(route, position_in(route), behind)) {
        Way way{route, std::move(places)};
        if (!time(way)) continue;
        way.landing = trial_[visit_].in;
        way.clashes = trial_.clashes() > whole_.clashes() || (layout_.problem.same_sequence && !sequence_.kept(trial_));
        way.cost = kLandingWeight * static_cast<double>(std::abs(way.landing - wish_)) + mean_shift();
        ways.push_back(std::move(way));
      }
    }
    return ways;
  }

  Standing& standing_;
  const search::Layout& layout_;
  const Draft& whole_;
  const Queues queues_;
  const int visit_;
  const int unit_;
  const Tick wish_;  // For the dropped visit's move in.
  Give give_ = Give::nothing;
  Tick gap_ = 0;  // The earliest that anything moves to, once it may.
  search::SameSequence sequence_;
  Draft trial_;
};

}  // namespace

Outcome retimed(const Plant& plant, const Schedule& schedule, const Drop& drop) {
  Standing standing(plant, schedule, drop);
  if (!standing.is_timed()) return {};
  const Visit& visit = standing.whole()[standing.dropped_visit()];
  const auto unit = static_cast<int>(std::ranges::find(plant.units, drop.unit, &Unit::name) - plant.units.begin());
  if (visit.started || visit.stage->mode_on(unit) == nullptr) return {};
  return Drag(standing, unit, drop.start).run(plant);
}

}  // namespace batchwright::move
