#include "flexible/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "flexible/chosen_times.hpp"
#include "flexible/clocks.hpp"
#include "problem/compile_steps.hpp"
#include "problem/each_total.hpp"

namespace batchwright::flexible {
namespace {

using exact::Inequality;
using sat::Sum;

/// No estimate need be closer than this share of its curve's spread.
constexpr double kLeastError = 1e-9;
/// A curve's value is counted in steps of at most this share of its error.
constexpr double kStepsInError = 6;
constexpr double kMostActivity = 0x1p58;

const Shape& shape_of(const Tariff& tariff, int curve) { return curve == Burden::kCost ? tariff.cost : tariff.impact; }

Burden only(int entry, double amount) {
  Burden burden;
  burden[entry] = amount;
  return burden;
}

void add_to(Inequality& sum, const Inequality& part, double factor) {
  for_each_total(sum.weights, part.weights, [factor](double& total, double weight) { total += factor * weight; });
  sum.constant += factor * part.constant;
}

/// Whether a schedule can be as short as one likes, without being of no length.
bool may_take_no_time(const Problem& problem) {
  const auto is_instant = [](const ProblemProduct& product) {
    return std::ranges::all_of(product.stages, [](const ProblemStage& stage) {
      return stage.prepare + stage.load + stage.unload + std::ranges::min(stage.modes, {}, &Mode::time).time == 0;
    });
  };
  return std::ranges::all_of(problem.products,
                             [&](const auto& product) { return product.fewest == 0 || is_instant(product); }) &&
         std::ranges::any_of(problem.products,
                             [&](const auto& product) { return product.most > 0 && is_instant(product); });
}

double lowest(const Underestimate::Piece& piece) {
  return std::ranges::min(piece, {}, &Underestimate::Knot::value).value;
}

/// The convex piece's height above `base`, in whole steps and rounded down, while `on`; else 0. `extra` counts from the
/// piece's first time, and is 0 unless `on`. Nothing if the numbers are too large.
std::optional<Sum> height_of(sat::Model& sat, const Underestimate::Piece& piece, double base, double step,
                             sat::Literal on, const Sum& extra) {
  const auto length = static_cast<double>(piece.back().time - piece.front().time);
  const double top = (std::max(piece.front().value, piece.back().value) - base) / step + 1;
  // Rounding a slope then costs less than an eighth of a step all along the piece.
  const double fineness = 4 * length;
  const Sum height = sat.integer(0, static_cast<std::int64_t>(std::min(top, kMostActivity)));
  for (std::size_t at = 1; at < piece.size(); ++at) {
    const Underestimate::Knot& from = piece[at - 1];
    const double slope =
        (piece[at].value - from.value) / static_cast<double>(piece[at].time - from.time) / step * fineness;
    const double first =
        (from.value - base) / step * fineness - slope * static_cast<double>(from.time - piece.front().time);
    if (!(top * fineness + std::abs(first) + std::abs(slope) * length < kMostActivity)) return std::nullopt;
    const double lowered = first - std::abs(slope - std::round(slope)) * length - fineness;
    sat.at_most(Sum(on) * static_cast<std::int64_t>(std::floor(lowered)) + extra * std::llround(slope),
                height * static_cast<std::int64_t>(fineness));
  }
  return height;
}

bool add_curve(exact::Model& model, const Underestimate& estimate, int curve, double step, sat::Literal on,
               const Sum& extra) {
  const std::vector<Underestimate::Piece>& pieces = estimate.pieces();
  const Tick shortest = pieces.front().front().time;
  Sum chosen;
  Sum time;
  for (const Underestimate::Piece& piece : pieces) {
    if (!std::ranges::all_of(piece, [](const auto& knot) { return std::isfinite(knot.value); })) return false;
    const Tick length = piece.back().time - piece.front().time;
    const sat::Literal within = pieces.size() == 1 ? on : model.sat.boolean();
    const Sum part = pieces.size() == 1 ? extra : model.sat.integer(0, length);
    if (pieces.size() > 1) model.sat.at_most(part, Sum(within) * length);
    chosen += within;
    time += Sum(within) * (piece.front().time - shortest) + part;
    if (piece.size() == 2) {
      model.surcharges.emplace_back(within, only(curve, piece.front().value));
      model.surcharges.emplace_back(
          part, only(curve, (piece.back().value - piece.front().value) / static_cast<double>(length)));
      continue;
    }
    const double base = std::floor(lowest(piece) / step) * step;
    const std::optional<Sum> height = height_of(model.sat, piece, base, step, within, part);
    if (!height) return false;
    model.surcharges.emplace_back(within, only(curve, base));
    model.surcharges.emplace_back(*height, only(curve, step));
  }
  model.sat.equal(chosen, on);
  model.sat.equal(time, extra);
  return true;
}

}  // namespace

Relaxation::Relaxation(const Job& job, std::int64_t parts)
    : job_(job),
      problem_(compile(job.plant, job.metrics, divided(find_clock(job.plant), parts))),
      fine_parts_(parts_in(problem_.clock, job.problem.clock)) {
  for (const Limit& limit : job.goal.limits) {
    if (const std::optional<double> most = most_makespan(limit)) {
      const double ticks = std::ceil(*most / problem_.clock.time(1) * (1 - 1e-12));
      problem_.horizon = static_cast<Tick>(std::clamp(ticks, 0.0, static_cast<double>(problem_.horizon)));
      problem_.reach = std::min(problem_.reach, problem_.horizon);
    } else if (const auto inequality = exact::at_most(limit.terms, limit.most + 1e-9 * std::abs(limit.most))) {
      limits_.push_back(*inequality);
    }
  }
  const Burden weights = exact::at_most(job.goal.terms, 0).value().weights.burden;
  priced_ = job.tariffs.count_in(weights);
  for (int curve = 0; curve < kCurves; ++curve) {
    const auto counts = [curve](const Inequality& limit) { return limit.weights.burden[curve] != 0; };
    if (weights[curve] == 0 && std::ranges::none_of(limits_, counts)) continue;
    for (const Tariff& tariff : job.tariffs.all()) {
      estimates_[curve].emplace_back(shape_of(tariff, curve), problem_.clock, tariff.shortest / fine_parts_,
                                     tariff.longest / fine_parts_);
    }
  }
  for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
    ranged_tasks_ +=
        std::ranges::any_of(problem_.stage_of(task).modes, [](const Mode& mode) { return mode.spare > 0; }) ? 1 : 0;
  }
  aim(HUGE_VAL, {});
}

void Relaxation::aim(double error, const std::vector<double>& prices) {
  priced_limits_ = {};
  limits_priced_ = false;
  for (std::size_t index = 0; index < prices.size(); ++index) {
    if (prices[index] == 0 || limits_[index].divisor != exact::Divisor::none) continue;
    add_to(priced_limits_, limits_[index], prices[index]);
    limits_priced_ = true;
  }
  Burden weights = exact::at_most(job_.goal.terms, 0).value().weights.burden;
  weights += priced_limits_.weights.burden;
  const double tasks = std::max(1, ranged_tasks_);
  for (int curve = 0; curve < kCurves; ++curve) {
    double spread = 0;
    for (const Tariff& tariff : job_.tariffs.all()) spread = std::max(spread, tariff.spread(only(curve, 1)));
    if (spread == 0) spread = 1;
    objective_error_[curve] =
        weights[curve] == 0 ? spread : std::clamp(error / tasks / weights[curve], kLeastError * spread, spread);
    // There is no use in estimates that are much closer than what rounding to ticks gives away.
    limit_error_[curve] = spread;
    for (const Inequality& limit : limits_) {
      const double weight = limit.weights.burden[curve];
      if (weight == 0) continue;
      const double loss = rounding_loss({.weights = {.burden = limit.weights.burden}}, false);
      limit_error_[curve] = std::clamp(loss / tasks / weight / 4, kLeastError * spread, limit_error_[curve]);
    }
  }
}

double Relaxation::error_for(int curve) const { return std::min(objective_error_[curve], limit_error_[curve]); }

/// Calls `action(tariff, tick)` for the ticks on either side of each chosen time.
template <class Action>
void Relaxation::for_times(const Plan& plan, const Action& action) const {
  for_each_chosen_time(job_.tariffs, job_.problem, plan, [&](int /*task*/, const Tariff& tariff, Tick time) {
    action(tariff.index, time / fine_parts_);
    if (time % fine_parts_ != 0) action(tariff.index, time / fine_parts_ + 1);
  });
}

bool Relaxation::refine(const Plan& plan) {
  bool changed = false;
  for (int curve = 0; curve < kCurves; ++curve) {
    if (estimates_[curve].empty()) continue;
    for_times(plan, [&](int tariff, Tick time) {
      changed = estimates_[curve][tariff].refine(time, error_for(curve) / 2) || changed;
    });
  }
  return changed;
}

bool Relaxation::is_close(const Plan& plan) const {
  bool close = true;
  for (int curve = 0; curve < kCurves; ++curve) {
    if (estimates_[curve].empty()) continue;
    for_times(plan, [&](int tariff, Tick time) {
      close = close && estimates_[curve][tariff].error_at(time) <= objective_error_[curve] / 2;
    });
  }
  return close;
}

/// Rounding moves no instant, and changes no processing time, by more than a tick.
double Relaxation::rounding_loss(const Inequality& limit, bool downwards) const {
  const Totals& weights = limit.weights;
  double order_weights = 0;
  for (const ProblemOrder& order : problem_.orders) order_weights += order.due == kNever ? 0 : order.weight;
  // No lateness at all survives any rounding, as a deadline does.
  const double dates = limit.level == 0 ? 0 : (downwards ? 0 : weights.tardiness) + weights.earliness;
  const double length = downwards && weights.makespan > 0 ? 0 : std::abs(weights.makespan);
  double loss = (dates * order_weights + length) * problem_.clock.time(1);
  for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
    double most = 0;
    for (int mode = 0; mode < std::ssize(problem_.stage_of(task).modes); ++mode) {
      const Tariff* tariff = job_.tariffs.of_mode(task, mode);
      if (tariff == nullptr) continue;
      double own = std::abs(limit.weigh(tariff->flows_per_tick)) * static_cast<double>(fine_parts_);
      for (int curve = 0; curve < kCurves; ++curve) {
        if (weights.burden[curve] != 0) own += weights.burden[curve] * estimates_[curve][tariff->index].steepest();
      }
      most = std::max(most, own);
    }
    loss += most;
  }
  return loss;
}

std::optional<exact::Question> Relaxation::pose(double level) const {
  const Goal unlimited{.terms = job_.goal.terms};
  const Inequality objective = exact::at_most(unlimited.terms, std::isfinite(level) ? level : 0).value();
  // Where rounding down is never worse, the shift is 0, and no load is moved to the instant that a calendar closes.
  const bool downwards = !std::isfinite(level) || (!priced_ && !limits_priced_ && !objective.gains_by_delay());
  const bool in_one_sum = limits_priced_ && std::isfinite(level);
  const double eased = in_one_sum ? level + rounding_loss(objective, false) : level;
  std::optional<exact::Question> question =
      exact::pose(problem_, unlimited, eased, downwards ? exact::Reading::strict : exact::Reading::lenient);
  if (!question) return std::nullopt;
  if (!std::isfinite(level)) question->settles_value = false;
  question->times_priced = priced_;
  if (in_one_sum) {
    question->limits.push_back(std::exchange(question->objective, objective));
    add_to(question->objective, priced_limits_, 1);
  }
  // A schedule shorter than a tick may round to one of no length, whose ratios are 0.
  const auto per_time = [](const Inequality& own) { return own.divisor == exact::Divisor::makespan; };
  if ((per_time(objective) || std::ranges::any_of(limits_, per_time)) && may_take_no_time(problem_)) {
    question->settles_value = false;
    question->settles_feasibility = question->settles_feasibility && std::ranges::none_of(limits_, per_time);
  }
  for (Inequality limit : limits_) {
    if (limit.gains_without_end() && problem_.horizon != kNever && problem_.reach == problem_.horizon) {
      question->until = problem_.horizon;
    } else if (limit.gains_without_end()) {
      question->settles_feasibility = question->settles_value = false;
    }
    limit.constant -= rounding_loss(limit, downwards);
    if (!std::isfinite(limit.constant)) return std::nullopt;
    question->delay_pays = question->delay_pays || limit.gains_by_delay();
    question->times_priced = question->times_priced || job_.tariffs.count_in(limit.weights.burden);
    question->limits.push_back(limit);
  }
  return question;
}

bool Relaxation::add_tariffs(exact::Model& model) const {
  for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
    model.checkpoint();
    const exact::TaskChoice& own = model.tasks[task];
    for (int mode = 0; mode < std::ssize(own.on); ++mode) {
      const Tariff* tariff = job_.tariffs.of_mode(task, mode);
      if (tariff == nullptr || own.on[mode] == sat::kFalse) continue;
      Burden at_first;
      Burden per_tick;
      for (int entry = 0; entry < Burden::kSize; ++entry) {
        at_first[entry] = tariff->flows[entry] + tariff->flows_per_tick[entry] * static_cast<double>(tariff->shortest) -
                          problem_.stage_of(task).modes[mode].burden[entry];
        per_tick[entry] = tariff->flows_per_tick[entry] * static_cast<double>(fine_parts_);
      }
      model.surcharges.emplace_back(own.on[mode], at_first);
      model.surcharges.emplace_back(own.extra[mode], per_tick);
      for (int curve = 0; curve < kCurves; ++curve) {
        if (estimates_[curve].empty()) continue;
        const double step = std::pow(10.0, std::floor(std::log10(error_for(curve) / kStepsInError)));
        if (!add_curve(model, estimates_[curve][tariff->index], curve, step, own.on[mode], own.extra[mode]))
          return false;
      }
    }
  }
  return true;
}

}  // namespace batchwright::flexible
