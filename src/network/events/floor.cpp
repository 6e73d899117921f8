#include "network/events/floor.hpp"

#include <algorithm>
#include <cmath>

#include "network/events/stays.hpp"

namespace batchwright::network::events {
namespace {

constexpr double kSlack = 1e-9;

/// The end of the stretch that holds the time; less than the time if none does.
double open_until(const std::vector<Interval>& stretches, double time) {
  const auto after = std::ranges::upper_bound(stretches, time + kSlack, {}, &Interval::from);
  return after == stretches.begin() ? -kInfinity : std::prev(after)->to;
}

void list_openings(const std::vector<Interval>& stretches, double from, std::vector<double>& times) {
  for (const Interval& stretch : stretches) {
    if (stretch.from > from) times.push_back(stretch.from);
  }
}

}  // namespace

Floor::Floor(const Layout& layout) : layout_(layout), network_(layout.network), runs_(network_.tasks.size()) {
  for (const double level : layout.opening) levels_.emplace_back(level);
  for (int vessel = 0; vessel < layout.vessels; ++vessel) uses_.push_back({network_.vessel(vessel).first_state});
  for (const Order& order : network_.orders)
    plan_.shipped.push_back(order.lateness_price ? network_.horizon : order.due);
  for (const Date& date : layout.dates) {
    if (date.order != kNone) continue;
    if (date.stock < layout.materials) {
      Placing tanks;
      if (room_for(date.stock, date.at, date.amount, tanks) > 0) add_holds(tanks);
    }
    levels_[date.stock].jump(date.at, date.amount);
  }
}

const Method& Floor::method_of(const Changeover& changeover) const {
  return network_.vessel(changeover.vessel).between(changeover.from, changeover.to).methods[changeover.method];
}

/// Returns when the vessel can be ready for the state, by the method that ends soonest.
double Floor::change_over(int vessel, int state, double from, std::optional<Changeover>& changeover) const {
  const Vessel& about = network_.vessel(vessel);
  const Succession& succession = about.between(uses_[vessel].state, state);
  double ready = kInfinity;
  if (succession.free()) return from;
  for (int index = 0; !succession.forbidden && index < std::ssize(succession.methods); ++index) {
    const Method& method = succession.methods[index];
    std::vector<double> starts{from};
    list_openings(about.open, from, starts);
    for (const Need& need : method.needs) levels_[layout_.stock_of(need)].list_turns(from, 0, starts);
    for (const double start : starts) {
      const double end = start + method.time;
      if (end >= ready || end > open_until(about.open, start) + kSlack) continue;
      if (std::ranges::any_of(method.needs, [&](const Need& need) {
            return levels_[layout_.stock_of(need)].lowest(start, end) < need.fixed - kSlack;
          })) {
        continue;
      }
      ready = end;
      changeover = Changeover{vessel, uses_[vessel].state, state, index, start};
    }
  }
  return ready;
}

/// The time from which the tank's material can do without it.
double Floor::release_of(int tank, const Placing& placing) const {
  const int last = uses_[layout_.units + tank].last;
  if (last == kNone) return 0;
  const Hold& hold = plan_.holds[last];
  std::vector<double> times{hold.start};
  levels_[hold.material].list_turns(hold.start, 0, times);
  const auto spared = [&](double time) {
    double room = 0;
    for (const int other : network_.materials[hold.material].tanks) {
      const int held = uses_[layout_.units + other].last;
      const bool leaves = other == tank || std::ranges::any_of(placing.holds, [&](const auto& taken) {
                            return taken.first.tank == other;
                          });
      if (leaves || held == kNone || plan_.holds[held].material != hold.material) continue;
      if (plan_.holds[held].start <= time) room += network_.tanks[other].capacity;
    }
    return levels_[hold.material].highest(time, kInfinity) <= room + kTrace;
  };
  const auto first = std::ranges::partition_point(times, [&](double time) { return !spared(time); });
  return first == times.end() ? kInfinity : *first;
}

/// How much more of the material fits from `at` on. Tanks are added to the placing until `wanted` does.
double Floor::room_for(int index, double at, double wanted, Placing& placing) const {
  const Material& material = network_.materials[index];
  if (material.unlimited || !layout_.limited(index)) return kInfinity;
  double room = (material.in_tanks ? 0 : material.capacity) - levels_[index].highest(at, kInfinity);
  std::vector<int> others;
  for (const int tank : material.tanks) {
    const int last = uses_[layout_.units + tank].last;
    const bool held = last != kNone && plan_.holds[last].material == index;
    const std::vector<Interval>& usable = network_.tanks[tank].usable;
    if (held && plan_.holds[last].start <= at + kSlack && open_until(usable, plan_.holds[last].start) > at) {
      room += network_.tanks[tank].capacity;
    } else if (!held || open_until(usable, plan_.holds[last].start) <= at) {
      others.push_back(tank);
    }
  }
  for (const int tank : others) {
    if (room >= wanted - kTrace) break;
    if (std::ranges::any_of(placing.holds, [&](const auto& taken) { return taken.first.tank == tank; })) continue;
    const Tank& about = network_.tanks[tank];
    const double release = release_of(tank, placing);
    const auto state = static_cast<int>(std::ranges::find(about.materials, index) - about.materials.begin()) + 1;
    std::optional<Changeover> changeover;
    if (release > at + kSlack || open_until(about.usable, at) <= at) continue;
    if (change_over(layout_.units + tank, state, release, changeover) > at + kSlack) continue;
    // The end is for now that of the hold before.
    placing.holds.emplace_back(Hold{tank, index, at, release}, changeover);
    room += about.capacity;
  }
  return room;
}

std::vector<double> Floor::starts_to_try(const Mode& mode, double from, double least, double most) const {
  const Task& task = network_.tasks[mode.task];
  std::vector<double> starts{from};
  list_openings(network_.units[mode.unit].open, from, starts);
  for (const Share& share : task.uses) levels_[share.material].list_turns(from, 0, starts);
  for (const Need& need : task.needs) levels_[layout_.stock_of(need)].list_turns(from, 0, starts);
  for (const Share& share : task.makes) {
    if (!layout_.limited(share.material)) continue;
    for (const double size : {least, most}) {
      const double lead = mode.continuous ? 0 : share.after.value_or(mode.duration(size));
      levels_[share.material].list_turns(from, lead, starts);
      for (const int tank : network_.materials[share.material].tanks) {
        const Tank& about = network_.tanks[tank];
        const auto state =
            static_cast<int>(std::ranges::find(about.materials, share.material) - about.materials.begin()) + 1;
        std::optional<Changeover> unused;
        const double release = release_of(tank, {});
        if (std::isfinite(release)) starts.push_back(change_over(layout_.units + tank, state, release, unused) - lead);
        for (const Interval& stretch : about.usable) starts.push_back(stretch.from - lead);
      }
    }
  }
  std::erase_if(starts, [&](double start) { return start < from || start >= network_.horizon; });
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return starts;
}

/// Makes the run as large as fits at its start. A campaign counts on no more than is in stock by then.
bool Floor::fit(Placing& placing, double least, double most) const {
  Run& run = placing.run;
  const Mode& mode = network_.modes[run.mode];
  const Task& task = network_.tasks[mode.task];
  const Unit& unit = network_.units[mode.unit];
  const double last_cleaning = unit.between(mode.state, Vessel::kIdle).least_time();
  const double closes =
      std::min(open_until(unit.open, run.start), network_.horizon - (std::isfinite(last_cleaning) ? last_cleaning : 0));
  const double hours = closes - run.start;
  if (hours <= 0 || hours < mode.time - kSlack) return false;
  double amount = most;
  double rate = mode.most;
  for (const Share& share : task.uses) {
    if (network_.materials[share.material].unlimited) continue;
    amount = std::min(amount, levels_[share.material].lowest(run.start, kInfinity) / share.share);
  }
  if (mode.continuous) amount = std::min(amount, hours * rate);
  if (mode.time_per_amount > 0) amount = std::min(amount, (hours - mode.time) / mode.time_per_amount);
  if (amount < least - kTrace) return false;
  const auto length = [&] { return mode.continuous ? std::max(mode.time, amount / rate) : mode.duration(amount); };
  // A smaller batch ends sooner, where there may be less room, so this goes round until the amount stands.
  for (double tried = kInfinity; amount < tried - kTrace;) {
    tried = amount;
    placing.holds.clear();
    for (const Share& share : task.makes) {
      const double arrives = run.start + (mode.continuous ? 0 : share.after.value_or(length()));
      if (arrives > network_.horizon + kSlack) return false;
      amount = std::min(amount, room_for(share.material, arrives, tried * share.share, placing) / share.share);
    }
    for (const Need& need : task.needs) {
      const double spare = levels_[layout_.stock_of(need)].lowest(run.start, run.start + length()) - need.fixed;
      if (spare < -kSlack) return false;
      if (need.per_amount == 0) continue;
      double& limited = mode.continuous ? rate : amount;
      limited = std::min(limited, spare / need.per_amount);
    }
    if (mode.continuous) amount = std::min(amount, hours * rate);
    if (amount < least - kTrace || amount <= kTrace) return false;
  }
  run.amount = amount;
  run.end = run.start + length();
  if (!mode.continuous) return true;
  run.rates = {{run.start, run.end, amount / length()}};
  return run.rates.front().rate >= mode.least - kSlack && std::ranges::all_of(task.needs, [&](const Need& need) {
           return levels_[layout_.stock_of(need)].lowest(run.start, run.end) >=
                  need.fixed + need.per_amount * run.rates.front().rate - kTrace;
         });
}

std::optional<Floor::Placing> Floor::place(int index, double least, double most) const {
  const Mode& mode = network_.modes[index];
  const Task& task = network_.tasks[mode.task];
  const Use& use = uses_[mode.unit];
  const bool repeats = mode.continuous && use.last != kNone && use.state == mode.state;
  const bool spent = task.max_runs && runs_[mode.task] >= *task.max_runs;
  if (spent && !repeats) return std::nullopt;
  Placing placing;
  const double ready = spent ? use.free_from : change_over(mode.unit, mode.state, use.free_from, placing.changeover);
  if (!std::isfinite(ready)) return std::nullopt;
  const std::vector<Interval>& open = network_.units[mode.unit].open;
  for (const double start : starts_to_try(mode, ready, least, most)) {
    placing.run = {index, start};
    const bool may_idle = mode.least == 0 && task.needs.empty();
    placing.goes_on = repeats && (may_idle || start <= use.free_from + kSlack) &&
                      open_until(open, plan_.runs[use.last].start) > start;
    if (spent && !placing.goes_on) break;
    if (fit(placing, least, most)) return placing;
  }
  return std::nullopt;
}

void Floor::hold_resource(int stock, double from, double to, double amount) {
  levels_[stock].jump(from, -amount);
  levels_[stock].jump(to, amount);
}

void Floor::add_changeover(const std::optional<Changeover>& changeover) {
  if (!changeover) return;
  plan_.changeovers.push_back(*changeover);
  const Method& method = method_of(*changeover);
  for (const Need& need : method.needs) {
    hold_resource(layout_.stock_of(need), changeover->start, changeover->start + method.time, need.fixed);
  }
}

void Floor::add_holds(const Placing& placing) {
  for (const auto& [hold, changeover] : placing.holds) {
    const std::vector<int>& takes = network_.tanks[hold.tank].materials;
    Use& use = uses_[layout_.units + hold.tank];
    if (use.last != kNone) plan_.holds[use.last].end = hold.end;
    add_changeover(changeover);
    use = {static_cast<int>(std::ranges::find(takes, hold.material) - takes.begin()) + 1, 0,
           static_cast<int>(plan_.holds.size())};
    plan_.holds.push_back(hold);
  }
}

void Floor::add(const Placing& placing) {
  const Run& run = placing.run;
  const Mode& mode = network_.modes[run.mode];
  const Task& task = network_.tasks[mode.task];
  add_holds(placing);
  for (const Share& share : task.uses) {
    levels_[share.material].flow(run.start, mode.continuous ? run.end : run.start, -share.share * run.amount);
  }
  for (const Share& share : task.makes) {
    const double arrives = share.after ? run.start + *share.after : run.end;
    levels_[share.material].flow(mode.continuous ? run.start : arrives, arrives, share.share * run.amount);
  }
  for (const Need& need : task.needs) {
    const double measure = mode.continuous ? run.rates.front().rate : run.amount;
    hold_resource(layout_.stock_of(need), run.start, run.end, need.fixed + need.per_amount * measure);
  }
  Use& use = uses_[mode.unit];
  if (placing.goes_on) {
    Run& campaign = plan_.runs[use.last];
    if (run.start > campaign.end) campaign.rates.push_back({campaign.end, run.start, 0});
    campaign.rates.push_back(run.rates.front());
    campaign.amount += run.amount;
    use.free_from = campaign.end = run.end;
    return;
  }
  add_changeover(placing.changeover);
  use = {mode.state, run.end, static_cast<int>(plan_.runs.size())};
  plan_.runs.push_back(run);
  ++runs_[mode.task];
}

bool Floor::ship(int index) {
  const Order& order = network_.orders[index];
  Profile& level = levels_[order.material];
  std::vector<double> times{order.due};
  level.list_turns(order.due, 0, times);
  const auto first =
      std::ranges::find_if(times, [&](double time) { return level.lowest(time, kInfinity) >= order.amount - kTrace; });
  if (first == times.end()) return false;
  level.jump(*first, -order.amount);
  plan_.shipped[index] = *first;
  return true;
}

Plan Floor::plan() const {
  Plan plan = plan_;
  Placing released;
  for (int tank = 0; tank < std::ssize(network_.tanks); ++tank) {
    const int last = uses_[layout_.units + tank].last;
    if (last == kNone) continue;
    Hold& hold = plan.holds[last];
    hold.end = release_of(tank, released);
    if (std::isfinite(hold.end)) {
      released.holds.emplace_back(hold, std::nullopt);
      continue;
    }
    std::vector<double> times{hold.start, last_run_end(plan)};
    levels_[hold.material].list_turns(0, 0, times);
    hold.end = std::ranges::max(times);
  }
  return plan;
}

}  // namespace batchwright::network::events
