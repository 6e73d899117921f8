#include <algorithm>
#include <tuple>

#include "network/grid/builder.hpp"

namespace batchwright::network::grid {
namespace {

/// A batch whose time grows with its size is offered in at most so many lengths.
constexpr int kMostLengths = 4;

bool are_twins(const Network& network, const Unit& one, const Unit& other) {
  const auto alike = [&](int left, int right) {
    const auto facts = [](const Mode& mode) {
      return std::tie(mode.task, mode.continuous, mode.least, mode.most, mode.time, mode.time_per_amount, mode.cost,
                      mode.impact);
    };
    return !network.modes[left].continuous && facts(network.modes[left]) == facts(network.modes[right]);
  };
  return one.open == other.open && std::ranges::equal(one.modes, other.modes, alike) && !one.has_changeovers() &&
         !other.has_changeovers();
}

/// A batch that is shorter than its periods leaves stock on the side that has more room for it.
bool should_end_on_point(const Network& network, const Task& task) {
  const auto least_room = [&](const std::vector<Share>& shares) {
    double room = kInfinity;
    for (const Share& share : shares) room = std::min(room, network.materials[share.material].capacity / share.share);
    return room;
  };
  return least_room(task.makes) < least_room(task.uses) &&
         std::ranges::none_of(task.makes, [](const Share& output) { return output.after.has_value(); });
}

}  // namespace

void Builder::find_twins() {
  grid_.twins.resize(network_.units.size());
  for (int unit = 0; unit < std::ssize(network_.units); ++unit) {
    int first = 0;
    while (first < unit && !are_twins(network_, network_.units[first], network_.units[unit])) ++first;
    grid_.twins[first].push_back(unit);
  }
}

std::vector<Builder::SizeRange> Builder::size_ranges(const Mode& mode) const {
  const int longest = std::max(1, clock_.up(mode.duration(mode.most)));
  if (mode.time_per_amount == 0 || mode.least == mode.most) return {{longest, mode.least, mode.most}};
  const int top = std::min(longest, clock_.periods);
  const int shortest = std::max(1, clock_.up(mode.duration(mode.least)));
  const int stride = (top - shortest) / kMostLengths + 1;
  std::vector<SizeRange> ranges;
  if (top < shortest) return ranges;
  for (int length = shortest + (top - shortest) % stride; length <= top; length += stride) {
    const double most = std::clamp((clock_.time(length) - mode.time) / mode.time_per_amount, mode.least, mode.most);
    if (most > 0) ranges.push_back({length, ranges.empty() ? mode.least : ranges.back().most, most});
  }
  return ranges;
}

void Builder::move_batch(const BatchSlot& slot, const SizeRange& range) {
  const Mode& mode = network_.modes[slot.mode];
  const double start = clock_.time(slot.point);
  const double end = clock_.time(slot.point + slot.length);
  const double shortest = mode.duration(range.least);
  const double longest = mode.duration(range.most);
  for (const Share& input : network_.tasks[mode.task].uses) {
    leave(input.material, slot.size * input.share, start, slot.ends_on_point ? end - shortest : start);
  }
  for (const Share& output : network_.tasks[mode.task].makes) {
    const Sum amount = slot.size * output.share;
    if (slot.ends_on_point) {
      arrive(output.material, amount, end, end);
    } else {
      arrive(output.material, amount, start + output.after.value_or(shortest), start + output.after.value_or(longest));
    }
    if (output.after.value_or(0) > shortest) {
      const auto twins = static_cast<double>(grid_.twins[mode.unit].size());
      ledgers_[output.material].unattended.emplace_back(clock_.up(start + *output.after), slot.count * (1 / twins));
    }
  }
}

void Builder::add_batches(int index, const SizeRange& range, const std::string& label) {
  const Mode& mode = network_.modes[index];
  const Task& task = network_.tasks[mode.task];
  const auto twins = static_cast<double>(grid_.twins[mode.unit].size());
  const Series counts = series({"run", label}, mode.unit);
  const Series sizes = series({"size", label}, mode.unit);
  const Series largest = series({"largest", label});
  const Series smallest = series({"smallest", label});
  const bool ends_on_point = !clock_.exact && should_end_on_point(network_, task);
  int reach = range.length;
  for (const Share& output : task.makes) reach = std::max(reach, clock_.up(output.after.value_or(0)));

  for (int point = clock_.up(earliest_.start[index]); point <= clock_.periods - reach; ++point) {
    if (!clock_.fits(network_.units[mode.unit].open, point, range.length)) continue;
    BatchSlot slot{index, point, range.length, ends_on_point, whole(counts, point, Role::choice, twins)};
    slot.size = slot.count * range.most;
    if (range.least < range.most) {
      slot.size = real(sizes, point, Role::quantity, twins * range.most);
      at_most(largest, point, slot.size, slot.count * range.most);
      at_most(smallest, point, slot.count * range.least, slot.size);
    }
    occupy(mode.unit, point, range.length, slot.count);
    if (VesselUse& use = vessels_[mode.unit]; !use.entering.empty()) {
      use.entering[mode.state][point] += slot.count;
      use.leaving[mode.state][point + range.length] += slot.count;
    }
    hold_resources(task.needs, point, range.length, slot.count, slot.size);
    move_batch(slot, range);
    grid_.totals.add_runs(network_, mode, slot.count, slot.size);
    runs_[mode.task] += slot.count;
    grid_.batches.push_back(std::move(slot));
  }
}

/// A campaign begins with `length` periods, and then goes on one period at a time.
Campaigns Builder::add_campaigns(int vessel, int state, const std::vector<Interval>& open, int first, int length) {
  const std::string label = vessel_labels_[vessel] + '.' + std::to_string(state);
  const Series begins = series({"begins", label}, vessel);
  const Series goes_on = series({"goes_on", label}, vessel);
  const Series unbroken = series({"unbroken", label});
  Campaigns campaigns{vessel, state, std::vector<Sum>(clock_.periods), std::vector<Sum>(clock_.periods)};
  std::vector<Sum> may_end(clock_.periods + 1);
  for (int point = first; point < clock_.periods; ++point) {
    if (clock_.fits(open, point, length)) {
      const Sum& begun = campaigns.begins[point] = whole(begins, point, Role::choice);
      for (int period = point; period < point + length; ++period) campaigns.active[period] += begun;
      may_end[point + length] += begun;
    }
    if (may_end[point].is(0) || !clock_.fits(open, point, 1)) continue;
    const Sum further = whole(goes_on, point, Role::choice);
    at_most(unbroken, point, further, may_end[point]);
    campaigns.active[point] += further;
    may_end[point] -= further;
    may_end[point + 1] += further;
  }
  if (VesselUse& use = vessels_[vessel]; !use.entering.empty()) {
    std::ranges::copy(campaigns.begins, use.entering[state].begin());
    use.leaving[state] = std::move(may_end);
  }
  return campaigns;
}

void Builder::add_continuous(int index) {
  const Mode& mode = network_.modes[index];
  const Task& task = network_.tasks[mode.task];
  Campaigns campaigns = add_campaigns(mode.unit, mode.state, network_.units[mode.unit].open,
                                      clock_.up(earliest_.start[index]), std::max(1, clock_.up(mode.time)));
  const std::string label = task_labels_[mode.task] + '.' + vessel_labels_[mode.unit];
  const Series rates = series({"rate", label}, mode.unit);
  const Series fastest = series({"fastest", label});
  const Series slowest = series({"slowest", label});
  campaigns.rate.resize(clock_.periods);
  for (int period = 0; period < clock_.periods; ++period) {
    const Sum& active = campaigns.active[period];
    if (active.is(0)) continue;
    const Sum& rate = campaigns.rate[period] = real(rates, period, Role::quantity, mode.most);
    at_most(fastest, period, rate, active * mode.most);
    at_most(slowest, period, active * mode.least, rate);
    occupy(mode.unit, period, 1, active);
    hold_resources(task.needs, period, 1, active, rate);
    const Sum taken = rate * clock_.step;
    for (const Share& input : task.uses) ledgers_[input.material].flows[period] -= taken * input.share;
    for (const Share& output : task.makes) ledgers_[output.material].flows[period] += taken * output.share;
    grid_.totals.add_runs(network_, mode, campaigns.begins[period], taken);
    runs_[mode.task] += campaigns.begins[period];
  }
  for (const Share& input : task.uses) ledgers_[input.material].falls = true;
  for (const Share& output : task.makes) ledgers_[output.material].rises = true;
  grid_.campaigns.push_back(std::move(campaigns));
}

void Builder::add_runs() {
  find_twins();
  for (int index = 0; index < std::ssize(network_.modes); ++index) {
    const Mode& mode = network_.modes[index];
    if (grid_.twins[mode.unit].empty()) continue;
    if (mode.continuous) {
      add_continuous(index);
      continue;
    }
    const std::string label = task_labels_[mode.task] + '.' + vessel_labels_[mode.unit];
    const std::vector<SizeRange> ranges = size_ranges(mode);
    for (const SizeRange& range : ranges) {
      add_batches(index, range, ranges.size() == 1 ? label : label + ".for_" + std::to_string(range.length));
    }
  }
  for (std::size_t task = 0; task < network_.tasks.size(); ++task) {
    const std::optional<int> most = network_.tasks[task].max_runs;
    if (most) at_most(series({"most_runs", task_labels_[task]}), 0, runs_[task], *most);
  }
}

}  // namespace batchwright::network::grid
