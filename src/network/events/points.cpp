// The runs of the model of a frame, and the plan that a solution stands for.

#include "network/events/points.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/events/stays.hpp"

namespace batchwright::network::events {

PointModel::PointModel(const Layout& layout, Frame frame, std::optional<Leniency> leniency)
    : layout_(layout),
      network_(layout.network),
      frame_(std::move(frame)),
      leniency_(leniency),
      amounts_(network_.modes.size()),
      flows_(network_.modes.size()),
      clocks_(layout.flowing.size()),
      groups_(layout.vessels),
      slots_(layout.vessels),
      jumps_(layout.stocks),
      inflows_(layout.stocks),
      levels_(layout.stocks),
      reached_(layout.stocks),
      gains_(layout.stocks),
      claims_(network_.resources.size()),
      shipped_(network_.orders.size()) {
  sources_ = layout.vessels;
  totals.makespan = model.continuous("makespan", 0, network_.horizon);
  runs_end_ = model.continuous("runs_end", 0, network_.horizon);
  model.at_least("makespan", totals.makespan, runs_end_);

  // These three give every clock its points.
  for (const Span& span : frame_.spans) add_span(span);
  for (int vessel = 0; vessel < layout.vessels; ++vessel) add_changeovers(vessel);
  for (int date = 0; date < std::ssize(layout.dates); ++date) add_date(date);

  order_clocks();
  add_flows();
  limit_runs();
  for (int vessel = 0; vessel < layout.vessels; ++vessel) {
    if (groups_[vessel].empty()) continue;
    keep_apart(vessel);
    keep_open_hours(vessel);
    add_durations(vessel);
    model.at_least("ends", vessel < layout.units ? runs_end_ : totals.makespan, add_readiness(vessel));
  }
  for (int stock = 0; stock < layout.stocks; ++stock) add_ledger(stock);
  for (int resource = 0; resource < std::ssize(claims_); ++resource) add_meter(resource);
  for (int material = 0; material < layout.materials; ++material) add_final_level(material);
}

Sum PointModel::time_at(int clock, int point) {
  const auto [entry, added] = clocks_[clock].try_emplace(point);
  if (added) entry->second = model.continuous("time", frame_.ranges[point].from, frame_.ranges[point].to);
  return entry->second;
}

Sum PointModel::time_on(int vessel, int point) {
  if (point != frame_.close()) return time_at(layout_.vessel_clock[vessel], point);
  const auto [entry, added] = closes_.try_emplace(vessel);
  if (added) entry->second = model.continuous("close", 0, network_.horizon);
  return entry->second;
}

void PointModel::add_jump(int stock, int point, const Jumps::key_type& source, const Jump& jump) {
  const int clock = layout_.stock_clock[stock];
  if (clock == kNone) return;
  time_at(clock, point);
  const auto [entry, added] = jumps_[stock][point].try_emplace(source, jump);
  if (added) return;
  entry->second.offset += jump.offset;
  entry->second.taken += jump.taken;
  entry->second.amount += jump.amount;
  entry->second.most = std::max(entry->second.most, jump.most);
}

void PointModel::add_span(const Span& span) {
  const Sum taken = taken_.emplace_back(span.fixed ? Sum(1) : model.binary("taken"));
  sizes_.emplace_back();
  time_on(span.vessel, span.first);
  time_on(span.vessel, span.last);
  const Mode* mode = layout_.mode(span.vessel, span.state);
  const bool batch = mode != nullptr && !mode->continuous;
  Group& group = groups_[span.vessel][{span.first, span.last, batch}];
  group.taken += taken;
  if (mode == nullptr) return;
  if (batch) add_batch(span, *mode, taken);
  const Sum time = taken * mode->time + sizes_.back() * mode->time_per_amount;
  group.time += time;
  add_needs(span, *mode, taken, time);
  totals.add_runs(network_, *mode, taken, sizes_.back());
}

void PointModel::add_batch(const Span& span, const Mode& mode, const Sum& taken) {
  const Task& task = network_.tasks[mode.task];
  // What a batch holds of a metered resource is priced at its largest size, so the plan's own must not grow.
  const bool metered = std::ranges::any_of(
      task.needs, [&](const Need& need) { return need.per_amount > 0 && layout_.metered[need.resource]; });
  const bool frozen = span.fixed && frame_.is_frozen(span.first) && frame_.is_frozen(span.last);
  const double most = (metered || frozen) && span.size ? std::clamp(*span.size, mode.least, mode.most) : mode.most;
  Sum& size = sizes_.back();
  size = frozen || mode.least == most ? taken * most : model.continuous("size", span.fixed ? mode.least : 0, most);
  model.at_most("largest", size, taken * most);
  model.at_least("smallest", size, taken * mode.least);
  amounts_[network_.units[mode.unit].modes[mode.state - 1]] += size;

  const Sum start = time_on(span.vessel, span.first);
  for (const Share& share : task.uses) {
    add_jump(share.material, span.first, {false, span.vessel, span.first},
             {start, 0, taken, size * share.share, most * share.share});
  }
  for (std::size_t output = 0; output < task.makes.size(); ++output) {
    const Share& share = task.makes[output];
    const Sum offset = share.after ? taken * *share.after : taken * mode.time + size * mode.time_per_amount;
    add_jump(share.material, span.arrivals[output], {true, span.vessel, span.first},
             {start, offset, taken, size * share.share, most * share.share});
    if (share.after) model.at_most("arrives", start + offset, network_.horizon);
  }
}

void PointModel::add_needs(const Span& span, const Mode& mode, const Sum& taken, const Sum& time) {
  const Sum start = time_on(span.vessel, span.first);
  for (const Need& need : network_.tasks[mode.task].needs) {
    const Sum held =
        mode.continuous ? taken * steady_need(mode, need) : taken * need.fixed + sizes_.back() * need.per_amount;
    if (held.is(0)) continue;
    const int stock = layout_.stock_of(need);
    add_jump(stock, span.first, {false, span.vessel, span.first}, {start, 0, taken, held});
    if (mode.continuous) {
      add_jump(stock, span.last, {true, span.vessel, span.last}, {time_on(span.vessel, span.last), 0, taken, held});
    } else {
      add_jump(stock, span.last, {true, span.vessel, span.first}, {start, time, taken, held});
    }
    // Holders that are spans count down, and those that are cleanings or dates count up.
    const int holder = span.size ? -static_cast<int>(network_.modes.size() + taken_.size())
                                 : -network_.units[mode.unit].modes[mode.state - 1];
    claims_[need.resource].push_back({holder, span.first, span.last, taken, most_of(model, held)});
  }
}

void PointModel::add_flows() {
  std::vector<std::map<int, Sum>> running(network_.modes.size());
  for (std::size_t index = 0; index < frame_.spans.size(); ++index) {
    const Span& span = frame_.spans[index];
    const Mode* mode = layout_.mode(span.vessel, span.state);
    if (mode == nullptr || !mode->continuous) continue;
    const std::map<int, Sum>& clock = clocks_[layout_.vessel_clock[span.vessel]];
    for (auto end = clock.upper_bound(span.first); end != clock.upper_bound(span.last); ++end) {
      running[network_.units[span.vessel].modes[span.state - 1]][end->first] += taken_[index];
    }
  }
  for (int unit = 0; unit < layout_.units; ++unit) {
    const std::map<int, Sum>& clock = clocks_[layout_.vessel_clock[unit]];
    const auto length_until = [&](int point) { return clock.at(point) - std::prev(clock.find(point))->second; };
    std::map<int, Sum> busy;
    for (const int index : network_.units[unit].modes) {
      const Mode& mode = network_.modes[index];
      const Task& task = network_.tasks[mode.task];
      for (const auto& [point, runs] : running[index]) {
        const Sum length = length_until(point);
        const double longest = std::max(0.0, most_of(model, length));
        const Sum flow = flows_[index][point] = model.continuous("flow", 0, mode.most * longest);
        model.at_most("running", flow, runs * (mode.most * longest));
        if (mode.least > 0) model.at_least("slowest", flow, (length - (1 - runs) * longest) * mode.least);
        busy[point] += flow * (1 / mode.most);
        amounts_[index] += flow;
        for (const Share& share : task.uses) inflows_[share.material][point] -= flow * share.share;
        for (const Share& share : task.makes) inflows_[share.material][point] += flow * share.share;
      }
      if (mode.continuous) totals.add_runs(network_, mode, 0, amounts_[index]);
      for (const Share& share : task.uses) gains_[share.material] -= amounts_[index] * share.share;
      for (const Share& share : task.makes) gains_[share.material] += amounts_[index] * share.share;
    }
    for (const auto& [point, time] : busy) model.at_most("fastest", time, length_until(point));
  }
}

void PointModel::limit_runs() {
  std::vector<Sum> runs(network_.tasks.size());
  for (std::size_t index = 0; index < frame_.spans.size(); ++index) {
    const Mode* mode = layout_.mode(frame_.spans[index].vessel, frame_.spans[index].state);
    if (mode != nullptr) runs[mode->task] += taken_[index];
  }
  for (std::size_t task = 0; task < runs.size(); ++task) {
    if (network_.tasks[task].max_runs) model.at_most("most_runs", runs[task], *network_.tasks[task].max_runs);
  }
}

void PointModel::order_clocks() {
  for (const std::map<int, Sum>& clock : clocks_) {
    const Sum* before = nullptr;
    for (const auto& [point, time] : clock) {
      if (before != nullptr) model.at_least("in_order", time, *before);
      before = &time;
    }
  }
}

Run PointModel::campaign(const Span& span, const std::vector<double>& values) const {
  const int index = network_.units[span.vessel].modes[span.state - 1];
  const Mode& mode = network_.modes[index];
  const std::map<int, Sum>& clock = clocks_[layout_.vessel_clock[span.vessel]];
  const double start = clock.at(span.first).at(values);
  Run run{index, start, start};
  for (auto point = clock.upper_bound(span.first); point != clock.upper_bound(span.last); ++point) {
    const double end = point->second.at(values);
    if (end <= run.end + 1e-9) continue;
    const double rate = std::clamp(flows_[index].at(point->first).at(values) / (end - run.end), mode.least, mode.most);
    run.rates.push_back({run.end, end, rate});
    run.amount += rate * (end - run.end);
    run.end = end;
  }
  if (run.rates.empty()) run.rates.push_back({start, start, mode.least});
  return run;
}

bool PointModel::holds_stock(const Span& span, const std::vector<double>& values) const {
  const int material = layout_.tank(span.vessel).materials[span.state - 1];
  const auto any = [&](const std::map<int, Sum>& levels, int from, int to) {
    return std::any_of(levels.lower_bound(from), levels.upper_bound(to),
                       [&](const auto& level) { return level.second.at(values) > kTrace; });
  };
  return any(levels_[material], span.first, span.last - 1) || any(reached_[material], span.first + 1, span.last);
}

Plan PointModel::plan(const std::vector<double>& values) const {
  // Stays of no length are in the order of the list.
  std::vector<int> order(frame_.spans.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int index) { return frame_.spans[index].first; });
  Plan plan;
  for (const int index : order) {
    const Span& span = frame_.spans[index];
    if (taken_[index].at(values) < 0.5) continue;
    const std::map<int, Sum>& clock = clocks_[layout_.vessel_clock[span.vessel]];
    const double start = clock.at(span.first).at(values);
    const Mode* mode = layout_.mode(span.vessel, span.state);
    if (mode == nullptr) {
      const Tank& tank = layout_.tank(span.vessel);
      if (!tank.has_changeovers() && !holds_stock(span, values)) continue;
      const double end = (span.last == frame_.close() ? closes_.at(span.vessel) : clock.at(span.last)).at(values);
      plan.holds.push_back({span.vessel - layout_.units, tank.materials[span.state - 1], start, std::max(start, end)});
      continue;
    }
    const double size = std::clamp(sizes_[index].at(values), mode->least, mode->most);
    Run run = mode->continuous
                  ? campaign(span, values)
                  : Run{network_.units[span.vessel].modes[span.state - 1], start, start + mode->duration(size), size};
    const bool may_serve =
        network_.units[span.vessel].has_changeovers() || std::min(mode->cost.per_run, mode->impact.per_run) < 0;
    if (run.amount >= kTrace || may_serve) plan.runs.push_back(std::move(run));
  }
  for (const Wash& wash : washes_) {
    if (wash.taken.at(values) > 0.5) plan.changeovers.emplace_back(wash.changeover).start = wash.start.at(values);
  }
  for (const Sum& time : shipped_) plan.shipped.push_back(time.at(values));
  tidy(layout_, plan);
  return plan;
}

}  // namespace batchwright::network::events
