// Formulas, differentiated by CasADi.

#include <casadi/core/function.hpp>
#include <casadi/core/sx.hpp>

#include "backends/nonlinear.hpp"

namespace batchwright::nonlinear {
namespace {

using casadi::SX;

SX value_of(const Graph::Node& node, const std::vector<SX>& values) {
  using enum Graph::Operation;
  switch (node.operation) {
    case number:
      return node.number;
    case add:
      return values[node.left] + values[node.right];
    case subtract:
      return values[node.left] - values[node.right];
    case multiply:
      return values[node.left] * values[node.right];
    case divide:
      return values[node.left] / values[node.right];
    case power:
      return SX::pow(values[node.left], values[node.right]);
    case negate:
      return -values[node.left];
    case exp:
      return SX::exp(values[node.left]);
    case log:
      return SX::log(values[node.left]);
    case sqrt:
      return SX::sqrt(values[node.left]);
  }
  return {};
}

std::vector<std::pair<int, int>> places_of(const SX& matrix) {
  std::vector<casadi_int> rows;
  std::vector<casadi_int> columns;
  matrix.sparsity().get_triplet(rows, columns);
  std::vector<std::pair<int, int>> places(rows.size());
  for (std::size_t entry = 0; entry < rows.size(); ++entry) places[entry] = {rows[entry], columns[entry]};
  return places;
}

/// A function of one or two vectors, with room to work in.
class Routine {
 public:
  Routine() = default;
  Routine(const std::vector<SX>& inputs, const SX& output)
      : function_("formula", inputs, std::vector<SX>{output}),
        inputs_(function_.sz_arg() + 1),
        outputs_(function_.sz_res()),
        indices_(function_.sz_iw()),
        work_(function_.sz_w()) {}

  void operator()(const double* first, const double* second, double* output) {
    inputs_[0] = first;
    inputs_[1] = second;
    outputs_[0] = output;
    function_(inputs_.data(), outputs_.data(), indices_.data(), work_.data(), 0);
  }

 private:
  casadi::Function function_;
  std::vector<const double*> inputs_;
  std::vector<double*> outputs_;
  std::vector<casadi_int> indices_;
  std::vector<double> work_;
};

class CasadiFormula final : public Formula {
 public:
  explicit CasadiFormula(const Graph& graph) {
    const SX inputs = SX::sym("input", graph.inputs);
    std::vector<SX> values = SX::vertsplit(inputs, 1);
    values.resize(graph.inputs);
    for (const Graph::Node& node : graph.nodes) values.push_back(value_of(node, values));
    std::vector<SX> parts(graph.outputs.size());
    for (std::size_t output = 0; output < parts.size(); ++output) parts[output] = values[graph.outputs[output]];

    const SX outputs = SX::densify(SX::vertcat(parts));
    const SX weights = SX::sym("weight", outputs.size1());
    const SX jacobian = SX::jacobian(outputs, inputs);
    const SX hessian = SX::triu(SX::hessian(SX::dot(weights, outputs), inputs));
    first = places_of(jacobian);
    second = places_of(hessian);
    values_ = Routine({inputs}, outputs);
    slopes_ = Routine({inputs}, jacobian);
    curvatures_ = Routine({inputs, weights}, hessian);
  }

  void values(const double* inputs, double* outputs) const override { values_(inputs, nullptr, outputs); }
  void slopes(const double* inputs, double* entries) const override { slopes_(inputs, nullptr, entries); }
  void curvatures(const double* inputs, const double* weights, double* entries) const override {
    curvatures_(inputs, weights, entries);
  }

 private:
  mutable Routine values_;
  mutable Routine slopes_;
  mutable Routine curvatures_;
};

}  // namespace

const Formula* batchwright_differentiate(const Graph& graph) { return new CasadiFormula(graph); }

}  // namespace batchwright::nonlinear
