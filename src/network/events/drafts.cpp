#include "network/events/drafts.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "network/events/stays.hpp"
#include "solve/elapsed.hpp"

namespace batchwright::network::events {
namespace {

/// A fixed frame still has choices where the plan names no cleaning method or open stretch.
constexpr int kRetimingNodes = 50;
constexpr int kMostRetimings = 20;
/// Orders of simultaneous campaign events to try in vain.
constexpr int kTieOrders = 2;
constexpr double kNoFault = 1e-7;
constexpr double kFaultPerValue = 100;
constexpr double kMostFaultPrice = 1e9;
constexpr double kStepsPerSecond = 1000;
constexpr double kNodesPerSecond = 400;

/// The size of the goal's values, as far as it can be told before there is a schedule.
double scale_of(const Job& job) {
  Totals totals{.makespan = job.network.horizon};
  for (const Mode& mode : job.network.modes) {
    totals.add_runs(job.network, mode, 1, mode.most * (mode.continuous ? job.network.horizon : 1));
  }
  for (const Order& order : job.network.orders) totals.add_lateness(order, job.network.horizon);
  const double bound = std::isfinite(job.board.bound()) ? std::abs(job.board.bound()) : 0;
  return std::max({1.0, bound, std::abs(job.goal.minimised(totals).top.constant)});
}

}  // namespace

bool Draft::beats(const Draft& other) const {
  if (valid() != other.valid() || std::abs(fault - other.fault) > 10 * kNoFault) return fault < other.fault;
  return value < other.value - tolerance_at(value) / 2;
}

Drafter::Drafter(Job& turn, const Layout& structure)
    : job(turn),
      layout(structure),
      dice(turn.seed * 1'000'003 + turn.lane),
      began_(std::chrono::steady_clock::now()),
      first_work_(turn.work.value_or(0)),
      fault_price_(std::min(kMostFaultPrice, kFaultPerValue * scale_of(turn))) {}

std::optional<Draft> Drafter::retimed(const Plan& plan, Dice* ties) {
  PointModel points(layout, fixed_frame(layout, plan, ties));
  const Answer answer = job.pursue(std::move(points.model), points.totals,
                                   {.nodes = kRetimingNodes, .brief = true, .must_improve = false});
  if (answer.values.empty()) return std::nullopt;
  Draft draft{points.plan(answer.values), 0};
  const std::optional<double> value = job.offer(draft.plan);
  if (!value) return std::nullopt;
  draft.value = *value;
  return draft;
}

std::optional<Draft> Drafter::settle(const Plan& plan, double promised) {
  // The board keeps the first of two equal schedules, so the simpler goes first.
  std::optional<Draft> best;
  if (Plan simpler = plan; simplify(layout, simpler)) best = retimed(simpler);
  const auto adopt = [&](std::optional<Draft> other) {
    const bool better = other && (!best || other->beats(*best));
    if (better) best = std::move(other);
    return better;
  };
  if (!best || best->value > promised + tolerance_at(best->value)) adopt(retimed(plan));
  const bool flows = layout.network.has_continuous_modes();
  int failures = 0;
  for (int round = 0; best && round < kMostRetimings && failures < (flows ? kTieOrders : 1); ++round) {
    Plan simpler = best->plan;
    simplify(layout, simpler);
    failures = adopt(retimed(failures == 0 ? simpler : best->plan, flows ? &dice : nullptr)) ? 0 : failures + 1;
  }
  return best;
}

std::optional<Draft> Drafter::settle(const PointModel& points, const std::vector<double>& values) {
  const Fraction goal = job.goal.minimised(points.totals);
  const double bottom = goal.bottom.at(values);
  const double promised = bottom > 0 ? goal.top.at(values) / bottom : 0;
  std::optional<Draft> draft = settle(points.plan(values), promised);
  if (draft && draft->value <= promised + tolerance_at(promised)) return draft;
  // Integers that are only nearly whole can put events out of order.
  linear::Model whole = points.model;
  for (std::size_t index = 0; index < whole.columns.size(); ++index) {
    linear::Column& column = whole.columns[index];
    if (column.integral) column.lower = column.upper = std::round(values[index]);
  }
  const Answer answer = job.pursue(std::move(whole), points.totals, {.relaxed = true, .must_improve = false});
  if (answer.values.empty()) return draft;
  Draft exact{points.plan(answer.values), 0};
  const std::optional<double> value = job.offer(exact.plan);
  exact.value = value.value_or(kInfinity);
  return value && (!draft || exact.beats(*draft)) ? exact : draft;
}

std::optional<Draft> Drafter::mend(const Plan& plan) {
  Plan simpler = plan;
  simplify(layout, simpler);
  std::optional<Draft> best;
  for (const Plan* tried : {static_cast<const Plan*>(&simpler), &plan}) {
    PointModel points(layout, fixed_frame(layout, *tried), Leniency{});
    const Sum objective = lenient_objective(points);
    const Answer answer = job.minimise(points.model, objective, {.nodes = kRetimingNodes, .brief = true});
    if (!answer.values.empty()) {
      Draft draft{points.plan(answer.values), points.fault.at(answer.values)};
      draft.value = job.goal.minimised(points.totals).top.at(answer.values);
      if (draft.fault < kNoFault) {
        if (std::optional<Draft> valid = settle(draft.plan)) return valid;
        draft.fault = kNoFault;
      }
      if (!best || merit(draft) < merit(*best) - tolerance_at(merit(draft))) best = std::move(draft);
    }
    if (simpler.runs.size() == plan.runs.size() && simpler.holds.size() == plan.holds.size()) break;
  }
  return best;
}

Sum Drafter::lenient_objective(PointModel& points) const {
  linear::Model& model = points.model;
  const std::size_t first = model.rows.size();
  job.goal.impose_limits(model, points.totals);
  for (std::size_t row = first; row < model.rows.size(); ++row) {
    const Sum excess = model.continuous("excess", 0, linear::kUnbounded);
    model.rows[row].terms.push_back(excess.terms.front());
    points.fault += excess * (1 / std::max(1.0, std::abs(model.rows[row].side)));
  }
  Sum objective = job.goal.minimised(points.totals).top + points.fault * fault_price_;
  objective.collect();
  return objective;
}

void Drafter::raise_fault_price() { fault_price_ = std::min(kMostFaultPrice, 10 * fault_price_); }

double Drafter::spent() const {
  if (job.work) return static_cast<double>(first_work_ - *job.work) / kStepsPerSecond;
  return seconds_since(began_);
}

Try Drafter::for_seconds(double seconds) const {
  if (job.work) return {.nodes = static_cast<int>(std::clamp(seconds * kNodesPerSecond, 1.0, 1e9))};
  return {.seconds = seconds};
}

}  // namespace batchwright::network::events
