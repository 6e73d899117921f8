#include "dynamics/transcription.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::dynamics {
namespace {

using nonlinear::kNoBound;
using nonlinear::Program;
using nonlinear::Term;

const nonlinear::Formula& squared_difference() {
  using enum nonlinear::Graph::Operation;
  thread_local const auto formula =
      nonlinear::differentiate({.inputs = 2, .nodes = {{subtract, 0, 1}, {multiply, 2, 2}}, .outputs = {3}});
  return *formula;
}

class Transcriber {
 public:
  Transcriber(Program& program, const StageModel& stage, const Path& path, Limits limits)
      : program_(program), stage_(stage), process_(stage.process), path_(path), limits_(limits) {}

  PathTerms finish(Term time, std::span<const Term> fed) && {
    terms_.time = time;
    add_variables();
    add_start(fed);
    for (std::size_t element = 0; element < path_.elements(); ++element) add_element(element);
    add_limits();
    add_end();
    add_roughness();
    return std::move(terms_);
  }

 private:
  [[nodiscard]] double size_of(std::size_t slot) const { return path_.sizes.slots[slot]; }

  std::vector<Term> chosen(const std::vector<double>& values, const std::vector<ProcessChoice>& choices) {
    std::vector<Term> terms(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      terms[i] = term_within(program_, values[i], {choices[i].min, choices[i].max});
    }
    return terms;
  }

  void add_variables() {
    terms_.decisions = chosen(path_.decisions, process_.decisions);
    for (const std::vector<double>& values : path_.controls)
      terms_.controls.push_back(chosen(values, process_.controls));
    for (const std::vector<double>& values : path_.states) {
      std::vector<Term>& terms = terms_.states.emplace_back(values.size());
      for (std::size_t i = 0; i < values.size(); ++i)
        terms[i] = program_.variable({.start = values[i], .scale = size_of(i)});
    }
  }

  /// One equation for each state, holding so far the weighted sum of its values at the nodes from `first` on.
  std::vector<int> state_rows(std::size_t first, std::span<const double> weights) {
    std::vector<int> rows(process_.states());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i] = program_.row({.scale = size_of(i)});
      for (std::size_t node = 0; node < weights.size(); ++node) {
        program_.add(rows[i], terms_.states[first + node][i], weights[node]);
      }
    }
    return rows;
  }

  [[nodiscard]] std::vector<Term> inputs_at(std::size_t node) const {
    const Scheme& scheme = stage_.scheme();
    const std::size_t element = std::min(node / scheme.stride, path_.elements() - 1);
    const std::size_t within = node - element * scheme.stride;
    std::vector<Term> inputs = terms_.states[node];
    for (const auto* part : {&terms_.controls[element], &terms_.controls[element + 1], &terms_.decisions}) {
      inputs.insert(inputs.end(), part->begin(), part->end());
    }
    inputs.insert(inputs.end(), {terms_.time, Term::of(within < scheme.stride ? scheme.nodes[within] : 1)});
    return inputs;
  }

  void add_start(std::span<const Term> fed) {
    std::vector<Term> inputs{terms_.time};
    inputs.insert(inputs.end(), terms_.decisions.begin(), terms_.decisions.end());
    if (process_.fed_by) inputs.insert(inputs.end(), fed.begin(), fed.end());
    const std::array<double, 1> whole{1};
    program_.calls.push_back({stage_.start.get(), std::move(inputs), state_rows(0, whole), -1});
  }

  void add_element(std::size_t element) {
    const Scheme& scheme = stage_.scheme();
    const std::size_t first = element * scheme.stride;
    const double length = path_.mesh[element + 1] - path_.mesh[element];
    for (std::size_t node = 1; node < Scheme::kNodes; ++node) {
      program_.calls.push_back(
          {stage_.rates.get(), inputs_at(first + node), state_rows(first, scheme.slope[node]), -length});
      scale_for_stiffness(program_.calls.back());
    }
    if (scheme.stride < Scheme::kNodes) return;
    const std::vector<int> rows = state_rows(first, scheme.end);
    for (std::size_t i = 0; i < rows.size(); ++i) program_.add(rows[i], terms_.states[first + scheme.stride][i], -1);
  }

  /// A hair wider than the limit, for a barrier method needs room even where a state rests on it.
  [[nodiscard]] Program::Row widened(const ProcessLimit& limit) const {
    const double hair = std::min(1e-6, 1e-8 * size_of(limit.slot));
    return {limit.min - hair, limit.max + hair, size_of(limit.slot)};
  }

  /// By how much a limit is missed below and above. Nothing if the limits are to be kept.
  std::vector<std::pair<Term, double>> misses(const ProcessLimit& limit) {
    std::vector<std::pair<Term, double>> terms;
    if (limits_ == Limits::kept) return terms;
    const double size = size_of(limit.slot);
    const Program::Variable miss{.start = size, .lower = 0, .scale = size, .cost = 1 / size};
    if (std::isfinite(limit.min)) terms.emplace_back(program_.variable(miss), 1);
    if (std::isfinite(limit.max)) terms.emplace_back(program_.variable(miss), -1);
    return terms;
  }

  int limit_row(const ProcessLimit& limit, const std::vector<std::pair<Term, double>>& missed) {
    const bool exact = limit.min == limit.max;
    const int row = program_.row(exact ? Program::Row{limit.min, limit.max, size_of(limit.slot)} : widened(limit));
    for (const auto& [term, sign] : missed) program_.add(row, term, sign);
    return row;
  }

  void add_limits() {
    std::vector<std::vector<int>> watched_rows(terms_.states.size());
    for (const ProcessLimit& limit : process_.limits) {
      const auto missed = misses(limit);
      for (std::size_t node = 0; node < terms_.states.size(); ++node) {
        if (limit.slot >= process_.states()) {
          watched_rows[node].push_back(limit_row(limit, missed));
        } else if (node == 0 || limits_ == Limits::sought) {
          program_.add(limit_row(limit, missed), terms_.states[node][limit.slot], 1);
        } else {
          // As a bound it holds at every iterate, which keeps roots and logarithms defined.
          Program::Variable& variable = program_.variables[terms_.states[node][limit.slot].variable];
          variable.lower = widened(limit).lower;
          variable.upper = widened(limit).upper;
        }
      }
    }
    for (std::size_t node = 0; stage_.watched && node < watched_rows.size(); ++node) {
      program_.calls.push_back({stage_.watched.get(), inputs_at(node), std::move(watched_rows[node])});
    }
  }

  void add_roughness() {
    int row = -1;
    for (std::size_t i = 0; i < process_.controls.size(); ++i) {
      if (terms_.controls.front()[i].variable < 0) continue;
      if (row < 0) {
        // The row is scaled down, so that its own curvature does not hold back a step.
        row = program_.row({.scale = 1e3});
        program_.add(row, terms_.roughness = program_.variable({.scale = 1e3}), -1);
      }
      const double weight = std::pow(process_.controls[i].max - process_.controls[i].min, -2);
      for (std::size_t point = 0; point < path_.elements(); ++point) {
        program_.calls.push_back(
            {&squared_difference(), {terms_.controls[point][i], terms_.controls[point + 1][i]}, {row}, weight});
        program_.variables[terms_.roughness.variable].start +=
            weight * std::pow(path_.controls[point][i] - path_.controls[point + 1][i], 2);
      }
    }
  }

  /// A fast state's rate is a small difference of large terms, so its row is scaled by those.
  void scale_for_stiffness(const Program::Call& call) {
    std::vector<double> inputs(call.inputs.size());
    std::ranges::transform(call.inputs, inputs.begin(), [&](Term term) {
      return term.variable < 0 ? term.constant : program_.variables[term.variable].start;
    });
    std::vector<double> slopes(call.formula->first.size());
    call.formula->slopes(inputs.data(), slopes.data());
    for (std::size_t entry = 0; entry < slopes.size(); ++entry) {
      const auto [rate, input] = call.formula->first[entry];
      const double speed = std::abs(call.factor * slopes[entry]);
      if (rate == input && std::isfinite(speed) && speed > 1) program_.rows[call.rows[rate]].scale *= speed;
    }
  }

  void add_end() {
    std::vector<int> rows;
    const auto figure = [&](double Figures::*field, double lower) {
      const double size = path_.sizes.figures.*field;
      const Term term = program_.variable({.start = path_.figures.*field, .lower = lower * size, .scale = size});
      rows.push_back(program_.row({.scale = size}));
      program_.add(rows.back(), term, -1);
      return term;
    };
    terms_.amount = figure(&Figures::amount, process_.amount && limits_ == Limits::kept ? -1e-9 : -kNoBound);
    terms_.cost = figure(&Figures::cost, -kNoBound);
    terms_.impact = figure(&Figures::impact, -kNoBound);
    for (const ProcessLimit& limit : process_.final) rows.push_back(limit_row(limit, misses(limit)));
    program_.calls.push_back({stage_.finish.get(), inputs_at(terms_.states.size() - 1), std::move(rows)});
  }

  Program& program_;
  const StageModel& stage_;
  const Process& process_;
  const Path& path_;
  Limits limits_;
  PathTerms terms_;
};

PathTerms constants_of(const Path& path) {
  std::vector<Term> final(path.states.back().size());
  std::ranges::transform(path.states.back(), final.begin(), Term::of);
  return {.time = Term::of(path.time),
          .states = {final},
          .amount = Term::of(path.figures.amount),
          .cost = Term::of(path.figures.cost),
          .impact = Term::of(path.figures.impact)};
}

}  // namespace

Term term_within(Program& program, double start, Interval range) {
  if (range.to - range.from <= 1e-12 * std::abs(range.to)) return Term::of(range.from);
  return program.variable({std::clamp(start, range.from, range.to), range.from, range.to, range.to - range.from});
}

RunTerms transcribe(Program& program, const RecipeModel& model, const Run& run, std::span<const Term> times,
                    Limits limits) {
  RunTerms terms;
  for (std::size_t index = 0; index < run.size(); ++index) {
    const std::vector<Term> fed = index > 0 ? terms.back().states.back() : std::vector<Term>();
    terms.push_back(run[index].given
                        ? constants_of(run[index])
                        : Transcriber(program, model.stages[index], run[index], limits).finish(times[index], fed));
  }
  return terms;
}

void prefer_smooth(Program& program, const RunTerms& terms) {
  // The errors fall fast as elements are added, so the price can too.
  constexpr double kPriceOnOneElement = 0.25;
  constexpr double kLeastPrice = 1e-5;
  for (const PathTerms& own : terms) {
    if (own.roughness.variable < 0) continue;
    const double price = std::max(kLeastPrice, kPriceOnOneElement / std::pow(own.controls.size() - 1, 3));
    program.variables[own.roughness.variable].cost = price * program.cost_scale;
  }
}

void read_run(const nonlinear::Solution& solution, const RunTerms& terms, Run& run) {
  const auto read = [&](const std::vector<Term>& from, std::vector<double>& to) {
    std::ranges::transform(from, to.begin(), [&](Term term) { return solution.at(term); });
  };
  for (std::size_t index = 0; index < run.size(); ++index) {
    Path& path = run[index];
    const PathTerms& own = terms[index];
    if (path.given) continue;
    path.time = solution.at(own.time);
    read(own.decisions, path.decisions);
    for (std::size_t point = 0; point < path.controls.size(); ++point) read(own.controls[point], path.controls[point]);
    for (std::size_t node = 0; node < path.states.size(); ++node) read(own.states[node], path.states[node]);
    path.figures = {solution.at(own.amount), solution.at(own.cost), solution.at(own.impact)};
  }
}

}  // namespace batchwright::dynamics
