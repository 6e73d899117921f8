#include <fmt/core.h>

#include "exact/milp/text.hpp"
#include "network/events/events.hpp"
#include "network/grid/formulation.hpp"
#include "network/solve.hpp"

namespace batchwright {
namespace network {
namespace {

struct Written {
  linear::Model model;
  Totals totals;
  std::string form;
  std::string worth;  ///< What its optimum says of the plant.
};

Written on_exact_grid(const Network& network, const Goal& goal, const grid::Clock& clock) {
  const grid::Formulation grid = formulate(network, goal, clock, grid::Naming::for_export);
  return {with_run_counts(grid), grid.totals, fmt::format("on a time grid with steps of {:g}", clock.step),
          "The grid is exact: the model's optimum is the plant's."};
}

Written on_events(const Network& network) {
  EventModel events = event_model(network);
  return {std::move(events.model), std::move(events.totals),
          fmt::format("in continuous time with {} event points", events.points),
          "No time grid is exact. Each solution can be run, but with more points the plant may do better."};
}

}  // namespace
}  // namespace network

std::string export_network(const Plant& plant, const ExportOptions& options) {
  if (options.formulation) {
    throw InputError({{.key = "formulation",
                       .cause = "the precedence formulations are for products, and the plant is a network",
                       .fix = "Leave --formulation out"}});
  }
  const network::Goal goal(options.objective.value_or(plant.objective), {});
  if (goal.is_ratio()) {
    throw InputError(
        {{.key = "objective",
          .cause = fmt::format("{} is a ratio, which no linear model has as its objective", goal.objective()),
          .fix = "Export with another objective, such as profit or makespan"}});
  }
  if (!plant.horizon || *plant.horizon <= 0) {
    throw InputError({{.key = "horizon",
                       .cause = "a network's model is laid out over a horizon, and the plant has none",
                       .fix = "Give it one; the makespan that `solve` finds is enough"}});
  }
  const network::Network compiled = network::compile(plant);
  const std::optional<network::grid::Clock> exact = network::grid::exact_clock(compiled);
  network::Written written = exact ? network::on_exact_grid(compiled, goal, *exact) : network::on_events(compiled);
  milp::Heading heading{milp::opening_comments(plant, written.form, goal.objective()),
                        goal.minimised(written.totals).top * goal.sign(), goal.sign() < 0};
  heading.comments.push_back(written.worth);
  heading.comments.emplace_back("Batchwright's docs/network-methods.md explains the names.");
  return milp::model_text(std::move(written.model), std::move(heading), options.format);
}

}  // namespace batchwright
