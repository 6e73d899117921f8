#include <algorithm>
#include <set>

#include "network/names.hpp"
#include "network/network.hpp"
#include "plant/calendar.hpp"
#include "plant/defaults.hpp"
#include "plant/network.hpp"

namespace batchwright::network {
namespace {

RunCharge sum_of_charges(const RunCharge& one, const RunCharge& other) {
  return {one.per_run + other.per_run, one.per_amount + other.per_amount};
}

std::optional<double> listed_for(const PairMatrix& matrix, const std::string& from, const std::string& to) {
  const auto row = matrix.find(from);
  if (row == matrix.end() || !row->second.contains(to)) return std::nullopt;
  return row->second.at(to);
}

double charge_for(const PairValues& values, const std::string& from, const std::string& to) {
  const auto* matrix = std::get_if<PairMatrix>(&values);
  return matrix != nullptr ? listed_for(*matrix, from, to).value_or(0) : std::get<double>(values);
}

std::optional<double> time_for(const PairValues& values, const std::string& from, const std::string& to) {
  if (const auto* matrix = std::get_if<PairMatrix>(&values)) return listed_for(*matrix, from, to);
  if (from == to || from == kIdle || to == kIdle) return std::nullopt;
  return std::get<double>(values);
}

class Compiler {
 public:
  Compiler(const Plant& plant, double horizon) : plant_(plant) {
    network_.plant = &plant;
    network_.horizon = plant.horizon.value_or(horizon);
    network_.horizon_assumed = !plant.horizon;
  }

  Network finish() && {
    for (const auto& resource : plant_.resources) add_resource(resource);
    for (const auto& material : plant_.materials) add_material(material);
    for (const auto& unit : plant_.units) describe(network_.units.emplace_back(), unit);
    for (const auto& tank : plant_.tanks) add_tank(tank);
    for (const NetworkTask& task : plant_.tasks) add_task(task);
    for (std::size_t unit = 0; unit < plant_.units.size(); ++unit) {
      add_successions(network_.units[unit], plant_.units[unit], true);
    }
    return std::move(network_);
  }

 private:
  [[nodiscard]] std::vector<Interval> open_hours(const std::optional<std::string>& calendar) const {
    if (!calendar) return {{0, network_.horizon}};
    const int index = index_named(plant_.calendars, *calendar, &Calendar::name);
    return open_stretches(plant_, plant_.calendars[index], network_.horizon);
  }

  static std::vector<Interval> off_downtime(std::vector<Interval> open, const batchwright::Vessel& vessel) {
    if (vessel.available_from > 0) open = without(open, {{0, vessel.available_from}});
    for (const Interval& downtime : vessel.downtime) {
      if (downtime.from < downtime.to) open = without(open, {downtime});
    }
    return open;
  }

  void describe(Vessel& vessel, const batchwright::Vessel& given) const {
    vessel.name = given.name;
    vessel.open = off_downtime(open_hours(given.calendar), given);
    vessel.states = {std::string(kIdle)};
  }

  void add_resource(const batchwright::Resource& given) {
    std::vector<std::vector<Interval>> hours;
    std::set<double> changes{0};
    for (const Capacity& part : given.capacity) {
      for (const Interval& stretch : hours.emplace_back(open_hours(part.calendar))) {
        changes.insert(stretch.from);
        if (stretch.to < network_.horizon) changes.insert(stretch.to);
      }
    }
    Resource& resource = network_.resources.emplace_back(Resource{.name = given.name});
    for (const double time : changes) {
      double capacity = 0;
      for (std::size_t part = 0; part < hours.size(); ++part) {
        const auto stretch = std::ranges::upper_bound(hours[part], time, {}, &Interval::to);
        if (stretch != hours[part].end() && stretch->from <= time) capacity += given.capacity[part].amount;
      }
      if (resource.steps.empty() || resource.steps.back().capacity != capacity) {
        resource.steps.push_back({time, capacity});
      }
    }
  }

  void add_material(const batchwright::Material& given) {
    Material material{.name = given.name,
                      .initial = given.initial,
                      .unlimited = given.unlimited,
                      .in_tanks = given.storage == MaterialStorage::tanks && !given.unlimited,
                      .price = given.price,
                      .product = is_product(plant_, given),
                      .least_final = std::max(0.0, given.demand.min.value_or(0)),
                      .most_final = given.demand.max.value_or(kInfinity),
                      .deliveries = given.deliveries};
    if (given.storage != MaterialStorage::unlimited && !given.unlimited) {
      material.capacity = given.storage == MaterialStorage::own ? given.capacity : 0;
    }
    std::ranges::stable_sort(material.deliveries, {}, &MaterialDelivery::at);
    for (const DatedDemand& order : given.orders) {
      material.orders.push_back(static_cast<int>(network_.orders.size()));
      network_.orders.push_back(
          {order.id, static_cast<int>(network_.materials.size()), order.due, order.amount, order.lateness_price});
    }
    network_.materials.push_back(std::move(material));
  }

  void add_tank(const batchwright::Tank& given) {
    Tank tank;
    describe(tank, given);
    tank.capacity = given.capacity.value_or(kInfinity);
    tank.usable = off_downtime(open_hours(std::nullopt), given);
    for (int index = 0; index < std::ssize(network_.materials); ++index) {
      Material& material = network_.materials[index];
      if (!material.in_tanks || !tank_takes(plant_, given, plant_.materials[index])) continue;
      tank.materials.push_back(index);
      tank.states.push_back(material.name);
      material.tanks.push_back(static_cast<int>(network_.tanks.size()));
      material.capacity += tank.capacity;
    }
    add_successions(tank, given, false);
    network_.tanks.push_back(std::move(tank));
  }

  [[nodiscard]] std::vector<Share> shares_of(const std::vector<MaterialShare>& given) const {
    std::vector<Share> shares;
    shares.reserve(given.size());
    for (const MaterialShare& share : given) {
      shares.push_back({index_named(network_.materials, share.material, &Material::name), share.share, share.after});
    }
    return shares;
  }

  [[nodiscard]] int resource_named(const std::string& name) const {
    return index_named(network_.resources, name, &Resource::name);
  }

  void add_task(const NetworkTask& given) {
    Task task{given.name, shares_of(given.uses), shares_of(given.makes), {}, given.max_runs, {}};
    for (const auto& [resource, need] : given.needs) {
      if (need != RunCharge{}) task.needs.push_back({resource_named(resource), need.per_run, need.per_amount});
    }
    for (const TaskMode& mode : given.modes) {
      task.modes.push_back(static_cast<int>(network_.modes.size()));
      add_mode(given, mode);
    }
    network_.tasks.push_back(std::move(task));
  }

  void add_mode(const NetworkTask& task, const TaskMode& given) {
    Mode mode{.task = static_cast<int>(network_.tasks.size()),
              .unit = index_named(network_.units, given.unit, &Unit::name),
              .cost = sum_of_charges(task.cost, given.cost),
              .impact = sum_of_charges(task.impact, given.impact)};
    if (const auto* batch = std::get_if<BatchMode>(&given.way)) {
      mode.least = batch->min_size;
      mode.time = batch->time;
      mode.time_per_amount = batch->time_per_amount;
      mode.most = batch->max_size ? *batch->max_size
                                  : std::max(mode.least, (network_.horizon - mode.time) / mode.time_per_amount);
    } else {
      const auto& flow = std::get<ContinuousMode>(given.way);
      mode.continuous = true;
      mode.least = flow.min_rate;
      mode.most = flow.max_rate;
      mode.time = flow.min_time;
    }
    Unit& unit = network_.units[mode.unit];
    mode.state = static_cast<int>(unit.states.size());
    unit.states.push_back(task.name);
    unit.modes.push_back(static_cast<int>(network_.modes.size()));
    network_.modes.push_back(mode);
  }

  [[nodiscard]] Succession succession(const std::vector<const batchwright::Changeover*>& entries,
                                      const std::string& from, const std::string& to) const {
    Succession found;
    for (const auto* entry : entries) {
      if (std::ranges::count(entry->forbidden, std::pair(from, to)) > 0) return {.forbidden = true};
      const std::optional<double> time = time_for(entry->time, from, to);
      if (!time) continue;
      std::erase_if(found.methods, [&](const Method& earlier) { return earlier.name == entry->method; });
      Method& method = found.methods.emplace_back(
          Method{entry->method, *time, charge_for(entry->cost, from, to), charge_for(entry->impact, from, to), {}});
      for (const auto& [resource, amount] : entry->needs) {
        if (amount > 0 && *time > 0) method.needs.push_back({resource_named(resource), amount, 0});
      }
    }
    const auto takes_nothing = [](const Method& method) {
      return method.time == 0 && method.cost == 0 && method.impact == 0;
    };
    const auto pays = [](const Method& method) { return method.cost < 0 || method.impact < 0; };
    if (std::ranges::any_of(found.methods, takes_nothing) && std::ranges::none_of(found.methods, pays)) return {};
    return found;
  }

  void add_successions(Vessel& vessel, const batchwright::Vessel& given, bool is_unit) const {
    if (given.last_product) {
      if (index_named(vessel.states, *given.last_product) == kNone) vessel.states.push_back(*given.last_product);
      vessel.first_state = index_named(vessel.states, *given.last_product);
    }
    std::vector<const batchwright::Changeover*> entries;
    for (const auto& entry : plant_.changeovers) {
      if (entry.units ? index_named(*entry.units, vessel.name) != kNone : is_unit) entries.push_back(&entry);
    }
    for (const std::string& from : vessel.states) {
      for (const std::string& to : vessel.states) {
        vessel.successions.push_back(from == kIdle && to == kIdle ? Succession{} : succession(entries, from, to));
      }
    }
  }

  const Plant& plant_;
  Network network_;
};

}  // namespace

Network compile(const Plant& plant, double horizon) { return Compiler(plant, horizon).finish(); }

}  // namespace batchwright::network
