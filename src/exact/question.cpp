#include "exact/question.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "problem/extremes.hpp"

namespace batchwright::exact {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Tick last_calendar_change(const Problem& problem) {
  Tick last = 0;
  for (const Hours& hours : problem.hours) {
    if (hours.windows().empty()) continue;
    const Window& window = hours.windows().back();
    last = std::max(last, window.to == kNever ? window.from : window.to);
  }
  return last;
}

/// Once nothing changes any more, time in which nothing is at work can be cut out of any schedule. One tick is left for
/// each task, so that two stays do not become one.
Tick end_of_serial_work(const Problem& problem, Tick from) {
  const auto cleaning = static_cast<double>(longest_cleaning(problem));
  double end = static_cast<double>(from) + cleaning * static_cast<double>(problem.vessels.size());
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      const Tick time = std::ranges::max_element(stage.modes, {}, &Mode::longest)->longest();
      const auto phases = static_cast<double>(1 + stage.prepare + stage.load + time + stage.unload);
      end += product.most * (phases + cleaning * (stage.tanks.empty() ? 1 : 2));
    }
  }
  return static_cast<Tick>(std::min<double>(end, kNever));
}

/// The most that makespan and tardiness, weighted, can come to while the inequality holds.
double room_for_time(const Problem& problem, const Inequality& inequality) {
  const Totals& weights = inequality.weights;
  const auto pays = [&](const Burden& burden) { return inequality.weigh(burden) < 0; };
  if (inequality.gains_without_end() || weights.earliness < 0 || weights.burden[Burden::kCost] < 0 ||
      std::ranges::any_of(problem.cleaning_burdens, pays)) {
    return kInfinity;
  }
  double room = -inequality.constant;
  std::vector<double> least_of_batch;
  least_of_batch.reserve(problem.products.size());
  for (const ProblemProduct& product : problem.products) {
    double least = inequality.weigh(product);
    for (const ProblemStage& stage : product.stages) {
      double cheapest = kInfinity;
      for (const Mode& mode : stage.modes) cheapest = std::min(cheapest, inequality.weigh(mode.burden));
      least += cheapest;
    }
    least_of_batch.push_back(least);
  }
  for (const ProblemBatch& batch : problem.batches) {
    room -= batch.required ? least_of_batch[batch.product] : std::min(0.0, least_of_batch[batch.product]);
  }
  return std::max(0.0, room);
}

Tick ticks_within(const Clock& clock, double time) {
  return static_cast<Tick>(std::min<double>(time / clock.time(1) * (1 + 1e-9) + 1e-6, kNever));
}

/// Shortens the question's times to what the inequality allows. Returns the most makespan that it allows.
Tick narrow(const Problem& problem, const Inequality& inequality, Question& question) {
  const double room = room_for_time(problem, inequality);
  const Totals& weights = inequality.weights;
  for (std::size_t index = 0; index < problem.orders.size(); ++index) {
    const ProblemOrder& order = problem.orders[index];
    if (order.due == kNever || weights.tardiness * order.weight <= 0) continue;
    const Tick late = ticks_within(problem.clock, room / (weights.tardiness * order.weight));
    question.done_by[index] = std::min(question.done_by[index], order.due + late);
  }
  return weights.makespan > 0 ? ticks_within(problem.clock, room / weights.makespan) : kNever;
}

/// Whether the limit still holds when every instant of a schedule is rounded to a tick, all down or all up.
bool survives_rounding(const Problem& problem, const Limit& limit, const Inequality& inequality) {
  if (!inequality.gains_by_haste() && !inequality.gains_by_delay()) return true;
  if (limit.terms.size() != 1 || limit.terms.front().weight < 0) return false;
  if (limit.terms.front().metric.kind != Metric::makespan) return limit.most == 0;
  const double ticks = limit.most / limit.terms.front().weight / problem.clock.time(1);
  return std::abs(ticks - std::round(ticks)) <= 1e-9 * std::abs(ticks);
}

/// The ways in which an objective and limits pull at a schedule's instants.
///
/// Every rule of the plant survives rounding all instants down, and all but `start_in` survive rounding up. So whole
/// ticks lose nothing if all pulls are one way. Nor do they if only the objective pulls: it is linear between ticks.
struct Pulls {
  bool haste = false;
  bool delay = false;
  bool by_limits = false;
  bool endless = false;

  void add(const Inequality& inequality) {
    haste = haste || inequality.gains_by_haste();
    delay = delay || inequality.gains_by_delay();
    endless = endless || inequality.gains_without_end();
  }
  [[nodiscard]] bool ticks_suffice(bool open_ended_starts) const {
    return !delay || (!open_ended_starts && !(haste && by_limits));
  }
};

bool has_start_in(const Problem& problem) {
  return std::ranges::any_of(problem.products, [](const ProblemProduct& product) {
    return std::ranges::any_of(product.stages, [](const ProblemStage& stage) { return stage.start_in != kNone; });
  });
}

}  // namespace

std::optional<Question> pose(const Problem& problem, const Goal& goal, double best, Reading reading) {
  const std::optional<Inequality> objective = at_most(goal.terms, best == kInfinity ? 0 : best);
  if (!objective) return std::nullopt;
  Question question{.objective = *objective, .must_beat = best != kInfinity};
  question.closed_starts = reading == Reading::lenient && has_start_in(problem);
  question.delay_pays = objective->gains_by_delay();
  for (const ProblemOrder& order : problem.orders) question.done_by.push_back(order.deadline);

  Pulls pulls;
  Tick most_makespan = problem.horizon;
  for (const Limit& limit : goal.limits) {
    const std::optional<Inequality> exactly = at_most(limit.terms, limit.most);
    if (!exactly) continue;
    if (!survives_rounding(problem, limit, *exactly)) {
      if (reading == Reading::lenient) continue;
      pulls.add(*exactly);
      pulls.by_limits = true;
    }
    // As tolerant as Limit::excess.
    question.limits.push_back(at_most(limit.terms, limit.most + 1e-9 * std::abs(limit.most)).value_or(*exactly));
    question.delay_pays = question.delay_pays || exactly->gains_by_delay();
    most_makespan = std::min(most_makespan, narrow(problem, question.limits.back(), question));
  }
  if (question.must_beat) most_makespan = std::min(most_makespan, narrow(problem, *objective, question));

  const bool open_ended_starts = has_start_in(problem) && !question.closed_starts;
  const auto settles = [&] {
    const bool long_enough = most_makespan <= problem.reach && most_makespan != kNever;
    return pulls.ticks_suffice(open_ended_starts) && (long_enough || (problem.reach_suffices && !pulls.endless));
  };
  question.settles_feasibility = settles();
  pulls.add(*objective);
  question.settles_value = settles() && (question.must_beat || objective->divisor == Divisor::none);

  question.until = std::min(most_makespan, problem.reach);
  if (!pulls.endless || question.until == kNever) {
    const Tick last_change = std::max(last_fixed_instant(problem), last_calendar_change(problem));
    question.until = std::min(question.until, end_of_serial_work(problem, last_change));
  }
  return question;
}

bool shorten(const Problem& problem, double stretch, Question& question) {
  const double end = stretch * static_cast<double>(1 + end_of_serial_work(problem, last_fixed_instant(problem)));
  if (2 * end > static_cast<double>(question.until)) return false;
  question.until = static_cast<Tick>(end);
  question.settles_feasibility = question.settles_value = false;
  return true;
}

}  // namespace batchwright::exact
