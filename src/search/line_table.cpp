#include "search/line_table.hpp"

#include <algorithm>
#include <limits>

#include "search/layout.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

constexpr double kMostGaps = 4e6;
/// Its first order takes time that is quadratic in batches.
constexpr std::size_t kMostBatches = 5'000;

using Stages = std::vector<ProblemStage>;

bool on_route(const Stages& route, const Stages& stages) {
  return std::equal(route.begin(), route.end(), stages.begin(), stages.end(), [](const auto& model, const auto& stage) {
    return stage.modes.size() == 1 && stage.modes[0].unit == model.modes[0].unit && stage.link == model.link;
  });
}

/// The stages that every batch goes through, if nothing but their order is left to decide.
const Stages* single_route(const Problem& problem) {
  if (problem.batches.size() < 3 || problem.batches.size() > kMostBatches || has_floor_rules(problem)) return nullptr;
  if (problem.cleaning_per_batch && problem.methods.size() > 1) return nullptr;
  const Stages& route = problem.products[problem.batches[0].product].stages;
  for (const ProblemProduct& product : problem.products) {
    if (product.most > 0 && (product.fewest != product.most || !on_route(route, product.stages))) return nullptr;
  }
  std::vector<bool> seen(problem.units);
  for (const ProblemStage& stage : route) {
    const int unit = stage.modes[0].unit;
    if (seen[unit] || problem.vessels[unit].clean_every > 0 || stage.link == Link::in_line) return nullptr;
    if (stage.link != Link::last && !problem.vessels[unit].sends_to((&stage + 1)->modes[0].unit)) return nullptr;
    seen[unit] = true;
  }
  const bool released = std::any_of(problem.batches.begin(), problem.batches.end(),
                                    [](const ProblemBatch& batch) { return batch.release > 0; });
  return released || has_pins_deadlines_or_bans(problem) ? nullptr : &route;
}

Tick gap_on(const Problem& problem, const Stages& route, int position, int from, int to) {
  const int unit = route[position].modes[0].unit;
  const auto stage_of = [&](int product) {
    return product != problem.idle() && problem.products[product].most > 0 ? &problem.products[product].stages[position]
                                                                           : nullptr;
  };
  const Succession pair =
      problem.succession(unit, from == problem.idle() ? problem.vessels[unit].last_product : from, to);
  const Tick cleaning = quickest_cleaning(problem, pair);
  const ProblemStage* ahead = stage_of(from);
  const ProblemStage* behind = stage_of(to);
  return (ahead != nullptr ? ahead->unload : problem.vessels[unit].available_from) + cleaning +
         (behind != nullptr ? behind->prepare : 0);
}

Tick busy_on(const ProblemStage& stage) { return stage.load + stage.modes[0].time; }

/// The least time between the starts of two batches that never wait.
Tick start_distance(const Problem& problem, const Stages& route, int from, int to) {
  const auto busy = [&](int product, int position) {
    return product != problem.idle() && problem.products[product].most > 0
               ? busy_on(problem.products[product].stages[position])
               : 0;
  };
  Tick distance = 0;
  Tick lead = 0;
  for (int position = 0; position < std::ssize(route); ++position) {
    lead += busy(from, position);
    distance = std::max(distance, lead + gap_on(problem, route, position, from, to));
    lead -= busy(to, position);
  }
  return distance;
}

LineTable<Tick> in_ticks(const Problem& problem, const Stages& route, bool zero_wait, bool gaps) {
  LineTable<Tick> table{.batches = static_cast<int>(problem.batches.size()),
                        .units = zero_wait ? 1 : static_cast<int>(route.size()),
                        .kinds = gaps ? problem.idle() + 1 : 0};
  for (int position = 0; position < table.units; ++position) {
    table.blocks.push_back(!zero_wait && route[position].link != Link::store && route[position].link != Link::last ? 1
                                                                                                                   : 0);
  }
  for (const ProblemBatch& batch : problem.batches) {
    table.kind.push_back(batch.product);
    for (int position = 0; position < table.units; ++position) {
      table.busy.push_back(zero_wait ? 0 : busy_on(problem.products[batch.product].stages[position]));
    }
  }
  for (int from = 0; from < table.kinds; ++from) {
    for (int to = 0; to < table.kinds; ++to) {
      for (int position = 0; position < table.units; ++position) {
        table.gap.push_back(zero_wait ? start_distance(problem, route, from, to)
                                      : gap_on(problem, route, position, from, to));
      }
    }
  }
  return table;
}

/// The makespan of the batches as they are listed, and a length that no order exceeds.
std::pair<Tick, Tick> listed_and_longest(const LineTable<Tick>& table) {
  std::vector<Tick> out(table.units);
  const Tick longest_gap = table.gap.empty() ? 0 : *std::max_element(table.gap.begin(), table.gap.end());
  Tick longest = longest_gap;
  for (int batch = 0; batch < table.batches; ++batch) {
    const int ahead = batch == 0 ? table.kinds - 1 : table.kind[batch - 1];
    Tick done = 0;
    for (int unit = 0; unit < table.units; ++unit) {
      const Tick gap = table.kinds == 0 ? 0 : table.gap[(ahead * table.kinds + table.kind[batch]) * table.units + unit];
      const Tick in = std::max(done, out[unit] + gap);
      if (unit > 0 && table.blocks[unit - 1] != 0) out[unit - 1] = in;
      out[unit] = done = in + table.busy[batch * table.units + unit];
      longest += table.busy[batch * table.units + unit];
    }
    longest += longest_gap;
  }
  return {out.back() + longest_gap, longest};
}

template <class Time>
LineTable<Time> narrowed(const LineTable<Tick>& wide) {
  LineTable<Time> table{wide.batches, wide.units, wide.kinds, wide.kind, wide.blocks};
  table.busy.assign(wide.busy.begin(), wide.busy.end());
  table.gap.assign(wide.gap.begin(), wide.gap.end());
  for (int first = 0; first < table.batches; first += kBlock) {
    const auto for_lanes = [&](const auto& lay_out) {
      for (int unit = 0; unit < table.units; ++unit) {
        for (int lane = 0; lane < kBlock; ++lane) lay_out(std::min(first + lane, table.batches - 1), unit);
      }
    };
    for_lanes([&](int batch, int unit) { table.lane_busy.push_back(table.busy[batch * table.units + unit]); });
    for (int other = 0; other < table.kinds; ++other) {
      for_lanes([&](int batch, int unit) {
        table.gap_into.push_back(table.gap[(other * table.kinds + table.kind[batch]) * table.units + unit]);
        table.gap_after.push_back(table.gap[(table.kind[batch] * table.kinds + other) * table.units + unit]);
      });
    }
  }
  return table;
}

}  // namespace

std::optional<Line> as_line(const Problem& problem, const Goal& goal) {
  if (!is_makespan(goal)) return std::nullopt;
  const Stages* route = single_route(problem);
  if (route == nullptr) return std::nullopt;
  const auto links = [&](Link link) {
    return std::count_if(route->begin(), route->end(),
                         [link](const ProblemStage& stage) { return stage.link == link; });
  };
  const bool zero_wait = links(Link::zero_wait) > 0;
  if (zero_wait && links(Link::zero_wait) + 1 < std::ssize(*route)) return std::nullopt;
  const bool gaps = zero_wait || has_gaps(problem);
  const double kinds = problem.idle() + 1;
  const double rows = std::max<double>(kinds, std::ssize(problem.batches));
  if (gaps && kinds * rows * (zero_wait ? 1 : static_cast<double>(route->size())) > kMostGaps) return std::nullopt;

  const LineTable<Tick> table = in_ticks(problem, *route, zero_wait, gaps);
  const auto [listed, longest] = listed_and_longest(table);
  if (longest > std::numeric_limits<std::int32_t>::max() / 2) return std::nullopt;
  Line line{.whole = links(Link::tank) == 0 && (problem.same_sequence || links(Link::store) == 0),
            .typical_time = mean_task_time(problem),
            .value_of_tick = goal.terms[0].weight * problem.clock.time(1)};
  // Narrow times saturate, so an order far worse than the listed one may be mispriced, but never as a good one.
  if (listed + listed / 8 < std::numeric_limits<std::uint16_t>::max()) {
    line.table = narrowed<std::uint16_t>(table);
  } else {
    line.table = narrowed<std::int32_t>(table);
  }
  return line;
}

Plan plan_in_order(const Problem& problem, const std::vector<int>& order) {
  Plan plan{.tasks = std::vector<PlannedTask>(problem.tasks.size())};
  Tick load = 0;
  for (const int batch : order) {
    int task = problem.batches[batch].first_task;
    for (const ProblemStage& stage : problem.products[problem.batches[batch].product].stages) {
      plan.tasks[task++] = {.unit = stage.modes[0].unit, .load = ++load};
    }
  }
  return plan;
}

}  // namespace batchwright::search
