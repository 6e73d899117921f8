#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "network/conflict.hpp"
#include "network/search.hpp"

namespace batchwright::network {
namespace {

constexpr double kSecondsForOneCure = 1.5;
constexpr std::int64_t kStepsForOneCure = 1500;
constexpr std::size_t kMostDemandsCured = 3;

/// To four significant digits, in the direction that keeps a cure true.
double rounded(double value, bool up) {
  if (value <= 0) return 0;
  const double scale = std::pow(10, 3 - std::floor(std::log10(value)));
  return (up ? std::ceil(value * scale - 1e-6) : std::floor(value * scale + 1e-6)) / scale;
}

/// Nothing costs or earns anything, but for one unit of money for each amount of the material.
Plant paid_only_for(Plant plant, int material) {
  for (auto& each : plant.materials) {
    each.price = 0;
    for (DatedDemand& order : each.orders) {
      if (order.lateness_price) order.lateness_price = 0;
    }
  }
  for (NetworkTask& task : plant.tasks) {
    task.cost = {};
    for (TaskMode& mode : task.modes) mode.cost = {};
  }
  for (auto& changeover : plant.changeovers) changeover.cost = 0.0;
  plant.materials[material].price = 1;
  return plant;
}

class Cures {
 public:
  Cures(Job& job, const Effort& effort)
      : job_(job),
        network_(job.network),
        plant_(*job.network.plant),
        effort_{.threads = effort.threads, .seed = effort.seed} {
    if (effort.work_limit) effort_.work_limit = kStepsForOneCure;
  }

  void lower_demand(int index) {
    Plant cured = plant_;
    cured.materials[index].demand.min.reset();
    const auto most = best_of(paid_only_for(cured, index), "profit");
    if (!most) return;
    const Material& material = network_.materials[index];
    double left = material.initial + most->metrics.at("revenue");
    for (const MaterialDelivery& delivery : material.deliveries) left += delivery.amount;
    for (const int order : material.orders) left -= network_.orders[order].amount;
    left = rounded(left, false);
    cured.materials[index].demand.min = left;
    keep_if_valid(cured, *most, fmt::format("Lower the demand for '{}' to {:g}.", material.name, left));
  }

  void extend_horizon() {
    if (!plant_.horizon) return;
    Plant cured = plant_;
    cured.horizon.reset();
    for (std::size_t index = 0; NetworkTask & task : cured.tasks) {
      for (TaskMode& mode : task.modes) {
        const double most = network_.modes[index++].most;
        if (auto* batch = std::get_if<BatchMode>(&mode.way)) batch->max_size = most;
      }
    }
    const auto soonest = best_of(cured, "makespan");
    if (!soonest) return;
    double end = soonest->metrics.at("makespan");
    for (const Shipment& shipment : soonest->shipments) end = std::max(end, shipment.at);
    for (const Run& run : to_plan(network_, *soonest).runs) {
      for (const Share& output : network_.tasks[network_.modes[run.mode].task].makes) {
        end = std::max(end, run.start + output.after.value_or(0));
      }
    }
    cured.horizon = rounded(end, true);
    keep_if_valid(cured, *soonest, fmt::format("Extend the horizon to {:g}.", *cured.horizon));
  }

  void delay_orders(const std::vector<int>& orders) {
    Plant cured = plant_;
    std::vector<int> freed;
    for (const int index : orders) {
      const Order& order = network_.orders[index];
      if (order.lateness_price) continue;
      std::ranges::find(cured.materials[order.material].orders, order.id, &DatedDemand::id)->lateness_price = 0;
      freed.push_back(index);
    }
    const auto soonest = freed.empty() ? nullptr : best_of(cured, "tardiness");
    if (!soonest) return;
    const std::vector<double> shipped = to_plan(network_, *soonest).shipped;
    std::vector<std::string> delays;
    for (const int index : freed) {
      if (shipped[index] <= network_.orders[index].due) continue;
      delays.push_back(
          fmt::format("order '{}' leave as late as {:g}", network_.orders[index].id, rounded(shipped[index], true)));
    }
    keep_if_valid(cured, *soonest, fmt::format("Let {}, with a lateness_price.", fmt::join(delays, " and ")));
  }

  std::vector<std::string> finish() && { return std::move(cures_); }

 private:
  std::shared_ptr<const Schedule> best_of(const Plant& plant, const std::string& objective) {
    const Goal goal(objective, {});
    const double seconds = std::min(kSecondsForOneCure, job_.seconds_left() / 2);
    Board board(plant, goal, effort_.work_limit ? job_.board.deadline() : from_now(seconds), &job_.board);
    search(plant, goal, board, effort_, Engine::automatic);
    return board.best();
  }

  void keep_if_valid(const Plant& cured, const Schedule& schedule, std::string cure) {
    if (Board(cured, job_.goal).offer(schedule)) cures_.push_back(std::move(cure));
  }

  Job& job_;
  const Network& network_;
  const Plant& plant_;
  Effort effort_;
  std::vector<std::string> cures_;
};

}  // namespace

std::vector<std::string> find_cures(Job& job, const Conflict& conflict, const Effort& effort) {
  Cures cures(job, effort);
  for (std::size_t index = 0; index < std::min(conflict.demands.size(), kMostDemandsCured); ++index) {
    cures.lower_demand(conflict.demands[index]);
  }
  cures.delay_orders(conflict.orders);
  cures.extend_horizon();
  return std::move(cures).finish();
}

}  // namespace batchwright::network
