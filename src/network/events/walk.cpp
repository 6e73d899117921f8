#include "network/events/walk.hpp"

#include <algorithm>
#include <cmath>

#include "network/events/stays.hpp"

namespace batchwright::network::events {
namespace {

constexpr int kNodesPerStep = 100;
/// A step should take about so long, and twice that after so many in vain.
constexpr double kSecondsPerStep = 0.3;
constexpr double kIdleStepsToDouble = 40;
/// A step is cut off at so many times what it should take.
constexpr double kOverrun = 3;
constexpr double kShareOfDrops = 0.25;
constexpr int kMostChoicesPerStep = 250;
constexpr double kGrowth = 1.08;
constexpr double kShrinkage = 1.2;
/// In a plan with more instants, those far from the window may keep their times. With twice as many they always do.
constexpr int kManyInstants = 30;
constexpr double kWindowsThatMove = 1;
/// How much worse than the best, as a share of its value, a draft may be and still be walked on from.
constexpr double kDetour = 0.01;
constexpr int kLeastPatience = 6;

/// Distinct, in order, from 0 to `end`.
std::vector<double> instants_of(const Layout& layout, const Plan& plan, double end) {
  std::vector<double> times{0, end};
  for (const Run& run : plan.runs) times.insert(times.end(), {run.start, run.end});
  for (const Hold& hold : plan.holds) times.insert(times.end(), {hold.start, hold.end});
  for (const Date& date : layout.dates) times.push_back(time_of(layout, plan, date));
  std::ranges::sort(times);
  const auto same = [](double first, double second) { return second - first < kInstant; };
  times.erase(std::unique(times.begin(), times.end(), same), times.end());
  return times;
}

/// The materials and resources that the vessel's stays touch.
std::vector<bool> stocks_of(const Layout& layout, int vessel) {
  std::vector<bool> stocks(layout.stocks);
  for (int state = 1; state <= layout.states(vessel); ++state) {
    const Mode* mode = layout.mode(vessel, state);
    if (mode == nullptr) {
      stocks[layout.tank(vessel).materials[state - 1]] = true;
      continue;
    }
    const Task& task = layout.network.tasks[mode->task];
    for (const Share& share : task.uses) stocks[share.material] = !layout.network.materials[share.material].unlimited;
    for (const Share& share : task.makes) stocks[share.material] = true;
    for (const Need& need : task.needs) stocks[layout.stock_of(need)] = true;
  }
  return stocks;
}

}  // namespace

Walk::Walk(Drafter& drafter, const Pace& pace) : drafter_(drafter), pace_(pace) {
  // On a flowing clock every instant takes a point.
  if (std::ranges::count(drafter.layout.flowing, true) == 0) return;
  for (Kind& kind : kinds_) kind.instants /= 2;
}

void Walk::consider(const std::optional<Draft>& draft) {
  if (!draft || !draft->beats(best_)) return;
  current_ = best_ = *draft;
  idle_steps_ = failures_ = 0;
}

/// One vessel, and then others that share a stock with one already chosen.
std::vector<bool> Walk::related_vessels() {
  const Layout& layout = drafter_.layout;
  std::vector<bool> chosen(layout.vessels);
  std::vector<bool> touched(layout.stocks);
  for (int left = 2 + drafter_.dice.below(std::max(1, layout.vessels / 2)); left > 0; --left) {
    std::vector<int> related;
    std::vector<int> others;
    for (int vessel = 0; vessel < layout.vessels; ++vessel) {
      if (chosen[vessel]) continue;
      const std::vector<bool> stocks = stocks_of(layout, vessel);
      bool shares = false;
      for (int stock = 0; stock < layout.stocks; ++stock) shares = shares || (stocks[stock] && touched[stock]);
      (shares ? related : others).push_back(vessel);
    }
    if (related.empty() && others.empty()) break;
    const int vessel = drafter_.dice.pick(related.empty() ? others : related);
    chosen[vessel] = true;
    const std::vector<bool> stocks = stocks_of(layout, vessel);
    for (int stock = 0; stock < layout.stocks; ++stock) touched[stock] = touched[stock] || stocks[stock];
  }
  return chosen;
}

Opening Walk::opening_of(const Kind& kind) {
  const Layout& layout = drafter_.layout;
  const bool hurries = drafter_.job.goal.involves_makespan();
  const double horizon = layout.network.horizon;
  const double end = hurries && current_.valid() && !current_.plan.runs.empty() ? last_run_end(current_.plan) : horizon;
  const std::vector<double> times = instants_of(layout, current_.plan, end);
  const int last = static_cast<int>(times.size()) - 1;
  const int width = std::min(last, static_cast<int>(kind.instants));
  // A window may be drawn partly outside, so that the two ends get their share.
  const int first = std::clamp(drafter_.dice.below(last - width + 1 + width / 2) - width / 4, 0, last - width);

  Opening opening{.window = {times[first], times[first + width]}, .reach = kind.reach};
  const double length = opening.window.to - opening.window.from;
  opening.drift = std::max(length / 2, pace_.typical) + pace_.cleaning;
  opening.extra_points = drafter_.dice.below(layout.network.has_continuous_modes() || kind.some_vessels ? 3 : 2);
  if (length > pace_.lead && width <= 2) opening.least_points = pace_.depth + 2;
  if (kind.some_vessels) opening.vessels = related_vessels();
  if (last > kManyInstants && (last > 2 * kManyInstants || drafter_.dice.chance(0.5))) {
    const double margin = kWindowsThatMove * (length + opening.drift);
    opening.moving = {opening.window.from - margin, hurries ? kInfinity : opening.window.to + margin};
  }
  return opening;
}

/// One task, on one unit, must run more often or less often than it does.
void Walk::force_change(PointModel& points) {
  const std::vector<Span>& spans = points.frame().spans;
  std::vector<const Span*> choices;
  for (const Span& span : spans) {
    if (!span.fixed && span.vessel < drafter_.layout.units) choices.push_back(&span);
  }
  if (choices.empty()) return;
  const Span& picked = *drafter_.dice.pick(choices);
  const Mode& mode = *drafter_.layout.mode(picked.vessel, picked.state);
  Sum runs;
  Sum amount;
  int planned = 0;
  for (int index = 0; index < std::ssize(spans); ++index) {
    if (spans[index].fixed || spans[index].vessel != picked.vessel || spans[index].state != picked.state) continue;
    runs += points.taken(index);
    amount += points.size(index);
    planned += spans[index].planned ? 1 : 0;
  }
  if (planned > 0 && drafter_.dice.chance(0.5)) {
    points.model.at_most("fewer", runs, planned - 1);
    return;
  }
  points.model.at_least("more", runs, planned + 1);
  // An empty batch would be no change.
  if (!mode.continuous) points.model.at_least("more", amount, (planned + 0.25) * mode.most);
}

Answer Walk::solve(PointModel& points, bool forced) {
  Job& job = drafter_.job;
  Try how{.nodes = kNodesPerStep, .seconds = kOverrun * seconds_per_step(), .brief = true, .must_improve = !forced};
  if (current_.valid()) {
    if (!forced) how.beat = current_.value;
    return job.pursue(points.model, points.totals, how);
  }
  const Sum objective = drafter_.lenient_objective(points);
  const double merit = drafter_.merit(current_);
  if (!forced) how.beat = merit - tolerance_at(merit);
  return job.minimise(points.model, objective, how);
}

double Walk::seconds_per_step() const { return kSecondsPerStep * (1 + idle_steps_ / kIdleStepsToDouble); }

/// Leaves out a run, more likely a short one, and lets retiming share out its work.
void Walk::drop_a_run() {
  Plan plan = current_.plan;
  const auto some_run = [&] { return plan.runs.begin() + drafter_.dice.below(std::ssize(plan.runs)); };
  const auto first = some_run();
  const auto second = some_run();
  plan.runs.erase(first->end - first->start < second->end - second->start ? first : second);
  const std::optional<Draft> draft = drafter_.settle(plan);
  if (!draft || !draft->beats(current_)) return;
  current_ = *draft;
  failures_ = 0;
  consider(draft);
}

void Walk::step() {
  if (current_.valid() && !current_.plan.runs.empty() && drafter_.dice.chance(kShareOfDrops)) drop_a_run();
  ++idle_steps_;
  const int patience = kLeastPatience + static_cast<int>(current_.plan.runs.size()) / 4;
  const bool forced = ++failures_ > patience;
  if (forced && !current_.valid()) drafter_.raise_fault_price();
  if (forced && (!current_.valid() || current_.value > best_.value + kDetour * std::abs(best_.value))) current_ = best_;

  Kind& kind = drafter_.dice.pick(kinds_);
  Frame frame = open_frame(drafter_.layout, current_.plan, opening_of(kind), drafter_.dice);
  if (frame.choices() > kMostChoicesPerStep && kind.instants >= 2) {
    kind.instants = std::max(1.0, kind.instants / kShrinkage);
    drafter_.job.spend(1);
    return;
  }
  PointModel points(drafter_.layout, std::move(frame), current_.valid() ? std::nullopt : std::optional(Leniency{}));
  if (forced) force_change(points);
  const double began = drafter_.spent();
  const Answer answer = solve(points, forced);
  if (answer.outcome == linear::Outcome::unfinished || drafter_.spent() > began + seconds_per_step()) {
    kind.instants = std::max(1.0, kind.instants / kShrinkage);
  } else if (answer.values.empty()) {
    kind.instants = std::min(kind.instants * kGrowth, 2.0 * static_cast<double>(current_.plan.runs.size()) + 8);
  }
  if (answer.values.empty()) return;
  std::optional<Draft> draft =
      current_.valid() ? drafter_.settle(points, answer.values) : drafter_.mend(points.plan(answer.values));
  if (!draft) return;
  const bool better = draft->valid() ? draft->beats(current_) : drafter_.merit(*draft) < drafter_.merit(current_);
  if (!forced && !better) return;
  current_ = *draft;
  failures_ = 0;
  consider(draft);
}

}  // namespace batchwright::network::events
