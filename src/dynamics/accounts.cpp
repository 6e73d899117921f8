#include "dynamics/accounts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::dynamics {
namespace {

using nonlinear::Graph;
using nonlinear::kNoBound;
using nonlinear::Program;
using nonlinear::Term;
using Table = std::vector<std::pair<double, double>>;

/// What missing a demand or a limit by all of its size costs, in sizes of the objective. The program can then always be
/// solved, and its prices say what is scarce.
constexpr double kPriceOfExcess = 300;
/// The same for profit, which settles whatever the objective leaves open.
constexpr double kPriceOfProfit = 1e-4;
/// Kept inside a limit on a figure, as a share of its size, since an integration may differ by nearly as much.
constexpr double kLimitMargin = 1.5e-6;

struct Ratio {
  std::string_view name;
  const char* above;
  const char* below;
};
constexpr std::array<Ratio, 3> kRatios{{{"profitability", "profit", "makespan"},
                                        {"productivity", "amount", "makespan"},
                                        {"relative_impact", "impact", "amount"}}};

/// The table's corners within the range, and the range's ends, as far from `time` either way as it stays convex.
Table convex_stretch(const Curve& curve, double time, Interval range) {
  Table corners{{range.from, evaluate(curve, range.from)}};
  for (const auto& corner : std::get<Table>(curve)) {
    if (corner.first > range.from && corner.first < range.to) corners.push_back(corner);
  }
  corners.emplace_back(range.to, evaluate(curve, range.to));
  const auto slope = [](auto left) { return ((left + 1)->second - left->second) / ((left + 1)->first - left->first); };
  const auto bends_up = [&](auto corner) {
    return slope(corner) >= slope(corner - 1) - 1e-9 * std::abs(slope(corner));
  };
  auto last =
      std::find_if(corners.begin() + 1, corners.end() - 1, [&](const auto& corner) { return corner.first >= time; });
  auto first = last - 1;
  while (first != corners.begin() && bends_up(first)) --first;
  while (last + 1 != corners.end() && bends_up(last)) ++last;
  return {first, last + 1};
}

}  // namespace

Accounts::Accounts(Program& program, const Works& works, Metrics bare) : program_(program), works_(works) {
  for (const auto& [name, value] : bare) parts_[name].base = value;
  sizes_ = std::move(bare);
}

double Accounts::start_of(Term term) const {
  return term.variable < 0 ? term.constant : program_.variables[term.variable].start;
}

double Accounts::start_of(const Total& total) const {
  double sum = total.base + total.called;
  for (const auto& [term, factor] : total.terms) sum += factor * start_of(term);
  return sum;
}

void Accounts::add(const std::string& total, Term part, double factor) {
  if (factor != 0) parts_[total].terms.emplace_back(part, factor);
}

void Accounts::add_made(std::size_t product, Term amount, int batches) {
  made_[product].terms.emplace_back(amount, batches);
  parts_["amount"].base -= batches * works_.plant.products[product].batch_size;
}

void Accounts::add_curve(Total& total, const Curve& curve, Term time, int tasks) {
  if (std::holds_alternative<double>(curve)) return;
  const Program::Variable range = program_.variables[time.variable];
  const double now = evaluate(curve, range.start);
  total.base -= tasks * now;
  if (const auto* text = std::get_if<std::string>(&curve)) {
    auto& formula = formulas_[*text];
    if (!formula) {
      Graph graph{.inputs = 1};
      graph.outputs = {add_expression(graph, expression_in_t(*text), std::array{0})};
      formula = differentiate(graph);
    }
    total.calls.push_back({formula.get(), {time}, {}, static_cast<double>(tasks)});
    total.called += tasks * now;
    return;
  }
  const Table corners =
      range.lower < range.upper ? convex_stretch(curve, range.start, {range.lower, range.upper}) : Table();
  double size = 1e-9;
  for (const auto& corner : corners) size = std::max(size, std::abs(corner.second));
  const Term value = corners.empty() ? Term::of(now) : program_.variable({now, -kNoBound, 2 * size, size});
  total.terms.emplace_back(value, tasks);
  for (std::size_t right = 1; right < corners.size(); ++right) {
    const auto [from, height] = corners[right - 1];
    const double slope = (corners[right].second - height) / (corners[right].first - from);
    const int row = program_.row({height - slope * from, kNoBound, size});
    program_.add(row, value, 1);
    program_.add(row, time, -slope);
    program_.variables[time.variable].lower = corners.front().first;
    program_.variables[time.variable].upper = corners.back().first;
  }
}

void Accounts::add_stage(const Stage& stage, Term time, int tasks) {
  if (time.variable < 0) return;
  add_curve(parts_["cost"], stage.cost, time, tasks);
  add_curve(parts_["impact"], stage.impact, time, tasks);
  const auto grows = [&](const std::string& total, double slope) {
    add(total, time, slope);
    parts_[total].base -= slope * start_of(time);
  };
  const Plant& plant = works_.plant;
  for (const auto& [name, use] : stage.uses) {
    const Flow& flow = *std::ranges::find(plant.flows, name, &Flow::name);
    const double drawn = tasks * use.per_hour * hours_per(plant.time_unit);
    grows("cost", drawn * flow.price);
    for (const auto& [category, factor] : flow.factors) {
      grows(category, drawn * factor);
      grows("impact", drawn * factor * std::ranges::find(plant.categories, category, &ImpactCategory::name)->weight);
    }
  }
}

Term Accounts::settle(Total& total, double size) {
  total.term = program_.variable({.start = start_of(total), .scale = size});
  total.row = program_.row({-total.base, -total.base, size});
  program_.add(total.row, total.term, -1);
  for (const auto& [term, factor] : total.terms) program_.add(total.row, term, factor);
  for (Program::Call call : total.calls) {
    call.rows = {total.row};
    program_.calls.push_back(std::move(call));
  }
  return total.term;
}

Term Accounts::metric(const std::string& name) {
  Total& total = parts_[name];
  if (total.row >= 0) return total.term;
  if (name == "profit") total = {.terms = {{metric("revenue"), 1}, {metric("cost"), -1}}};
  if (const auto* ratio = std::ranges::find(kRatios, name, &Ratio::name); ratio != kRatios.end()) {
    const Term above = metric(ratio->above);
    const Term below = metric(ratio->below);
    Program::Variable& divisor = program_.variables[below.variable];
    divisor.lower = 1e-6 * divisor.scale;
    auto& formula = formulas_["/"];
    if (!formula)
      formula = differentiate(Graph{.inputs = 2, .nodes = {{Graph::Operation::divide, 0, 1}}, .outputs = {2}});
    total = {.calls = {{formula.get(), {above, below}}},
             .called = start_of(above) / std::max(divisor.start, divisor.lower)};
  }
  return settle(total, metric_size(sizes_, name));
}

Term Accounts::excess_in(int row, double size, double sign) {
  const Term excess = program_.variable({.lower = 0, .scale = size});
  program_.add(row, excess, sign);
  return excess;
}

void Accounts::add_demand(std::size_t product, Term made, double size) {
  const Quota& quota = works_.quotas[product];
  if (quota.amount.from <= 0 && quota.amount.to == HUGE_VAL) return;
  const int row = program_.row({quota.amount.from > 0 ? quota.amount.from : -kNoBound, quota.amount.to, size});
  program_.add(row, made, 1);
  if (quota.amount.to < HUGE_VAL) excesses_.emplace_back(excess_in(row, size / kPriceOfExcess, -1).variable, size);
  if (quota.amount.from <= 0) return;
  const double dearness = quota.penalty ? *quota.penalty * size / metric_size(sizes_, "profit") : kPriceOfExcess;
  const Term shortfall = excess_in(row, size / std::max(1.0, dearness), 1);
  program_.variables[shortfall.variable].start = std::max(0.0, quota.amount.from - start_of(made));
  program_.variables[shortfall.variable].upper = 2 * quota.amount.from;
  if (quota.penalty) {
    add("cost", shortfall, *quota.penalty);
  } else {
    excesses_.emplace_back(shortfall.variable, size);
  }
}

/// From the parts' own scales, which do not vanish where a total happens to start at zero.
void Accounts::take_sizes() {
  for (const char* name : {"cost", "impact", "revenue", "amount"}) {
    const Total& total = parts_[name];
    double size = std::abs(total.base + total.called);
    for (const auto& [term, factor] : total.terms) {
      size +=
          std::abs(factor) * (term.variable < 0 ? std::abs(term.constant) : program_.variables[term.variable].scale);
    }
    sizes_[name] = size;
  }
}

void Accounts::close(std::size_t blocks) {
  for (std::size_t product = 0; product < works_.makers.size(); ++product) {
    if (!works_.is_sized(product)) continue;
    Total& made = made_[product];
    double size = 0;
    for (const auto& [term, batches] : made.terms)
      size += batches * sizes_of(works_.makers[product]->model(), works_.makers[product]->first).amount;
    if (made.terms.empty()) {
      const Quota& quota = works_.quotas[product];
      parts_["cost"].base += quota.penalty.value_or(0) * quota.amount.from;
      continue;
    }
    add("amount", settle(made, size), 1);
    add("revenue", made.term, works_.plant.products[product].price);
  }
  take_sizes();
  for (const auto& [product, made] : made_) {
    if (made.row >= 0) add_demand(product, made.term, program_.rows[made.row].scale);
  }
  for (const char* name : {"amount", "impact", "profit"}) metric(name);

  const Purpose& purpose = works_.purpose;
  for (const MetricLimit& limit : purpose.limits) {
    const double size = metric_size(sizes_, limit.metric);
    const bool of_time = limit.metric == "makespan" || limit.metric == "tardiness" || limit.metric == "earliness";
    const double margin = of_time ? 1e-6 : kLimitMargin * size;
    const Term limited = metric(limit.metric);
    const int row = program_.row({limit.min.value_or(-kNoBound) + margin, limit.max.value_or(kNoBound) - margin, size});
    program_.add(row, limited, 1);
    excesses_.emplace_back(excess_in(row, size / kPriceOfExcess, limit.min ? 1 : -1).variable, size);
  }

  objective_size_ = metric_size(sizes_, purpose.objective);
  const Term objective = metric(purpose.objective);
  program_.variables[objective.variable].cost = purpose.sign();
  if (purpose.currency() != &Prices::cost) {
    program_.variables[metric("profit").variable].cost -=
        kPriceOfProfit * objective_size_ / metric_size(sizes_, "profit");
  }
  for (const auto& [variable, size] : excesses_)
    program_.variables[variable].cost = kPriceOfExcess * objective_size_ / size;
  program_.cost_scale = objective_size_ / static_cast<double>(blocks);
}

Market Accounts::market_at(const nonlinear::Solution& solution, Market last) const {
  // Raising a total's row lowers the total.
  const auto gain = [&](const char* total) { return solution.prices[parts_.at(total).row]; };
  const auto unless_noise = [&](double price, const char* total) {
    return std::abs(price) * metric_size(sizes_, total) > 1e-7 * objective_size_ ? price : 0;
  };
  last.amount = unless_noise(gain("amount"), "amount");
  last.revenue = unless_noise(gain("revenue"), "revenue");
  last.cost = std::max(0.0, -gain("cost"));
  last.impact = std::max(0.0, unless_noise(-gain("impact"), "impact"));
  for (const auto& [product, made] : made_) {
    const double plain = last.prices_for(works_.plant.products[product]).amount;
    last.premiums[product] = made.row < 0 ? 0 : solution.prices[made.row] - plain;
  }
  return last;
}

}  // namespace batchwright::dynamics
