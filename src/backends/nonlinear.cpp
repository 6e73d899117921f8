#include "backends/nonlinear.hpp"

#include "backends/library.hpp"

namespace batchwright::nonlinear {
namespace {

const Library& nonlinear_module() {
  static const Library casadi("libcasadi.so.3.7", Origin::casadi);
  static const Library no_metis("libcoinmetis.so.2", Origin::build);
  static const Library ipopt("libipopt.so.3", Origin::casadi);
  static const Library wrapper("libbatchwright_nonlinear.so", Origin::build);
  return wrapper;
}

}  // namespace

std::unique_ptr<const Formula> differentiate(const Graph& graph) {
  static auto* const call =
      nonlinear_module().function<decltype(batchwright_differentiate)>("batchwright_differentiate");
  return std::unique_ptr<const Formula>(call(graph));
}

Solution minimise(const Program& program, const Settings& settings) {
  static auto* const call = nonlinear_module().function<decltype(batchwright_minimise)>("batchwright_minimise");
  Solution solution;
  call(program, settings, solution);
  return solution;
}

}  // namespace batchwright::nonlinear
