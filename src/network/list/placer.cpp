#include "network/list/placer.hpp"

#include <cmath>

#include "network/reach.hpp"

namespace batchwright::network::list {
namespace {

constexpr double kSlight = Profile::kRoundOff;
constexpr double kNoSize = -1;
/// Putting a batch off may put off the one that was to take its output, so it is tried only so many times.
constexpr int kMostTimings = 6;

/// Of the output, less what the batch itself took of that material.
double net_share(const Task& task, const Share& output) {
  double share = output.share;
  for (const Share& input : task.uses) share -= input.material == output.material ? input.share : 0;
  return share;
}

}  // namespace

Placer::Placer(const Network& network, std::vector<double> amounts, Aim aim, bool weigh_lateness)
    : network_(network),
      amounts_(std::move(amounts)),
      needed_(aim == Aim::fill_horizon ? requirements(network).taken : amounts_),
      filling_(aim == Aim::fill_horizon) {
  double dearest = 0;
  for (const Order& order : network.orders) dearest = std::max(dearest, order.lateness_price.value_or(0));
  for (const Order& order : network.orders) {
    weights_.push_back(weigh_lateness && dearest > 0 ? order.lateness_price.value_or(0) / dearest : 1);
  }
  for (const Material& material : network.materials) {
    Profile& stock = first_stocks_.emplace_back(material.unlimited ? kInfinity : material.initial);
    for (const MaterialDelivery& delivery : material.deliveries) stock.add(delivery.at, delivery.amount);
  }
  for (const Resource& resource : network.resources) {
    Profile& free = first_resources_.emplace_back();
    for (const Resource::Step& step : resource.steps) free.add(step.from, step.capacity - free.last());
  }
}

/// It leaves no more than the task's other batches can take, and no less than they must.
double Placer::size_for(const Item& item, bool eager) const {
  if (item.mode == kNone) {
    const Order& order = network_.orders[item.order];
    return levels_[order.material] >= order.amount - kSlight ? order.amount : kNoSize;
  }
  const Mode& mode = network_.modes[item.mode];
  const Task& task = network_.tasks[mode.task];
  const Remainder& left = remainders_[mode.task];
  double most = std::min(mode.most, left.amount - (left.least - mode.least));
  const double least = std::max(mode.least, left.needed - (left.most - mode.most));
  for (const Share& input : task.uses) most = std::min(most, levels_[input.material] / input.share);
  for (const Need& need : task.needs) {
    if (need.per_amount > 0)
      most = std::min(most, (network_.resources[need.resource].most() - need.fixed) / need.per_amount);
  }
  for (const Share& output : task.makes) {
    const double capacity = network_.materials[output.material].capacity;
    if (eager || std::isinf(capacity) || net_share(task, output) <= 0) continue;
    most = std::min(most, (capacity - levels_[output.material]) / net_share(task, output));
  }
  if (most < least - kSlight || (most < kSlight && left.amount > kSlight)) return kNoSize;
  return std::max(least, least + item.fill * (most - least));
}

void Placer::count_in(const Item& item, double size) {
  turns_.push_back({item, size});
  if (item.mode == kNone) {
    levels_[network_.orders[item.order].material] -= size;
    return;
  }
  const Mode& mode = network_.modes[item.mode];
  Remainder& left = remainders_[mode.task];
  left = {left.amount - size, left.needed - size, left.least - mode.least, left.most - mode.most};
  for (const Share& input : network_.tasks[mode.task].uses) levels_[input.material] -= size * input.share;
  for (const Share& output : network_.tasks[mode.task].makes) levels_[output.material] += size * output.share;
}

void Placer::choose_sizes(const std::vector<Item>& items) {
  turns_.clear();
  levels_.clear();
  for (const Profile& stock : first_stocks_) levels_.push_back(stock.last());
  remainders_.clear();
  for (std::size_t task = 0; task < amounts_.size(); ++task) remainders_.push_back({amounts_[task], needed_[task]});
  for (const Item& item : items) {
    if (item.mode == kNone) continue;
    const Mode& mode = network_.modes[item.mode];
    remainders_[mode.task].least += mode.least;
    remainders_[mode.task].most += mode.most;
  }
  waiting_.assign(items.rbegin(), items.rend());
  const auto place_first = [&](bool eager) {
    for (auto item = waiting_.rbegin(); item != waiting_.rend(); ++item) {
      work_ += 0.2;
      const double size = size_for(*item, eager || item->eager);
      if (size < 0) continue;
      item->eager = item->eager || eager;
      count_in(*item, size);
      waiting_.erase(std::prev(item.base()));
      return true;
    }
    return false;
  };
  while (place_first(false) || place_first(true)) {
  }
}

/// Past the unit's last open stretch any time will do, and counts as a fault.
double Placer::first_fit(const Unit& unit, const std::vector<Need>& needs, double size, double start,
                         double length) const {
  for (double tried = -1; tried < start && start < network_.horizon;) {
    tried = start;
    auto open = std::ranges::lower_bound(unit.open, start + length - kSlight, {}, &Interval::to);
    while (open != unit.open.end() && open->to - open->from < length - kSlight) ++open;
    if (open == unit.open.end()) return std::max(start, network_.horizon - length + 1e3 * kSlight);
    start = std::max(start, open->from);
    for (const Need& need : needs) {
      const double free = resources_[need.resource].first_stretch(start, length, need.fixed + need.per_amount * size);
      start = std::min(free, std::max(start, network_.horizon));
    }
  }
  return start;
}

void Placer::take_resources(const std::vector<Need>& needs, double size, double start, double length) {
  for (const Need& need : needs) {
    resources_[need.resource].add(start, -need.fixed - need.per_amount * size);
    resources_[need.resource].add(start + length, need.fixed + need.per_amount * size);
  }
}

/// By the quickest method, as soon as it can be done.
void Placer::clean(int unit, int to) {
  UnitState& own = units_[unit];
  const Succession& succession = network_.units[unit].between(own.state, to);
  placing_.unplaced += succession.forbidden ? 1 : 0;
  if (!succession.methods.empty()) {
    const auto method = std::ranges::min_element(succession.methods, {}, &Method::time);
    const double start = first_fit(network_.units[unit], method->needs, 0, own.free_from, method->time);
    take_resources(method->needs, 0, start, method->time);
    placing_.plan.changeovers.push_back(
        {unit, own.state, to, static_cast<int>(method - succession.methods.begin()), start});
    own.free_from = start + method->time;
  }
  own.state = to;
}

/// Batches that were left out have changed what there is.
void Placer::fit_to_stock(Turn& turn) const {
  const Task& task = network_.tasks[network_.modes[turn.item.mode].task];
  for (const Share& input : task.uses) turn.size = std::min(turn.size, stocks_[input.material].last() / input.share);
  for (const Share& output : task.makes) {
    const double capacity = network_.materials[output.material].capacity;
    if (turn.item.eager || std::isinf(capacity) || net_share(task, output) <= 0) continue;
    turn.size = std::min(turn.size, (capacity - stocks_[output.material].last()) / net_share(task, output));
  }
}

double Placer::first_start(const Turn& turn) const {
  const Mode& mode = network_.modes[turn.item.mode];
  const Task& task = network_.tasks[mode.task];
  const double length = mode.duration(turn.size);
  double start = std::max(turn.release, units_[mode.unit].free_from);
  const auto wait_for = [&](double time) { start = std::isfinite(time) ? std::max(start, time) : start; };
  for (const Share& input : task.uses)
    wait_for(stocks_[input.material].settles_within(turn.size * input.share, kInfinity));
  for (const Share& output : task.makes) {
    const double most = network_.materials[output.material].capacity - turn.size * net_share(task, output);
    if (std::isfinite(most))
      wait_for(stocks_[output.material].settles_within(-kInfinity, most) - output.after.value_or(length));
  }
  return first_fit(network_.units[mode.unit], task.needs, turn.size, start, length);
}

void Placer::time_batch(Turn& turn) {
  const Mode& mode = network_.modes[turn.item.mode];
  const Task& task = network_.tasks[mode.task];
  if (filling_) fit_to_stock(turn);
  const double length = mode.duration(turn.size);
  if (filling_) {
    const Unit& unit = network_.units[mode.unit];
    const UnitState& own = units_[mode.unit];
    const double soonest =
        std::max(first_start(turn), own.free_from + unit.between(own.state, mode.state).least_time());
    const double last_cleaning =
        unit.between(mode.state, Vessel::kIdle).forbidden ? 0 : unit.between(mode.state, Vessel::kIdle).least_time();
    turn.start = -kInfinity;
    if (turn.size < std::max(mode.least - kSlight, kSlight) ||
        soonest + length + last_cleaning > network_.horizon + kSlight)
      return;
  }
  clean(mode.unit, mode.state);
  const double start = turn.start = first_start(turn);
  take_resources(task.needs, turn.size, start, length);
  for (const Share& input : task.uses) {
    if (!network_.materials[input.material].unlimited) stocks_[input.material].add(start, -turn.size * input.share);
  }
  for (const Share& output : task.makes) {
    stocks_[output.material].add(start + output.after.value_or(length), turn.size * output.share);
    if (output.after.value_or(0) > length) placing_.faults += std::max(0.0, start + *output.after - network_.horizon);
  }
  units_[mode.unit] = {mode.state, start + length, true};
  placing_.plan.runs.push_back({turn.item.mode, start, start + length, turn.size});
  placing_.mean_end += (start + length - network_.horizon) / static_cast<double>(turns_.size() + waiting_.size());
}

void Placer::time_order(const Turn& turn) {
  const Order& order = network_.orders[turn.item.order];
  const double ready = stocks_[order.material].settles_within(order.amount, kInfinity);
  const double at = std::max(order.due, std::isfinite(ready) ? ready : network_.horizon);
  stocks_[order.material].add(at, -order.amount);
  placing_.plan.shipped[turn.item.order] = at;
  placing_.faults += std::max(0.0, at - (order.lateness_price ? network_.horizon : order.due));
  if (order.lateness_price) placing_.lateness += weights_[turn.item.order] * (at - order.due);
}

void Placer::time_turns() {
  Plan plan = std::move(placing_.plan);
  plan.runs.clear();
  plan.changeovers.clear();
  plan.shipped.resize(network_.orders.size());
  const auto missed =
      std::ranges::count_if(waiting_, [&](const Item& item) { return !filling_ || item.mode == kNone; });
  placing_ = {.plan = std::move(plan), .unplaced = static_cast<double>(missed), .mean_end = network_.horizon};
  stocks_ = first_stocks_;
  resources_ = first_resources_;
  units_.clear();
  for (const Unit& unit : network_.units) units_.push_back({unit.first_state});
  for (Turn& turn : turns_) turn.item.mode == kNone ? time_order(turn) : time_batch(turn);
  for (int unit = 0; unit < std::ssize(units_); ++unit) {
    if (units_[unit].used) clean(unit, Vessel::kIdle);
    placing_.end = std::max(placing_.end, units_[unit].free_from);
  }
  placing_.faults += std::max(0.0, placing_.end - network_.horizon);
  for (std::size_t index = 0; filling_ && index < stocks_.size(); ++index) {
    const Material& material = network_.materials[index];
    const double left = stocks_[index].last();
    if (material.unlimited) continue;
    placing_.unplaced +=
        std::max({0.0, material.least_final - left, left - material.most_final}) / std::max(1.0, material.least_final);
  }
  work_ += static_cast<double>(turns_.size());
}

/// A batch whose output overflows is released so that it arrives when the stock next falls. Returns for how long stores
/// overflow, a last overflow counting as the whole horizon.
double Placer::put_off_overflows() {
  double overflowing = 0;
  for (int material = 0; material < std::ssize(stocks_); ++material) {
    const double most = network_.materials[material].capacity + kSlight;
    const std::vector<Profile::Step>& steps = stocks_[material].steps();
    for (std::size_t step = 0; step < steps.size() && std::isfinite(most); ++step) {
      if (steps[step].level <= most) continue;
      auto falls = step + 1;
      while (falls < steps.size() && steps[falls].level >= steps[falls - 1].level - kSlight) ++falls;
      if (falls == steps.size()) return overflowing + network_.horizon;
      overflowing += steps[step + 1].from - steps[step].from;
      const auto arrives = [&](const Turn& turn) {
        if (turn.item.mode == kNone) return false;
        const Mode& mode = network_.modes[turn.item.mode];
        return std::ranges::any_of(network_.tasks[mode.task].makes, [&](const Share& output) {
          const double time = turn.start + output.after.value_or(mode.duration(turn.size));
          return output.material == material && std::abs(time - steps[step].from) <= kSlight;
        });
      };
      const auto turn = std::find_if(turns_.rbegin(), turns_.rend(), arrives);
      if (turn != turns_.rend())
        turn->release = std::max(turn->release, turn->start + steps[falls].from - steps[step].from);
      work_ += 0.05 * static_cast<double>(turns_.size());
    }
  }
  return overflowing;
}

const Placing& Placer::place(const std::vector<Item>& items) {
  choose_sizes(items);
  double overflowing = 0;
  for (int timing = 0; timing < kMostTimings; ++timing) {
    time_turns();
    overflowing = put_off_overflows();
    if (overflowing == 0 || overflowing >= network_.horizon) break;
  }
  placing_.faults += overflowing;
  return placing_;
}

}  // namespace batchwright::network::list
