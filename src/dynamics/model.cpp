#include "dynamics/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "plant/curve.hpp"
#include "plant/spelling.hpp"

namespace batchwright::dynamics {
namespace {

using nonlinear::Graph;

Graph::Operation graph_operation(Expression::Operation operation) {
  using enum Graph::Operation;
  switch (operation) {
    case Expression::Operation::add:
      return add;
    case Expression::Operation::subtract:
      return subtract;
    case Expression::Operation::multiply:
      return multiply;
    case Expression::Operation::divide:
      return divide;
    case Expression::Operation::power:
      return power;
    case Expression::Operation::negate:
      return negate;
    case Expression::Operation::exp:
      return exp;
    case Expression::Operation::log:
      return log;
    case Expression::Operation::sqrt:
      return sqrt;
    default:
      return number;
  }
}

/// A graph with every slot of the process up to `t`, at one place in an element.
struct Instant {
  explicit Instant(const Process& process) : slots(process.first_fed()) {
    using enum Graph::Operation;
    const int controls = static_cast<int>(process.controls.size());
    graph.inputs = static_cast<int>(process.first_intermediate()) + controls + 2;
    const int place = graph.inputs - 1;
    const int rest = graph.add({subtract, graph.number(1), place});
    std::iota(slots.begin(), slots.end(), 0);
    for (std::size_t slot = process.first_control(); slot < process.first_decision(); ++slot) {
      const int early = graph.add({multiply, rest, slots[slot]});
      const int late = graph.add({multiply, place, slots[slot] + controls});
      slots[slot] = graph.add({add, early, late});
    }
    for (std::size_t slot = process.first_decision(); slot < process.first_intermediate(); ++slot)
      slots[slot] += controls;
    slots[process.time_slot()] = place - 1;
    for (std::size_t slot = process.first_intermediate(); const Expression& expression : process.intermediates) {
      slots[slot++] = value_of(expression);
    }
  }

  int value_of(const Expression& expression) { return add_expression(graph, expression, slots); }

  Graph graph;
  std::vector<int> slots;
};

Graph start_graph(const Process& process) {
  Graph graph{.inputs = 1};
  std::vector<int> slots(process.slots());
  for (std::size_t slot = process.first_decision(); slot < process.first_intermediate(); ++slot)
    slots[slot] = graph.inputs++;
  for (std::size_t slot = process.first_fed(); slot < process.slots(); ++slot) slots[slot] = graph.inputs++;
  for (const Expression& initial : process.initial) graph.outputs.push_back(add_expression(graph, initial, slots));
  return graph;
}

Graph rates_graph(const Process& process) {
  Instant at(process);
  for (const Expression& rate : process.rates) {
    const int value = at.value_of(rate);
    at.graph.outputs.push_back(at.graph.add({Graph::Operation::multiply, at.slots[process.time_slot()], value}));
  }
  return at.graph;
}

Graph watched_graph(const Process& process) {
  Instant at(process);
  for (const ProcessLimit& limit : process.limits) {
    if (limit.slot >= process.states()) at.graph.outputs.push_back(at.slots[limit.slot]);
  }
  return at.graph;
}

Graph finish_graph(const Process& process) {
  Instant at(process);
  at.graph.outputs = {at.value_of(process.amount.value_or(Expression())), at.value_of(process.cost),
                      at.value_of(process.impact)};
  for (const ProcessLimit& limit : process.final) at.graph.outputs.push_back(at.slots[limit.slot]);
  return at.graph;
}

}  // namespace

int add_expression(Graph& graph, const Expression& expression, std::span<const int> slots) {
  using enum Expression::Operation;
  std::vector<int> stack;
  for (const Expression::Step& step : expression.steps()) {
    const Expression::Operation operation = step.operation;
    if (operation == number || operation == name) {
      stack.push_back(operation == number ? graph.number(step.number) : slots[step.name]);
      continue;
    }
    const int right = stack.back();
    if (operation != negate && operation != exp && operation != log && operation != sqrt) stack.pop_back();
    stack.back() = graph.add({graph_operation(operation), stack.back(), right});
  }
  return stack.back();
}

StageModel::StageModel(const Plant& plant, const Product& product, std::size_t index)
    : stage(index),
      process(plant, product, index),
      times{HUGE_VAL, 0},
      key(fmt::format("products.{}.recipe[{}].dynamics", product.name, index + 1)),
      start(differentiate(start_graph(process))),
      rates(differentiate(rates_graph(process))),
      finish(differentiate(finish_graph(process))) {
  const Stage& stated = product.recipe[index];
  for (const UnitTime& mode : stated.units) {
    times = {std::min(times.from, times_of(mode).from), std::max(times.to, times_of(mode).to)};
  }
  label = fmt::format("stage {}{} of {}", index + 1, stated.name.empty() ? "" : " (" + in_quotes(stated.name) + ")",
                      in_quotes(product.name));
  if (const Graph graph = watched_graph(process); !graph.outputs.empty()) watched = differentiate(graph);
}

RecipeModel::RecipeModel(const Plant& plant, const Product& made) : product(made) {
  for (std::size_t stage = 0; stage < made.recipe.size(); ++stage) {
    if (!made.recipe[stage].dynamics) continue;
    if (stage == sizing_stage(made)) sizing = stages.size();
    stages.emplace_back(plant, made, stage);
  }
}

bool RecipeModel::is_limited() const { return std::ranges::any_of(stages, &StageModel::is_limited); }

}  // namespace batchwright::dynamics
