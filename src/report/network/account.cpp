#include "report/network/account.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>

namespace batchwright::report {
namespace {

/// Spreads a material's stock over the tanks that it holds. What comes in goes to the tank that is held longest, and
/// what goes out comes from the one that is given up first, so that little has to be pumped across.
class TankFiller {
 public:
  explicit TankFiller(NetworkAccount& account) : account_(account) {}

  void fill(const std::vector<int>& holds, const StockHistory& stock) {
    for (const StockPoint& point : stock.points) {
      settle(point.time, point.before);
      std::erase_if(held_, [&](const Held& tank) { return tank.until <= point.time + kTolerance; });
      for (const int hold : holds) {
        if (std::abs(account_.schedule.holds[hold].start - point.time) <= 5 * kTolerance) take(hold);
      }
      std::ranges::stable_sort(held_, {}, &Held::until);
      settle(point.time, point.after);
    }
    // A hold may last beyond the last change of its stock.
    for (const Held& tank : held_) account_.tank_levels[tank.hold].push_back({tank.until, tank.level});
  }

 private:
  struct Held {
    int hold = 0;
    double until = 0;
    double capacity = 0;
    double level = 0;
  };

  void take(int number) {
    const TankHold& hold = account_.schedule.holds[number];
    if (!account_.tank_levels[number].empty()) return;
    const Tank& tank = account_.plant.tanks[account_.site.vessel_index(hold.tank) - account_.plant.units.size()];
    held_.push_back({number, hold.end, tank.capacity.value_or(std::numeric_limits<double>::infinity())});
  }

  void settle(double time, double stock) {
    double missing = stock;
    for (const Held& tank : held_) missing -= tank.level;
    const auto move = [&](Held& tank) {
      const double moved = std::clamp(missing, -tank.level, std::max(0.0, tank.capacity - tank.level));
      tank.level += moved;
      missing -= moved;
    };
    if (missing > 0) {
      std::for_each(held_.rbegin(), held_.rend(), move);
    } else {
      std::for_each(held_.begin(), held_.end(), move);
    }
    for (Held& tank : held_) {
      tank.level = std::max(0.0, tank.level);
      account_.tank_levels[tank.hold].push_back({time, tank.level});
    }
  }

  NetworkAccount& account_;
  std::vector<Held> held_;  ///< By `until`.
};

void fill_tanks(NetworkAccount& account) {
  std::map<int, std::vector<int>> holds_by_material;
  for (int hold = 0; hold < std::ssize(account.schedule.holds); ++hold) {
    holds_by_material[account.material_index(account.schedule.holds[hold].material)].push_back(hold);
  }
  account.tank_levels.resize(account.schedule.holds.size());
  for (const auto& [material, holds] : holds_by_material) {
    TankFiller(account).fill(holds, account.history.stocks[material]);
  }
}

LevelCurve curve_through(const StockHistory& stock) {
  LevelCurve curve;
  const auto add = [&](double time, double level) { curve.push_back({time, level > stock.tolerance ? level : 0}); };
  for (const StockPoint& point : stock.points) {
    add(point.time, point.before);
    if (std::abs(point.after - point.before) > stock.tolerance) add(point.time, point.after);
  }
  return curve;
}

std::vector<VesselTotals> vessel_totals(const NetworkAccount& account) {
  const Site& site = account.site;
  std::vector<VesselTotals> vessels(site.vessel_count());
  const auto stay = [&](const std::string& name, double length, double work) {
    VesselTotals& totals = vessels[site.vessel_index(name)];
    ++totals.stays;
    totals.taken += length;
    totals.working += work;
  };
  for (const TaskRun& run : account.schedule.runs) {
    const auto* flow = std::get_if<ContinuousMode>(&account.mode_of(run).way);
    stay(run.unit, run.end - run.start, flow != nullptr ? run.amount / flow->max_rate : run.end - run.start);
  }
  for (const TankHold& hold : account.schedule.holds) stay(hold.tank, hold.end - hold.start, 0);
  for (const Cleaning& entry : account.schedule.cleanings) {
    vessels[site.vessel_index(entry.unit)].cleaning += entry.end - entry.start;
  }
  for (int vessel = 0; vessel < site.vessel_count(); ++vessel) {
    Stretches shut = site.down(vessel);
    if (!site.is_tank(vessel)) std::ranges::copy(site.closed(site.vessel(vessel).calendar), std::back_inserter(shut));
    const double open = account.makespan - covered(united(std::move(shut)), {0, account.makespan});
    VesselTotals& totals = vessels[vessel];
    if (open > kTolerance)
      totals.busy = ((site.is_tank(vessel) ? totals.taken : totals.working) + totals.cleaning) / open;
  }
  return vessels;
}

ResourceTotals resource_totals(const std::vector<LoadStep>& steps, double makespan) {
  ResourceTotals totals;
  double used = 0;
  double offered = 0;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const double length = (at + 1 < steps.size() ? steps[at + 1].time : makespan) - steps[at].time;
    used += length * steps[at].held;
    offered += length * steps[at].capacity;
    totals.peak = std::max(totals.peak, steps[at].held);
  }
  if (offered > 0) totals.busy = used / offered;
  return totals;
}

}  // namespace

Plant charted_form(const Plant& network) {
  Plant plant = network;
  for (const NetworkTask& task : network.tasks) plant.products.push_back({task.name});
  for (const Material& material : network.materials) {
    if (std::ranges::count(network.tasks, material.name, &NetworkTask::name) == 0)
      plant.products.push_back({material.name});
  }
  return plant;
}

double last_event(const NetworkHistory& history) {
  double last = history.metrics.at("makespan");
  for (const StockHistory& stock : history.stocks) last = std::max(last, stock.points.back().time);
  return last;
}

double peak_of(const LevelCurve& curve) {
  double peak = 0;
  for (const LevelPoint& point : curve) peak = std::max(peak, point.level);
  return peak;
}

NetworkAccount::NetworkAccount(const Site& its_site, const Schedule& its_schedule, NetworkHistory its_history)
    : site(its_site),
      plant(site.plant()),
      schedule(its_schedule),
      history(std::move(its_history)),
      makespan(history.metrics.at("makespan")) {
  for (const StockHistory& stock : history.stocks) stocks.push_back(curve_through(stock));
  fill_tanks(*this);
  vessels = vessel_totals(*this);
  for (const std::vector<LoadStep>& steps : history.loads) resources.push_back(resource_totals(steps, makespan));
}

const TaskMode& NetworkAccount::mode_of(const TaskRun& run) const {
  return *std::ranges::find(plant.tasks[site.product_index(run.task)].modes, run.unit, &TaskMode::unit);
}

int NetworkAccount::material_index(const std::string& name) const {
  return static_cast<int>(std::ranges::find(plant.materials, name, &Material::name) - plant.materials.begin());
}

int NetworkAccount::colour_of(const std::string& material) const {
  const auto maker = std::ranges::find_if(plant.tasks, [&](const NetworkTask& task) {
    return std::ranges::count(task.makes, material, &MaterialShare::material) > 0;
  });
  return maker == plant.tasks.end() ? -1 : static_cast<int>(maker - plant.tasks.begin());
}

std::vector<Holding> NetworkAccount::rooms_of(int material, double most, double until) const {
  const std::vector<StockPoint>& points = history.stocks[material].points;
  std::vector<Holding> rooms;
  for (std::size_t first = 0, next = 0; first < points.size(); first = next) {
    const double room = points[first].room;
    while (next < points.size() && points[next].room == room) ++next;
    if (room <= 1e-9 || room > most * (1 + 1e-6)) continue;
    rooms.push_back({{points[first].time, next < points.size() ? points[next].time : until}, room});
  }
  return rooms;
}

}  // namespace batchwright::report
