#include "report/reasons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"
#include "report/holdups.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

constexpr std::size_t kMostNames = 3;
constexpr std::size_t kMostCauses = 3;
constexpr double kLeastShare = 0.15;  // Of the largest cause, for another to be worth naming.

/// When a batch could first have got under way.
struct Outset {
  double plan = 0;  ///< Nothing is prepared before: 0, or `now` for a batch that had not started by then.
  double time = 0;  ///< The later of that and the release.
};

// A rush order did not exist before `now`, and cannot be told from an order that did, so neither counts that time.
Outset outset_of(const Timeline& timeline, int batch, double release) {
  const double now = timeline.plant.progress ? timeline.plant.progress->now : 0;
  const double plan = timeline.task(batch, 0).start >= now - kTolerance ? now : 0;
  return {plan, std::max(plan, release)};
}

/// From the outset to the last stage's end, with the given processing times and no waits.
double recipe_length(const Product& product, const std::vector<double>& times, Outset outset) {
  double load = std::max(0.0, outset.plan + product.recipe.front().prepare - outset.time);
  for (std::size_t stage = 0;; ++stage) {
    const double process = load + load_time(product, stage);
    if (stage + 1 == times.size()) return process + times[stage] + product.recipe[stage].unload;
    const Sync sync = product.recipe[stage + 1].sync;
    if (sync != Sync::load) load = sync == Sync::process ? process : process + times[stage];
  }
}

struct OwnTime {
  double fastest = 0;  ///< On the fastest units.
  double planned = 0;  ///< On the units that it got.
  double chosen = 0;   ///< With the times that it got within its ranges.
  double actual = 0;   ///< With overruns.
};

OwnTime own_time(const Timeline& timeline, int batch, Outset outset) {
  const Product& product = timeline.product_of(batch);
  std::vector<double> fastest;
  std::vector<double> planned;
  std::vector<double> chosen;
  std::vector<double> actual;
  for (int stage = 0; stage < std::ssize(product.recipe); ++stage) {
    const Task& task = timeline.task(batch, stage);
    const std::vector<UnitTime>& units = product.recipe[stage].units;
    actual.push_back(covered(timeline.running(batch, stage), {task.process, task.process_end}));
    fastest.push_back(times_of(units.front()).from);
    Interval allowed{actual.back(), actual.back()};
    for (const UnitTime& choice : units) {
      fastest.back() = std::min(fastest.back(), times_of(choice).from);
      if (choice.unit == task.unit) allowed = times_of(choice);
    }
    planned.push_back(allowed.from);
    chosen.push_back(std::clamp(actual.back(), allowed.from, allowed.to));
  }
  return {recipe_length(product, fastest, outset), recipe_length(product, planned, outset),
          recipe_length(product, chosen, outset), recipe_length(product, actual, outset)};
}

/// The charges of one cause, taken together.
struct Holdup {
  Charge total;
  std::vector<int> involved;  ///< The batches on a busy vessel; else the vessels. Latest first, with repeats.
};

bool is_listed_by_vessel(Cause cause) { return cause == Cause::closed || cause == Cause::cleaning; }

std::vector<Holdup> holdups_in(const std::vector<Charge>& charges) {
  std::map<std::pair<Cause, int>, std::size_t> places;
  std::vector<Holdup> holdups;
  for (const Charge& charge : charges) {
    const bool by_vessel = is_listed_by_vessel(charge.cause);
    const auto [place, is_new] = places.try_emplace({charge.cause, by_vessel ? -1 : charge.subject}, holdups.size());
    if (is_new) holdups.push_back({{charge.cause, charge.subject, charge.batch, 0}});
    holdups[place->second].total.time += charge.time;
    holdups[place->second].involved.push_back(by_vessel ? charge.subject : charge.batch);
  }
  return holdups;
}

std::string names_of(const Timeline& timeline, Holdup holdup) {
  std::vector<int> named;
  for (const int index : holdup.involved) {
    if (named.size() == kMostNames) break;
    if (std::find(named.begin(), named.end(), index) == named.end()) named.push_back(index);
  }
  std::vector<std::string> names;
  for (auto index = named.rbegin(); index != named.rend(); ++index) {
    names.push_back(holdup.total.cause == Cause::work ? timeline.schedule.batches[*index].id
                                                      : timeline.site.vessel(*index).name);
  }
  std::sort(holdup.involved.begin(), holdup.involved.end());
  return listed(names, std::unique(holdup.involved.begin(), holdup.involved.end()) - holdup.involved.begin());
}

/// Follows the time lost: "2 h" "to cleaning of U1".
std::string cause_text(const Timeline& timeline, const Holdup& holdup) {
  const Plant& plant = timeline.plant;
  const Charge& charge = holdup.total;
  const auto vessel = [&] { return timeline.site.vessel(charge.subject).name; };
  const auto batch = [&] { return timeline.schedule.batches[charge.batch].id; };
  switch (charge.cause) {
    case Cause::work:
      return fmt::format("to {} (busy with {})", vessel(), names_of(timeline, holdup));
    case Cause::cleaning:
      return "to cleaning of " + names_of(timeline, holdup);
    case Cause::closed:
      return "to closed hours on " + names_of(timeline, holdup);
    case Cause::downtime:
      return "to downtime of " + vessel();
    case Cause::start_in:
      return fmt::format("to the hours in which {} may start on {}", batch(), vessel());
    case Cause::resource_busy:
      return fmt::format("to {} (in use elsewhere)", plant.resources[charge.subject].name);
    case Cause::resource_off:
      return fmt::format("to {} (off shift)", plant.resources[charge.subject].name);
    case Cause::pin:
      return fmt::format("to the pin of {} on {}", batch(), vessel());
    case Cause::release:
      return fmt::format("to the release of {} at {}, which goes first", plant.orders[charge.subject].id,
                         instant_text(plant, plant.orders[charge.subject].release));
    case Cause::now:
      return "before the replanning at " + instant_text(plant, plant.progress.value_or(Progress{}).now);
    case Cause::zero:
    case Cause::slack:
      break;
  }
  return "to a gap that no single rule explains";
}

struct Loss {
  double time = 0;
  std::string cause;
};

/// "lost 2 h to ... and 1 h to ...", of the largest losses; empty if there is none.
std::string losses_text(const Timeline& timeline, const Holdups::Chain& chain, const OwnTime& own) {
  std::vector<Loss> losses{{own.planned - own.fastest, "to running on slower units"},
                           {own.chosen - own.planned, "to a longer recipe than its fastest"},
                           {own.actual - own.chosen, "to its own overrun"}};
  for (const Holdup& holdup : holdups_in(chain.charges)) {
    // The past cannot be changed, and would drown the causes that can.
    if (holdup.total.cause == Cause::now && chain.charges.size() > 1) continue;
    losses.push_back({holdup.total.time, cause_text(timeline, holdup)});
  }
  std::stable_sort(losses.begin(), losses.end(), [](const Loss& a, const Loss& b) { return a.time > b.time; });
  std::vector<std::string> parts;
  for (const Loss& loss : losses) {
    if (parts.size() == kMostCauses || loss.time <= std::max(10 * kTolerance, kLeastShare * losses[0].time)) break;
    parts.push_back(duration_text(timeline.plant, loss.time) + " " + loss.cause);
  }
  // The parts have "and" inside them, so a comma stands before the last.
  if (parts.size() > 1) parts[parts.size() - 2] += ',';
  return parts.empty() ? "" : (chain.cut_short ? "lost at least " : "lost ") + listed(parts);
}

std::string too_little_time(const Plant& plant, Outset outset, double due, double fastest) {
  const std::string takes = "Its recipe takes at least " + duration_text(plant, fastest);
  if (outset.time > 0) {
    const std::string since = fmt::format("{} at {}", outset.time > outset.plan ? "its release" : "the replanning",
                                          instant_text(plant, outset.time));
    if (due <= outset.time) return "It is already due by " + since;
    return fmt::format("{}, but {} leaves only {}", takes, since, duration_text(plant, due - outset.time));
  }
  if (due <= 0) return "It is already due when the plan starts";
  return fmt::format("{}, but it is due after only {}", takes, duration_text(plant, due));
}

std::string reason_for(const Timeline& timeline, const Holdups& holdups, const Delivery& delivery) {
  const Outset outset = outset_of(timeline, delivery.last_batch, timeline.plant.orders[delivery.order].release);
  const OwnTime own = own_time(timeline, delivery.last_batch, outset);
  const double waited = delivery.complete - outset.time - own.actual;
  const std::string losses = losses_text(timeline, holdups.behind(delivery.last_batch, waited), own);
  const double due = delivery.complete - delivery.late_by;
  if (outset.time + own.fastest > due + kTolerance) {
    return too_little_time(timeline.plant, outset, due, own.fastest) + (losses.empty() ? "" : "; it also " + losses) +
           ".";
  }
  return losses.empty() ? "It is placed later than any single rule explains." : "It " + losses + ".";
}

}  // namespace

std::vector<std::string> reasons_for(const Timeline& timeline, const std::vector<Delivery>& late) {
  if (late.empty()) return {};
  const Holdups holdups(timeline);
  std::vector<std::string> reasons;
  reasons.reserve(late.size());
  for (const Delivery& delivery : late) reasons.push_back(reason_for(timeline, holdups, delivery));
  return reasons;
}

}  // namespace batchwright::report
