#include "search/strategy.hpp"

#include <algorithm>

#include "search/layout.hpp"
#include "search/line_table.hpp"

namespace batchwright::search {

std::unique_ptr<Strategy> strategy_for(const Problem& problem, const Goal& goal, Dice& dice, int role,
                                       std::string_view left_out) {
  std::unique_ptr<Strategy> chosen;
  const auto open_to = [&](std::string_view name) { return chosen == nullptr && name != left_out; };
  if (std::optional<Line> line = as_line(problem, goal)) {
    if (open_to("tour")) chosen = tour_strategy(problem, *line, dice, role);
    if (open_to("line")) chosen = line_strategy(problem, std::move(*line), dice, role);
  }
  if (open_to("pool")) chosen = pool_strategy(problem, goal, dice);
  // With changeovers, the list does better than the tabu search.
  if (open_to("tabu") && problem.tables.empty()) chosen = tabu_strategy(problem, goal, dice);
  if (open_to("list")) chosen = flow_strategy(problem, goal, dice, role);
  if (open_to("tabu")) chosen = tabu_strategy(problem, goal, dice);
  return chosen;
}

bool is_makespan(const Goal& goal) {
  return goal.terms.size() == 1 && goal.terms[0].weight > 0 && goal.terms[0].metric.kind == Metric::makespan &&
         goal.limits.empty();
}

bool has_pins_deadlines_or_bans(const Problem& problem) {
  const auto bans = [](const std::vector<Succession>& pairs) {
    return std::any_of(pairs.begin(), pairs.end(), [](const Succession& pair) { return pair.forbidden; });
  };
  return std::any_of(problem.batches.begin(), problem.batches.end(),
                     [](const auto& batch) { return !batch.named.empty(); }) ||
         std::any_of(problem.orders.begin(), problem.orders.end(),
                     [](const auto& order) { return order.deadline != kNever; }) ||
         std::any_of(problem.tables.begin(), problem.tables.end(),
                     [&](const auto& table) { return bans(table.between) || bans(table.repeat); });
}

bool has_gaps(const Problem& problem) {
  const auto phased = [](const ProblemProduct& product) {
    return std::any_of(product.stages.begin(), product.stages.end(),
                       [](const auto& stage) { return stage.prepare + stage.unload > 0; });
  };
  return !problem.tables.empty() || std::any_of(problem.products.begin(), problem.products.end(), phased) ||
         std::any_of(problem.vessels.begin(), problem.vessels.end(),
                     [](const auto& vessel) { return vessel.available_from > 0; });
}

bool is_stored_makespan(const Problem& problem, const Goal& goal) {
  constexpr std::size_t kFewestTasks = 30;
  const auto stored = [](const ProblemProduct& product) {
    return product.fewest == product.most &&
           std::all_of(product.stages.begin(), product.stages.end(),
                       [](const ProblemStage& stage) { return stage.link == Link::store || stage.link == Link::last; });
  };
  const auto plain = [](const ProblemVessel& vessel) { return vessel.feeds.empty() && vessel.clean_every == 0; };
  return is_makespan(goal) && !problem.same_sequence && problem.tasks.size() >= kFewestTasks &&
         !has_floor_rules(problem) && !has_pins_deadlines_or_bans(problem) &&
         std::all_of(problem.products.begin(), problem.products.end(), stored) &&
         std::all_of(problem.vessels.begin(), problem.vessels.end(), plain);
}

Tick quickest_cleaning(const Problem& problem, Succession pair) {
  Tick time = pair.skippable ? 0 : kNever;
  for (const CleaningOption& option : problem.options(pair)) time = std::min(time, option.time);
  return time;
}

}  // namespace batchwright::search
