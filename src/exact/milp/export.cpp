#include "batchwright/export.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "exact/milp/program.hpp"
#include "exact/milp/scope.hpp"
#include "exact/milp/text.hpp"
#include "plant/network.hpp"

namespace batchwright {
namespace {

/// A user's text, as one short line of a comment.
std::string quoted(const std::string& text) {
  std::string line = text.substr(0, 60);
  std::ranges::replace_if(
      line, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return '"' + line + '"';
}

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

std::string export_model(const Plant& plant, const ExportOptions& options) {
  validate(plant);
  refuse_network(plant, "`export`");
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
  linear::Model& model = program.frame.model;
  milp::Heading heading{{}, program.sum({{metric, 1}}), metric.maximised()};
  // Readers disagree on constants in an objective.
  if (heading.objective.constant != 0 || heading.objective.terms.empty()) {
    heading.objective.terms.emplace_back(model.columns.size(), std::exchange(heading.objective.constant, 0));
    model.continuous("one", 1, 1);
  }
  const char* unit = plant.time_unit == TimeUnit::hours  ? "hours"
                     : plant.time_unit == TimeUnit::days ? "days"
                                                         : "minutes";
  heading.comments = {fmt::format("The plant {} in the {} formulation, written by Batchwright.", quoted(plant.name),
                                  milp::name_of(formulation)),
                      fmt::format("The objective is {}, and times are in {}.", quoted(objective), unit),
                      "A task is BATCH.STAGE. Batchwright's docs/milp.md explains the names."};
  return options.format == ModelFormat::lp ? milp::lp_text(model, heading) : milp::mps_text(model, heading);
}

}  // namespace batchwright
