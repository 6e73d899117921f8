#include "network/grid/builder.hpp"

#include "exact/milp/labels.hpp"

namespace batchwright::network::grid {

Builder::Builder(const Network& network, const Goal& goal, const Clock& clock, Naming naming)
    : network_(network),
      goal_(goal),
      clock_(clock),
      named_(naming == Naming::for_export),
      earliest_(earliest(network)),
      grid_{.network = network, .clock = clock},
      held_(network.resources.size(), std::vector<Sum>(clock.periods)),
      runs_(network.tasks.size()) {
  const std::vector<Sum> by_point(clock.periods + 1);
  milp::Labeller vessel_label;
  milp::Labeller task_label;
  milp::Labeller material_label;
  for (int index = 0; index < std::ssize(network.units) + std::ssize(network.tanks); ++index) {
    const Vessel& vessel = network.vessel(index);
    vessel_labels_.push_back(vessel_label(vessel.name));
    const std::vector by_state(vessel.has_changeovers() ? vessel.states.size() : 0, by_point);
    vessels_.push_back({by_point, by_state, by_state});
  }
  for (const Task& task : network.tasks) task_labels_.push_back(task_label(task.name));
  for (const Material& material : network.materials) {
    material_labels_.push_back(material_label(material.name));
    ledgers_.push_back({by_point, by_point, by_point});
  }
}

Formulation Builder::finish() && {
  if (goal_.involves_makespan()) add_makespan();
  add_runs();
  for (int tank = 0; tank < std::ssize(network_.tanks); ++tank) add_holds(tank);
  limit_vessels();
  limit_resources();
  add_stocks();
  return std::move(grid_);
}

Series Builder::series(std::initializer_list<std::string_view> name, int vessel) {
  return {series_++, named_ ? milp::name(name) : "", vessel};
}

std::string Builder::name_at(const Series& series, int point) const {
  return named_ ? series.name + '.' + std::to_string(point) : "";
}

Sum Builder::whole(const Series& series, int point, Role role, double most) {
  grid_.columns.push_back({role, point, series.vessel});
  return grid_.model.integer(name_at(series, point), 0, most);
}

Sum Builder::real(const Series& series, int point, Role role, double most) {
  grid_.columns.push_back({role, point, series.vessel});
  return grid_.model.continuous(name_at(series, point), 0, most);
}

void Builder::at_most(const Series& series, int point, const Sum& left, const Sum& right) {
  grid_.model.at_most(name_at(series, point), left, right);
  grid_.rows.resize(grid_.model.rows.size(), {series.id, point});
}

void Builder::equal(const Series& series, int point, const Sum& left, const Sum& right) {
  grid_.model.equal(name_at(series, point), left, right);
  grid_.rows.resize(grid_.model.rows.size(), {series.id, point});
}

void Builder::add_makespan() {
  const Series under_way = series({"under_way"});
  Series no_pause = series({"no_pause"});
  no_pause.id = kNone;
  for (int period = 0; period < clock_.periods; ++period) {
    grid_.totals.makespan += grid_.under_way.emplace_back(whole(under_way, period, Role::overall)) * clock_.step;
    if (period > 0) at_most(no_pause, period, grid_.under_way[period], grid_.under_way[period - 1]);
  }
  // A loss per hour is least if the schedule ends late, which may be between the last point and the horizon.
  const double rest = network_.horizon - clock_.time(clock_.periods);
  if (goal_.objective() != "makespan" && clock_.exact && rest > 0) {
    grid_.totals.makespan += real(series({"overtime"}), clock_.periods, Role::overall, rest);
  }
}

void Builder::occupy(int vessel, int point, int length, const Sum& count) {
  grid_.longest = std::max(grid_.longest, length);
  // The flow through a vessel's states keeps it to one thing at a time already.
  if (!vessels_[vessel].entering.empty() && grid_.under_way.empty()) return;
  for (int period = point; period < point + length; ++period) vessels_[vessel].busy[period] += count;
}

void Builder::hold_resources(const std::vector<Need>& needs, int point, int length, const Sum& count,
                             const Sum& amount) {
  for (const Need& need : needs) {
    const Sum held = count * need.fixed + amount * need.per_amount;
    for (int period = point; period < point + length; ++period) held_[need.resource][period] += held;
  }
}

void Builder::limit_resources() {
  milp::Labeller label;
  for (std::size_t index = 0; const Resource& resource : network_.resources) {
    const Series rows = series({"resource", label(resource.name)});
    for (int period = 0; period < clock_.periods; ++period) {
      at_most(rows, period, held_[index][period], resource.least_within(clock_.time(period), clock_.time(period + 1)));
    }
    ++index;
  }
}

Formulation formulate(const Network& network, const Goal& goal, const Clock& clock, Naming naming) {
  return Builder(network, goal, clock, naming).finish();
}

}  // namespace batchwright::network::grid
