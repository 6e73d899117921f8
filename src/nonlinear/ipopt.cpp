// Programs, solved by Ipopt through its C interface. Ipopt sees variables, rows and cost divided by their scales.

#include <coin-or/IpStdCInterface.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <mutex>
#include <string>

#include "backends/nonlinear.hpp"

extern "C" void openblas_set_num_threads(int threads);

namespace batchwright::nonlinear {
namespace {

/// Where an entry of a matrix goes, and what scales it. Ipopt adds up those that share a place.
struct Place {
  int row = 0;
  int column = 0;
  double factor = 0;
  int source = 0;  ///< Among its formula's entries.
};

struct Matrix {
  std::vector<Place> places;
  std::vector<std::size_t> call_ends;

  void describe(ipindex* rows, ipindex* columns) const {
    for (const Place& place : places) {
      *rows++ = place.row;
      *columns++ = place.column;
    }
  }
};

class Evaluator {
 public:
  Evaluator(const Program& program, const Settings& settings) : program_(program), settings_(settings) {
    for (const Program::Entry& entry : program.entries) {
      jacobian.places.push_back(
          {entry.row, entry.variable, entry.factor * scale(entry.variable) / row_scale(entry.row)});
    }
    for (const Program::Call& call : program.calls) lay_out(call);
  }

  [[nodiscard]] double cost_slope(int variable) const {
    return program_.variables[variable].cost * scale(variable) / program_.cost_scale;
  }

  bool sums(const double* point, double* rows) {
    std::fill_n(rows, program_.rows.size(), 0.0);
    for (std::size_t entry = 0; entry < program_.entries.size(); ++entry) {
      const Place& place = jacobian.places[entry];
      rows[place.row] += place.factor * point[place.column];
    }
    for (const Program::Call& call : program_.calls) {
      call.formula->values(gather(call, point), results_.data());
      for (std::size_t output = 0; output < call.rows.size(); ++output) {
        if (!std::isfinite(results_[output])) return false;
        rows[call.rows[output]] += call.factor * results_[output] / row_scale(call.rows[output]);
      }
    }
    return true;
  }

  void slopes(const double* point, double* entries) {
    std::size_t next = 0;
    for (; next < program_.entries.size(); ++next) entries[next] = jacobian.places[next].factor;
    for (std::size_t index = 0; index < program_.calls.size(); ++index) {
      const Program::Call& call = program_.calls[index];
      call.formula->slopes(gather(call, point), results_.data());
      for (; next < jacobian.call_ends[index]; ++next) entries[next] = entry_at(jacobian.places[next]);
    }
  }

  void curvatures(const double* point, const double* multipliers, double* entries) {
    std::size_t next = 0;
    for (std::size_t index = 0; index < program_.calls.size(); ++index) {
      const Program::Call& call = program_.calls[index];
      weights_.clear();
      for (const int row : call.rows) weights_.push_back(multipliers[row] / row_scale(row));
      call.formula->curvatures(gather(call, point), weights_.data(), results_.data());
      for (; next < hessian.call_ends[index]; ++next) entries[next] = entry_at(hessian.places[next]);
    }
  }

  /// Ipopt would swallow an exception, so it is kept for later.
  bool goes_on() {
    try {
      return !settings_.should_stop || !settings_.should_stop();
    } catch (...) {
      thrown = std::current_exception();
      return false;
    }
  }

  Matrix jacobian;
  Matrix hessian;
  std::exception_ptr thrown;

 private:
  [[nodiscard]] double scale(int variable) const { return program_.variables[variable].scale; }
  [[nodiscard]] double row_scale(int row) const { return program_.rows[row].scale; }

  /// A root has no finite slope at zero, and MUMPS does not survive an infinity.
  [[nodiscard]] double entry_at(const Place& place) const {
    const double entry = place.factor * results_[place.source];
    return std::isfinite(entry) ? entry : 0;
  }

  void lay_out(const Program::Call& call) {
    const Formula& formula = *call.formula;
    results_.resize(std::max({results_.size(), call.rows.size(), formula.first.size(), formula.second.size()}));
    for (int source = 0; source < std::ssize(formula.first); ++source) {
      const int row = call.rows[formula.first[source].first];
      const int variable = call.inputs[formula.first[source].second].variable;
      if (variable < 0) continue;
      jacobian.places.push_back({row, variable, call.factor * scale(variable) / row_scale(row), source});
    }
    for (int source = 0; source < std::ssize(formula.second); ++source) {
      const int one = call.inputs[formula.second[source].first].variable;
      const int other = call.inputs[formula.second[source].second].variable;
      if (one < 0 || other < 0) continue;
      hessian.places.push_back(
          {std::max(one, other), std::min(one, other), call.factor * scale(one) * scale(other), source});
    }
    jacobian.call_ends.push_back(jacobian.places.size());
    hessian.call_ends.push_back(hessian.places.size());
  }

  const double* gather(const Program::Call& call, const double* point) {
    inputs_.clear();
    for (const Term& input : call.inputs) {
      inputs_.push_back(input.variable >= 0 ? point[input.variable] * scale(input.variable) : input.constant);
    }
    return inputs_.data();
  }

  const Program& program_;
  const Settings& settings_;
  std::vector<double> inputs_;
  std::vector<double> weights_;
  std::vector<double> results_;
};

Evaluator& evaluator_at(UserDataPtr data) { return *static_cast<Evaluator*>(data); }

bool give_cost(ipindex size, ipnumber* point, bool, ipnumber* cost, UserDataPtr data) {
  *cost = 0;
  for (int variable = 0; variable < size; ++variable)
    *cost += evaluator_at(data).cost_slope(variable) * point[variable];
  return true;
}

bool give_cost_slopes(ipindex size, ipnumber*, bool, ipnumber* slopes, UserDataPtr data) {
  for (int variable = 0; variable < size; ++variable) slopes[variable] = evaluator_at(data).cost_slope(variable);
  return true;
}

bool give_sums(ipindex, ipnumber* point, bool, ipindex, ipnumber* rows, UserDataPtr data) {
  return evaluator_at(data).sums(point, rows);
}

bool give_slopes(ipindex, ipnumber* point, bool, ipindex, ipindex, ipindex* rows, ipindex* columns, ipnumber* entries,
                 UserDataPtr data) {
  if (entries == nullptr) {
    evaluator_at(data).jacobian.describe(rows, columns);
  } else {
    evaluator_at(data).slopes(point, entries);
  }
  return true;
}

bool give_curvatures(ipindex, ipnumber* point, bool, ipnumber, ipindex, ipnumber* multipliers, bool, ipindex,
                     ipindex* rows, ipindex* columns, ipnumber* entries, UserDataPtr data) {
  if (entries == nullptr) {
    evaluator_at(data).hessian.describe(rows, columns);
  } else {
    evaluator_at(data).curvatures(point, multipliers, entries);
  }
  return true;
}

bool give_consent(ipindex, ipindex, ipnumber, ipnumber, ipnumber, ipnumber, ipnumber, ipnumber, ipnumber, ipnumber,
                  ipindex, UserDataPtr data) {
  return evaluator_at(data).goes_on();
}

void set_options(IpoptProblem problem, const Settings& settings) {
  const auto word = [&](std::string name, std::string value) { AddIpoptStrOption(problem, name.data(), value.data()); };
  const auto count = [&](std::string name, int value) { AddIpoptIntOption(problem, name.data(), value); };
  const auto number = [&](std::string name, double value) { AddIpoptNumOption(problem, name.data(), value); };
  count("print_level", 0);
  word("sb", "yes");
  word("option_file_name", "");
  word("linear_solver", "mumps");
  word("nlp_scaling_method", "none");
  count("max_iter", settings.most_iterations);
  number("tol", settings.tolerance);
  number("constr_viol_tol", settings.tolerance / 10);
  number("acceptable_tol", 1e3 * settings.tolerance);
  number("acceptable_constr_viol_tol", 10 * settings.tolerance);
  count("acceptable_iter", 5);
  // A control that strays below zero by a hair has no root.
  number("bound_relax_factor", 0);
  // QAMD suits the few dense columns, such as a stage's time, and keeps MUMPS from calling METIS.
  count("mumps_pivot_order", 6);
  count("mumps_permuting_scaling", 0);
  count("mumps_scaling", 0);
  count("mumps_mem_percent", 100);
  count("min_refinement_steps", 0);
  number("constr_mult_init_max", settings.warm ? 1e6 : 1e3);
  number("mu_init", settings.warm ? 1e-5 : 1e-2);
  word("bound_mult_init_method", "mu-based");
  for (const char* name : {"bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac"}) {
    number(name, settings.warm ? 1e-4 : 1e-2);
  }
}

template <class Item>
std::vector<double> scaled(const std::vector<Item>& items, double Item::*field) {
  std::vector<double> values(items.size());
  std::ranges::transform(items, values.begin(), [&](const Item& item) { return item.*field / item.scale; });
  return values;
}

}  // namespace

void batchwright_minimise(const Program& program, const Settings& settings, Solution& solution) {
  // The matrices are too sparse to gain from threads, and the result must not depend on the number of cores.
  static std::once_flag one_thread;
  std::call_once(one_thread, openblas_set_num_threads, 1);

  Evaluator evaluator(program, settings);
  const std::unique_ptr<IpoptProblemInfo, void (*)(IpoptProblem)> problem(
      CreateIpoptProblem(std::ssize(program.variables), scaled(program.variables, &Program::Variable::lower).data(),
                         scaled(program.variables, &Program::Variable::upper).data(), std::ssize(program.rows),
                         scaled(program.rows, &Program::Row::lower).data(),
                         scaled(program.rows, &Program::Row::upper).data(), std::ssize(evaluator.jacobian.places),
                         std::ssize(evaluator.hessian.places), 0, give_cost, give_sums, give_cost_slopes, give_slopes,
                         give_curvatures),
      FreeIpoptProblem);
  solution.values = scaled(program.variables, &Program::Variable::start);
  solution.prices.assign(program.rows.size(), 0);
  if (problem) {
    set_options(problem.get(), settings);
    SetIntermediateCallback(problem.get(), give_consent);
    const ApplicationReturnStatus status = IpoptSolve(problem.get(), solution.values.data(), nullptr, &solution.cost,
                                                      solution.prices.data(), nullptr, nullptr, &evaluator);
    solution.converged =
        status == Solve_Succeeded || status == Solved_To_Acceptable_Level || status == Feasible_Point_Found;
  }
  if (evaluator.thrown) std::rethrow_exception(evaluator.thrown);

  solution.cost *= program.cost_scale;
  for (std::size_t index = 0; index < program.variables.size(); ++index) {
    const Program::Variable& variable = program.variables[index];
    solution.values[index] =
        std::max(variable.lower, std::min(variable.upper, solution.values[index] * variable.scale));
  }
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    solution.prices[row] *= -program.cost_scale / program.rows[row].scale;
  }
}

}  // namespace batchwright::nonlinear
