#include "batchwright/pareto.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "check/operation.hpp"
#include "flexible/flexible.hpp"
#include "front/bisection.hpp"
#include "front/delivery.hpp"
#include "front/points.hpp"
#include "front/strategy.hpp"
#include "plant/curve.hpp"
#include "plant/network.hpp"
#include "plant/objectives.hpp"
#include "plant/spelling.hpp"
#include "solve/explain.hpp"
#include "solve/optimise.hpp"

namespace batchwright {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr std::chrono::milliseconds kPoll{5};
// The most of the time limit that is kept back for checking and writing the points. The programme for lines soon has
// points that more time would hardly improve, so there it pays to deliver more of them.
constexpr double kMostForDelivery = 0.25;
constexpr double kMostForDeliveryOnALine = 0.55;

void validate_choices(const Plant& plant, const ParetoOptions& options) {
  std::vector<std::string_view> known(kObjectives.begin(), kObjectives.end());
  for (const ImpactCategory& category : plant.categories) known.emplace_back(category.name);

  std::vector<Diagnostic> faults;
  const std::vector<std::string>& names = options.objectives;
  if (names.size() < 2 || names.size() > 3) {
    faults.push_back({.key = "objectives",
                      .cause = fmt::format("a front has two or three objectives, not {}", names.size()),
                      .fix = "Name them as in profit,impact; put a limit on any other metric that matters"});
  }
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (std::ranges::find(known, *name) == known.end()) {
      faults.push_back({.key = "objectives",
                        .cause = fmt::format("{} is neither an objective nor an impact category", in_quotes(*name)),
                        .fix = suggestion(*name, known)});
    } else if (*name == "earliness" && is_network(plant)) {
      faults.push_back(
          {.key = "objectives",
           .cause = "'earliness' does not apply to a network, whose orders never leave before they are due",
           .fix = "Use tardiness"});
    } else if (std::find(names.begin(), name, *name) != name) {
      faults.push_back({.key = "objectives", .cause = in_quotes(*name) + " is named twice", .fix = "Name it once"});
    }
  }
  if (options.most_points && *options.most_points < 1) {
    faults.push_back({.key = "points", .cause = "a front cannot be thinned to no points", .fix = "Ask for 1 or more"});
  }
  if (!(options.seconds_per_point >= 0)) {
    faults.push_back({.key = "seconds_per_point", .cause = "it is not a number of seconds from 0 up"});
  }
  if (!faults.empty()) throw InputError(std::move(faults));
}

bool has_fixed_recipes(const Plant& plant) {
  return !is_network(plant) && !has_dynamics(plant) && !has_time_ranges(plant);
}

void validate_method(const Plant& plant, FrontMethod method) {
  if (has_fixed_recipes(plant) || method == FrontMethod::automatic) return;
  const auto refuse = [](std::string cause) {
    throw InputError({{.key = "method", .cause = std::move(cause), .fix = "Leave --method out"}});
  };
  if (method != FrontMethod::exact) {
    const char* name = method == FrontMethod::genetic ? "genetic" : "normal-constraint";
    const char* kind = is_network(plant) ? "is a network" : has_dynamics(plant) ? "has dynamics" : "has flexible times";
    refuse(fmt::format("the {} method is for recipes with fixed times, and this plant {}", name, kind));
  }
  if (has_dynamics(plant)) refuse("the exact method cannot prove a front with dynamics, whose optima are local");
}

/// A front has no use for the comparison with the nominal recipe, which takes a part of the time.
Result solve_for_point(const Plant& plant, const SolveOptions& options) {
  if (is_network(plant) || has_dynamics(plant)) return solve(plant, options);
  Result result = solve_flexible(plant, options, std::chrono::steady_clock::now(), Nominal::ignored);
  state_conditions(plant, result.schedule);
  return result;
}

Problem compile_for(const Plant& plant, const ParetoOptions& options) {
  std::vector<std::string> metrics = options.objectives;
  for (const MetricLimit& limit : options.limits) metrics.push_back(limit.metric);
  return compile(plant, metrics);
}

/// Reports to the caller until the work is done, and stops the search in time for the delivery. Returns whether the
/// caller asked to stop.
bool watch(const std::future<void>& work, front::Survey& survey, front::Delivery& delivery, Board::Instant began) {
  const Effort& effort = survey.effort;
  bool asked_to_stop = false;
  do {
    const Seconds elapsed = std::chrono::steady_clock::now() - began;
    const Update update{.seconds = elapsed.count(), .points = static_cast<int>(survey.points())};
    if (effort.on_update && !asked_to_stop && !effort.on_update(update)) {
      asked_to_stop = true;
      delivery.hurry();
      survey.board.stop();
    }
    if (effort.time_limit && survey.points() > 0) {
      const double most = survey.traced ? kMostForDeliveryOnALine : kMostForDelivery;
      const double kept_back = std::min(delivery.time_needed().count() + 0.03, most * *effort.time_limit);
      if (elapsed.count() + kept_back >= *effort.time_limit) survey.board.stop();
    }
  } while (work.wait_for(kPoll) != std::future_status::ready);
  return asked_to_stop;
}

void add_notes(const Problem& problem, const ParetoOptions& options, bool complete, Front& front) {
  if (complete) return;
  if (problem.clock.rounded) {
    front.notes.emplace_back(
        "The plant's times have no common step and were rounded, so no front can be proven. Write them with fewer "
        "decimals.");
  }
  if (problem.counts_assumed) {
    front.notes.emplace_back(
        "A limit was assumed on the batches of a product, so no front can be proven. Give each product a max for its "
        "batches or demand.");
  }
  if (options.method == FrontMethod::exact && problem.faithful() && !front.points.empty()) {
    front.notes.emplace_back(front::kNotProvenWhole);
  }
}

Front front_of_fixed_recipes(const Plant& plant, const ParetoOptions& options, Board::Instant began) {
  const Problem problem = compile_for(plant, options);
  const Board::Instant deadline = deadline_of(options.effort, began);

  Tradeoff tradeoff = tradeoff_of(problem, options.objectives);
  tradeoff.limits = limits_of(problem, options.limits);
  Board board(deadline);
  front::Survey survey(problem, std::move(tradeoff), options.effort, board);
  front::Delivery delivery(plant, survey, options, deadline);
  Front front{.objectives = options.objectives};
  bool complete = false;
  std::future<void> work = std::async(std::launch::async, [&] {
    complete = front::fill_archive(survey, options.method);
    front.infeasible = complete && survey.archive.empty();
    if (!survey.archive.empty()) delivery.deliver(complete, front);
  });
  bool asked_to_stop = false;
  try {
    asked_to_stop = watch(work, survey, delivery, began);
  } catch (...) {
    delivery.hurry();
    board.stop();
    throw;
  }
  work.get();

  if (front.infeasible) {
    const Board::Instant now = std::chrono::steady_clock::now();
    Explanation explanation = explain(plant, options.limits, options.effort, asked_to_stop ? now : deadline);
    front.conflict = std::move(explanation.conflict);
    front.notes = std::move(explanation.cures);
  }
  add_notes(problem, options, complete, front);
  return front;
}

}  // namespace

Front pareto(const Plant& plant, const ParetoOptions& options) {
  const Board::Instant began = std::chrono::steady_clock::now();
  validate(plant);
  validate(options.effort);
  validate_choices(plant, options);
  validate_method(plant, options.method);
  const auto solver = [&plant](const SolveOptions& question) { return solve_for_point(plant, question); };
  Front front =
      has_fixed_recipes(plant) ? front_of_fixed_recipes(plant, options, began) : front::bisect(solver, options, began);
  front.seconds = Seconds(std::chrono::steady_clock::now() - began).count();
  return front;
}

}  // namespace batchwright
