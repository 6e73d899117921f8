#include "network/list/batches.hpp"

#include <algorithm>
#include <cmath>

#include "network/reach.hpp"
#include "network/relaxation.hpp"

namespace batchwright::network::list {
namespace {

using linear::Sum;

constexpr double kMostBatches = 20000;
/// Of the goal, against the time that the batches take.
constexpr double kWeightOfGoal = 1e3;

/// The busiest unit's time and all the batches', in horizons.
Sum effort_of(const Network& network, const Relaxation& totals) {
  Sum effort = totals.totals.makespan;
  for (std::size_t index = 0; const Mode& mode : network.modes) {
    effort += totals.runs[index] * (mode.time + 1e-3);
    effort += totals.taken[index++] * (mode.time_per_amount + 1e-4 / std::max(1.0, mode.most));
  }
  return effort * (1 / network.horizon);
}

std::optional<Batches> solve_totals(Job& job, const Network& network, double weight) {
  Relaxation totals = relax(without_changeovers(network), Span::horizon);
  job.goal.impose_limits(totals.model, totals.totals);
  const Sum top = job.goal.minimised(totals.totals).top;
  // A list that fills the horizon leaves some batches out in any case.
  const bool fills = weight > 0 && job.goal.sign() < 0 && job.board.bound() < 0;
  const Answer answer =
      job.minimise(totals.model, top * weight + effort_of(network, totals),
                   {.nodes = 50, .seconds = job.seconds_left() / 6, .gap = fills ? 1e-2 : 1e-6, .brief = true});
  if (answer.values.empty()) return std::nullopt;
  Batches batches{{}, std::vector<double>(network.tasks.size()), fills ? -top.at(answer.values) : 0};
  double all = 0;
  for (std::size_t mode = 0; mode < network.modes.size(); ++mode) {
    const double count = std::round(totals.runs[mode].at(answer.values));
    all += count;
    if (all > kMostBatches) return std::nullopt;
    batches.counts.push_back(static_cast<int>(count));
    if (count > 0) batches.amounts[network.modes[mode].task] += totals.taken[mode].at(answer.values);
  }
  return batches;
}

/// By task: whether the material can flow to it.
std::vector<bool> tasks_fed_by(const Network& network, int material) {
  std::vector<bool> fed(network.tasks.size());
  for (std::vector<int> reached{material}; !reached.empty();) {
    const int next = reached.back();
    reached.pop_back();
    for (std::size_t task = 0; task < fed.size(); ++task) {
      if (fed[task] || std::ranges::count(network.tasks[task].uses, next, &Share::material) == 0) continue;
      fed[task] = true;
      for (const Share& output : network.tasks[task].makes) reached.push_back(output.material);
    }
  }
  return fed;
}

/// The totals would use up what the last batch of a recycle gives back, which comes too late. So that much is left
/// over.
Network with_recycles_left_over(Network network) {
  for (int index = 0; index < std::ssize(network.materials); ++index) {
    const std::vector<bool> fed = tasks_fed_by(network, index);
    Material& material = network.materials[index];
    for (const Mode& mode : network.modes) {
      const double returned = fed[mode.task] ? yield_of(network.tasks[mode.task], index) * mode.most : 0;
      material.least_final =
          std::max(material.least_final, std::min({returned, material.capacity / 2, material.most_final}));
    }
  }
  return network;
}

}  // namespace

std::optional<Batches> best_batches(Job& job) {
  const double scale = std::abs(job.board.bound()) * (job.goal.is_ratio() ? job.network.horizon : 1);
  if (!std::isfinite(scale) || scale == 0) return std::nullopt;
  return solve_totals(job, job.network, kWeightOfGoal / scale);
}

std::optional<Batches> fewest_batches(Job& job) {
  std::optional<Batches> batches = solve_totals(job, with_recycles_left_over(job.network), 0);
  return batches ? batches : solve_totals(job, job.network, 0);
}

std::vector<Item> list_of(const Network& network, const Batches& batches, int in_a_row, double lag) {
  const std::vector<double> needed = requirements(network).taken;
  const std::vector<double> reached = earliest(network).start;
  std::vector<double> urgent;  // By mode: the batches that the demand needs.
  double urgent_time = 0;      // Both for the average unit.
  double other_time = 0;
  for (std::size_t index = 0; const Mode& mode : network.modes) {
    const double count = batches.counts[index++];
    const double share = needed[mode.task] / std::max({needed[mode.task], batches.amounts[mode.task], 1e-9});
    urgent.push_back(batches.worth > 0 ? std::ceil(count * share) : count);
    const double time = mode.duration(mode.most) / static_cast<double>(network.units.size());
    urgent_time += urgent.back() * time;
    other_time += (count - urgent.back()) * time;
  }
  std::vector<std::pair<double, Item>> placed;
  for (int mode = 0; mode < std::ssize(network.modes); ++mode) {
    for (int run = 0; run < batches.counts[mode]; ++run) {
      const double first = run - run % in_a_row;
      const double time = run < urgent[mode] ? urgent_time * first / urgent[mode]
                                             : urgent_time + other_time * std::max(0.0, first - urgent[mode]) /
                                                                 (batches.counts[mode] - urgent[mode]);
      placed.emplace_back(time + lag * std::min(reached[mode], network.horizon), Item{.mode = mode});
    }
  }
  for (int order = 0; order < std::ssize(network.orders); ++order) {
    placed.emplace_back(network.orders[order].due - network.horizon - 1, Item{.order = order});
  }
  std::ranges::stable_sort(placed, {}, &std::pair<double, Item>::first);
  std::vector<Item> items;
  items.reserve(placed.size());
  for (const auto& [time, item] : placed) items.push_back(item);
  return items;
}

}  // namespace batchwright::network::list
