#include "exact/milp/export.hpp"

#include <fmt/core.h>

#include "exact/milp/program.hpp"
#include "exact/milp/scope.hpp"
#include "exact/milp/text.hpp"
#include "plant/curve.hpp"

namespace batchwright {
namespace {

Formulation fitting(const Problem& problem, const Goal& goal, std::optional<Formulation> wanted) {
  Formulation formulation = wanted.value_or(Formulation::general_precedence);
  std::vector<Diagnostic> found = milp::misfits(problem, goal, formulation);
  if (!wanted && !found.empty()) {
    std::vector<Diagnostic> other = milp::misfits(problem, goal, Formulation::immediate_precedence);
    if (other.size() < found.size()) {
      formulation = Formulation::immediate_precedence;
      found = std::move(other);
    }
  }
  if (!found.empty()) throw InputError(std::move(found));
  return formulation;
}

}  // namespace

std::string export_sequential(const Plant& plant, const ExportOptions& options) {
  require_fixed_recipes(plant, "`export`");
  const std::string objective = options.objective.value_or(plant.objective);
  const Problem problem = compile(plant, {objective});
  const Metric metric = metric_named(problem, objective);
  if (metric.is_ratio()) {
    throw InputError(
        {{"", 0, "objective", fmt::format("{} is a ratio, which no linear model has as its objective", objective),
          "Export with another objective, such as profit or makespan, or solve with the engine "
          "immediate-precedence, which takes ratios by Dinkelbach's method"}});
  }
  const Formulation formulation = fitting(problem, Goal::best(metric), options.formulation);
  if (problem.counts_assumed) {
    throw InputError({{"", 0, "products", "the plant sets no limit on how many batches to make, and a model needs one",
                       "Give each product a `max` under `batches` or `demand`"}});
  }

  milp::Program program(problem);
  program.build(formulation, {}, [] { return false; });
  milp::Heading heading{
      milp::opening_comments(plant, fmt::format("in the {} formulation", milp::name_of(formulation)), objective),
      program.sum({{metric, 1}}), metric.maximised()};
  heading.comments.emplace_back("A task is BATCH.STAGE. Batchwright's docs/milp.md explains the names.");
  return milp::model_text(std::move(program.frame.model), std::move(heading), options.format);
}

}  // namespace batchwright
