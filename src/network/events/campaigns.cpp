// The campaigns of the campaign model, and their order on units and resources.

#include "network/events/campaigns.hpp"

#include <algorithm>

#include "network/reach.hpp"

namespace batchwright::network::events {
namespace {

int campaigns_of(const Task& task, int rounds) {
  const int wanted = rounds * static_cast<int>(task.modes.size());
  return std::min(wanted, task.max_runs.value_or(wanted));
}

/// The least time between two states of a vessel, whatever lies between them.
std::vector<std::vector<double>> least_gaps(const Vessel& vessel) {
  const int count = static_cast<int>(vessel.states.size());
  std::vector<std::vector<double>> gaps(count, std::vector<double>(count));
  for (int from = 0; from < count; ++from) {
    for (int to = 0; to < count; ++to) gaps[from][to] = vessel.between(from, to).least_time();
  }
  for (int by = 1; by < count; ++by) {
    for (std::vector<double>& row : gaps) {
      for (int to = 0; to < count; ++to) row[to] = std::min(row[to], row[by] + gaps[by][to]);
    }
  }
  return gaps;
}

void add_hold(std::vector<Hold>& holds, const Hold& hold) {
  const auto overlapping = std::ranges::find_if(holds, [&](const Hold& other) {
    return other.tank == hold.tank && other.material == hold.material && other.end >= hold.start - kInstant;
  });
  if (overlapping == holds.end()) {
    holds.push_back(hold);
  } else {
    overlapping->end = std::max(overlapping->end, hold.end);
  }
}

}  // namespace

int CampaignModel::size(const Layout& layout, int rounds) {
  auto count = static_cast<int>(
      std::ranges::count_if(layout.dates, [&](const Date& date) { return date.stock < layout.materials; }));
  for (const Task& task : layout.network.tasks) count += campaigns_of(task, rounds);
  return count;
}

CampaignModel::CampaignModel(const Layout& layout, int rounds)
    : layout_(layout),
      network_(layout.network),
      required_(requirements(network_).taken),
      shipped_(network_.orders.size()) {
  totals.makespan = model.continuous("makespan", 0, network_.horizon);
  for (int index = 0; index < std::ssize(network_.tasks); ++index) {
    const Task& task = network_.tasks[index];
    const int count = campaigns_of(task, rounds);
    const bool all_runs = task.max_runs == count;
    complete_ = complete_ && all_runs;
    for (int copy = 0; copy < count; ++copy) {
      if (all_runs && task.modes.size() > 1) {
        add_campaign(index, kNone, task.modes);
      } else {
        const int mode = task.modes[copy % task.modes.size()];
        add_campaign(index, mode, {mode});
      }
    }
  }
  for (int unit = 0; unit < layout.units; ++unit) add_unit(unit);
  for (int resource = 0; resource < std::ssize(network_.resources); ++resource) add_resource(resource);
  for (int material = 0; material < layout.materials; ++material) add_material(material);
  for (int tank = 0; tank < std::ssize(network_.tanks); ++tank) add_tank(tank);
}

bool CampaignModel::bounds_the_plant() const {
  // Each of these is modelled more strictly than the rules have it.
  const auto closes = [&](const Unit& unit) {
    return unit.open.empty() || (unit.has_changeovers() && !always_open(unit.open, network_.horizon));
  };
  const auto needs = [](const Task& task) { return !task.needs.empty(); };
  const auto queues = [&](const Material& material) {
    return material.in_tanks || std::ranges::count_if(material.orders, [&](int order) {
                                  return network_.orders[order].lateness_price.has_value();
                                }) > 1;
  };
  return complete_ && std::ranges::none_of(network_.units, closes) && std::ranges::none_of(network_.tasks, needs) &&
         std::ranges::none_of(network_.materials, queues);
}

void CampaignModel::add_campaign(int task, int series, const std::vector<int>& modes) {
  const double horizon = network_.horizon;
  Campaign campaign{task, series, model.continuous("start", 0, horizon), model.continuous("end", 0, horizon)};
  Sum length;
  for (const int index : modes) {
    const Mode& mode = network_.modes[index];
    const Way& way =
        campaign.ways.emplace_back(Way{index, model.binary("taken"), model.continuous("length", 0, horizon),
                                       model.continuous("amount", 0, mode.most * horizon)});
    model.at_most("runs", way.length, way.taken * horizon);
    model.at_least("shortest", way.length, way.taken * mode.time);
    model.at_most("fastest", way.amount, way.length * mode.most);
    model.at_least("slowest", way.amount, way.length * mode.least);
    keep_within(network_.units[mode.unit].open, way.taken, campaign.start, campaign.end);
    totals.add_runs(network_, mode, way.taken, way.amount);
    length += way.length;
    campaign.taken += way.taken;
    campaign.amount += way.amount;
  }
  model.equal("length", campaign.end, campaign.start + length);
  model.at_most("one_unit", campaign.taken, 1);
  model.at_least("makespan", totals.makespan, campaign.end);
  const auto before = std::find_if(campaigns_.rbegin(), campaigns_.rend(),
                                   [&](const Campaign& other) { return other.task == task && other.series == series; });
  if (before != campaigns_.rend()) {
    model.at_most("in_turn", campaign.taken, before->taken);
    model.at_least("in_turn", campaign.start, series == kNone ? before->start : before->end);
  }
  campaigns_.push_back(std::move(campaign));
}

void CampaignModel::keep_within(const std::vector<Interval>& hours, const Sum& taken, const Sum& start,
                                const Sum& end) {
  if (always_open(hours, network_.horizon)) return;
  const Stretch stretch = choose_stretch(model, hours, taken, {0, network_.horizon});
  model.at_least("opens", start, stretch.from);
  model.at_most("closes", end, stretch.to + (1 - taken) * network_.horizon);
}

/// It binds only where the two meet, on a unit or in a tank.
Sum CampaignModel::precedes(int first, int second) {
  if (first > second) return 1 - precedes(second, first);
  if (second < std::ssize(campaigns_) && campaigns_[first].task == campaigns_[second].task &&
      campaigns_[first].series == campaigns_[second].series) {
    return 1;
  }
  const auto [entry, added] = order_.try_emplace({first, second});
  if (added) entry->second = model.binary("precedes");
  return entry->second;
}

/// Returns whether it takes place, and adds its time to `time`. It need not be whole: once the order is, the only path
/// through all of a unit's campaigns is.
Sum CampaignModel::add_succession(const Succession& succession, Sum& time) {
  if (succession.forbidden) return 0;
  if (succession.methods.empty()) return model.continuous("follows", 0, 1);
  Sum follows;
  for (const Method& method : succession.methods) {
    const Sum taken = succession.methods.size() > 1 ? model.binary("method") : model.continuous("follows", 0, 1);
    totals.add_cleanings(method, taken);
    time += taken * method.time;
    follows += taken;
  }
  return follows;
}

void CampaignModel::add_unit(int index) {
  struct Visit {
    int id = 0;
    int state = 0;
    Sum taken;
    Sum entering;
    Sum leaving;
  };
  const Unit& unit = network_.units[index];
  std::vector<Visit> visits;
  Sum busy;
  for (int id = 0; id < std::ssize(campaigns_); ++id) {
    for (const Way& way : campaigns_[id].ways) {
      if (network_.modes[way.mode].unit != index) continue;
      visits.push_back({id, network_.modes[way.mode].state, way.taken});
      busy += way.length;
    }
  }
  const bool cleaned = unit.has_changeovers();
  const std::vector<std::vector<double>> gaps = least_gaps(unit);
  for (Visit& first : visits) {
    for (Visit& second : visits) {
      const Sum before = first.id == second.id ? Sum(0) : precedes(first.id, second.id);
      if (before.is(0)) continue;
      const double least = std::min(gaps[first.state][second.state], 2 * network_.horizon);
      Sum time;
      const Sum follows = cleaned ? add_succession(unit.between(first.state, second.state), time) : Sum();
      model.at_most("follows", follows, before);
      first.leaving += follows;
      second.entering += follows;
      busy += time;
      not_before(model, "after", campaigns_[second.id].start, campaigns_[first.id].end + least, time - follows * least,
                 3 - before - first.taken - second.taken);
    }
  }
  Sum firsts;
  for (const Visit& visit : visits) {
    if (!cleaned) break;
    Sum opening;
    Sum closing;
    const Sum first = add_succession(unit.between(unit.first_state, visit.state), opening);
    const Sum last = add_succession(unit.between(visit.state, Vessel::kIdle), closing);
    model.equal("enters", visit.entering + first, visit.taken);
    model.equal("leaves", visit.leaving + last, visit.taken);
    model.at_least("opening", campaigns_[visit.id].start, opening);
    model.at_least("closing", totals.makespan, campaigns_[visit.id].end + closing);
    firsts += first;
    busy += opening + closing;
  }
  model.at_most("one_first", firsts, 1);
  model.at_most("busy", busy, totals.makespan);
}

/// What campaigns hold whatever their rates is handed on from one that has ended to one that starts.
void CampaignModel::add_resource(int resource) {
  struct Holder {
    int id = 0;
    Sum held;
    Sum received;
    Sum handed;
  };
  const double capacity = network_.resources[resource].most();
  std::vector<Holder> holders;
  Sum used;
  for (int id = 0; id < std::ssize(campaigns_); ++id) {
    for (const Need& need : network_.tasks[campaigns_[id].task].needs) {
      if (need.resource != resource) continue;
      Sum held;
      for (const Way& way : campaigns_[id].ways) {
        held += way.taken * (need.fixed + need.per_amount * network_.modes[way.mode].least);
        used += way.length * need.fixed + way.amount * need.per_amount;
      }
      if (!held.is(0)) holders.push_back({id, held});
    }
  }
  model.at_most("in_all", used, totals.makespan * capacity);
  for (Holder& first : holders) {
    for (Holder& second : holders) {
      if (first.id == second.id) continue;
      const double most = std::min(most_of(model, first.held), most_of(model, second.held));
      const Sum hands = model.binary("hands_on");
      const Sum handed = model.continuous("handed", 0, most);
      model.at_most("hands_on", handed, hands * most);
      not_before(model, "hands_on", campaigns_[second.id].start, campaigns_[first.id].end, 0, 1 - hands);
      first.handed += handed;
      second.received += handed;
    }
  }
  Sum drawn;
  for (const Holder& holder : holders) {
    model.at_most("received", holder.received, holder.held);
    model.at_most("handed", holder.handed, holder.held);
    drawn += holder.held - holder.received;
  }
  model.at_most("capacity", drawn, capacity);
}

std::vector<int> CampaignModel::tasks() const {
  std::vector<int> tasks(campaigns_.size());
  std::ranges::transform(campaigns_, tasks.begin(), &Campaign::task);
  return tasks;
}

linear::Model CampaignModel::around(const std::vector<double>& values, const std::vector<bool>& freed) const {
  linear::Model kept = model;
  const auto keep = [&](const Sum& binary) {
    linear::Column& column = kept.columns[binary.terms.front().first];
    column.lower = column.upper = binary.at(values);
  };
  const auto is_kept = [&](int id) { return id < std::ssize(freed) && !freed[id]; };
  for (int id = 0; id < std::ssize(campaigns_); ++id) {
    for (const Way& way : campaigns_[id].ways) {
      if (is_kept(id)) keep(way.taken);
    }
  }
  for (const Filling& filling : fillings_) {
    for (const auto& [tank, taken] : filling.tanks) {
      if (is_kept(filling.id)) keep(taken);
    }
  }
  for (const auto& [pair, before] : order_) {
    if (is_kept(pair.first) && is_kept(pair.second)) keep(before);
  }
  for (const auto& [pair, any] : sides_) {
    if (is_kept(pair.first) && is_kept(pair.second)) keep(any);
  }
  return kept;
}

Plan CampaignModel::sketch(const std::vector<double>& values) const {
  Plan plan;
  for (const Campaign& campaign : campaigns_) {
    for (const Way& way : campaign.ways) {
      if (way.taken.at(values) < 0.5) continue;
      plan.runs.push_back({way.mode, campaign.start.at(values), campaign.end.at(values), way.amount.at(values)});
    }
  }
  std::vector<Hold> holds;
  for (const Filling& filling : fillings_) {
    for (const auto& [tank, taken] : filling.tanks) {
      if (taken.at(values) < 0.5) continue;
      holds.push_back({tank, filling.material, filling.start.at(values), filling.end.at(values)});
    }
  }
  std::ranges::stable_sort(holds, {}, &Hold::start);
  for (const Hold& hold : holds) add_hold(plan.holds, hold);
  for (const Sum& time : shipped_) plan.shipped.push_back(time.at(values));
  return plan;
}

}  // namespace batchwright::network::events
