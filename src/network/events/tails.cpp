#include "network/events/tails.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "network/events/layout.hpp"
#include "network/events/rows.hpp"
#include "network/reach.hpp"
#include "network/relaxation.hpp"

namespace batchwright::network::events {
namespace {

constexpr int kNodesForTails = 500;
constexpr double kShareForTails = 0.05;

/// Whether a batch whose outputs no later run takes can be left out at no loss.
bool serves_only_its_takers(const Network& network, const Mode& mode) {
  return !mode.continuous && !network.units[mode.unit].has_changeovers() && !relieves(network, mode) &&
         std::ranges::none_of(network.tasks[mode.task].makes,
                              [&](const Share& share) { return is_wanted(network.materials[share.material]); });
}

bool goes_by_a_ratio(const Goal& goal) {
  return goal.is_ratio() || std::ranges::any_of(goal.limits(), [](const MetricLimit& limit) {
           return limit.metric != "amount" && Goal(limit.metric, {}).is_ratio();
         });
}

/// The batches that start no sooner than `head`, and have at least `tail` after them, fit in between.
void fit_between(Relaxation& totals, const Network& network, const std::vector<int>& modes, double head, double tail) {
  const Sum any = totals.model.binary("");
  Sum busy;
  for (const int index : modes) {
    const Mode& mode = network.modes[index];
    const Sum time = totals.runs[index] * mode.time + totals.taken[index] * mode.time_per_amount;
    totals.model.at_most("", time, any * network.horizon);
    busy += time;
  }
  totals.model.at_least("", totals.totals.makespan, busy + any * (head + tail));
}

}  // namespace

// The tails rise from 0, so those of every round are true.
std::vector<double> tails_of(const Network& network) {
  std::vector<double> tails(network.modes.size());
  for (std::size_t round = 0; round < network.tasks.size(); ++round) {
    std::vector<double> after_arrival(network.materials.size(), 2 * network.horizon);
    for (std::size_t index = 0; const Mode& mode : network.modes) {
      const double needed = (mode.continuous ? 0 : mode.duration(mode.least)) + tails[index++];
      for (const Share& input : network.tasks[mode.task].uses) {
        after_arrival[input.material] = std::min(after_arrival[input.material], needed);
      }
    }
    for (std::size_t index = 0; index < tails.size(); ++index) {
      const Mode& mode = network.modes[index];
      if (!serves_only_its_takers(network, mode)) continue;
      double tail = 2 * network.horizon;
      for (const Share& output : network.tasks[mode.task].makes) {
        const double early = output.after ? mode.duration(mode.most) - *output.after : 0;
        tail = std::min(tail, after_arrival[output.material] - early);
      }
      tails[index] = std::max(0.0, tail);
    }
  }
  return tails;
}

void bound_by_tails(Job& job) {
  const Network& network = job.network;
  const std::vector<double> tails = tails_of(network);
  if (goes_by_a_ratio(job.goal) || std::ranges::none_of(tails, [](double tail) { return tail > 0; })) return;
  const std::vector<double> heads = earliest(network).start;
  Relaxation totals = relax(network, network::Span::horizon);
  for (const Unit& unit : network.units) {
    std::set<std::pair<double, double>> ends;
    for (const int first : unit.modes) {
      for (const int last : unit.modes) {
        if (tails[last] > 0 && std::isfinite(heads[first])) ends.emplace(heads[first], tails[last]);
      }
    }
    for (const auto& end : ends) {
      std::vector<int> modes = unit.modes;
      std::erase_if(modes, [&](int mode) { return heads[mode] < end.first || tails[mode] < end.second; });
      if (!modes.empty()) fit_between(totals, network, modes, end.first, end.second);
    }
  }
  job.pursue(totals.model, totals.totals,
             {.nodes = kNodesForTails,
              .seconds = std::min(1.0, kShareForTails * job.seconds_left()),
              .brief = true,
              .must_improve = false,
              .proves = true});
}

}  // namespace batchwright::network::events
