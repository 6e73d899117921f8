// The stocks of the model of a frame: dates, levels, room in tanks, and resources that go by a rate.

#include <algorithm>
#include <cmath>

#include "network/events/points.hpp"

namespace batchwright::network::events {
namespace {

constexpr double kUrgency = 10;

/// No more of the material than this is ever in stock.
double most_stock(const Layout& layout, const Frame& frame, int material) {
  const Network& network = layout.network;
  double most = layout.opening[material];
  for (const Date& date : layout.dates) most += date.stock == material ? std::max(0.0, date.amount) : 0;
  for (const Mode& mode : network.modes) {
    double runs = frame.close();
    if (mode.duration(mode.least) > 0) runs = std::min(runs, network.horizon / mode.duration(mode.least));
    for (const Share& share : network.tasks[mode.task].makes) {
      if (share.material == material) most += share.share * mode.most * (mode.continuous ? network.horizon : runs);
    }
  }
  return most;
}

}  // namespace

Sum PointModel::shortfall(double amount, double weight) {
  if (!leniency_ || amount <= 0) return 0;
  Sum missing = model.continuous("shortfall", 0, amount);
  fault += missing * (weight / amount);
  return missing;
}

void PointModel::add_date(int index) {
  const Date& date = layout_.dates[index];
  const std::vector<int>& points = frame_.date_points[index];
  const bool gives = date.amount > 0;
  const double whole = std::abs(date.amount);
  Sum time = date.at;
  if (date.movable) {
    time = model.continuous("shipped", date.at, network_.horizon);
    totals.add_lateness(network_.orders[date.order], time - date.at);
  }
  if (date.order != kNone) shipped_[date.order] = time;
  const bool urgent = leniency_ && date.at <= leniency_->urgent_until;
  const Sum moved = whole - (date.stock < layout_.materials ? shortfall(whole, urgent ? kUrgency : 1) : Sum());
  gains_[date.stock] += moved * (gives ? 1 : -1);

  const int source = new_source();
  Sum placed;
  Sum total;
  for (const int point : points) {
    const Sum taken = points.size() == 1 ? Sum(1) : model.binary("dated");
    Sum amount = points.size() == 1 ? moved : taken * whole;
    if (points.size() > 1 && !moved.terms.empty()) {
      amount = model.continuous("part", 0, whole);
      model.at_most("part", amount, taken * whole);
    }
    placed += taken;
    total += amount;
    add_jump(date.stock, point, {gives, source, 0}, {time, 0, taken, amount, whole});
    if (date.stock >= layout_.materials) {
      claims_[date.stock - layout_.materials].push_back({source, point, frame_.close(), taken, -date.amount});
    }
  }
  model.equal("one_point", placed, 1);
  if (!moved.terms.empty()) model.equal("parts", total, moved);
}

void PointModel::add_ledger(int stock) {
  const int clock = layout_.stock_clock[stock];
  if (clock == kNone) return;
  const bool in_tanks = stock < layout_.materials && network_.materials[stock].in_tanks;
  const double capacity = stock < layout_.materials ? network_.materials[stock].capacity : kInfinity;
  std::map<int, Sum> rooms = in_tanks ? add_rooms(stock) : std::map<int, Sum>{};
  Sum level = layout_.opening[stock];
  Sum room;
  Sum emptied;
  for (const auto& [point, time] : clocks_[clock]) {
    const auto inflow = inflows_[stock].find(point);
    const auto jumps = jumps_[stock].find(point);
    const bool flows = inflow != inflows_[stock].end();
    if (flows) {
      const Sum before = level + inflow->second;
      level = model.continuous("level", 0, capacity);
      model.equal("balance", level, before);
      if (in_tanks) model.at_most("room", level, room);
    }
    reached_[stock][point] = level;
    if (jumps != jumps_[stock].end()) {
      time_jumps(stock, point, jumps->second);
      if (layout_.limited(stock) && !layout_.flowing[clock]) keep_ceiling(stock, point, jumps->second, level, emptied);
      Sum after = level;
      for (const auto& [source, jump] : jumps->second) after += jump.amount * (std::get<0>(source) ? 1 : -1);
      level = model.continuous("level", 0, capacity);
      model.equal("balance", level, after);
    }
    levels_[stock][point] = level;
    if (!in_tanks || point == frame_.close()) continue;
    room = rooms[point];
    model.at_most("room", level, room);
  }
}

/// Keeps the floor. Where a ceiling meets flows or holds, it also puts each jump at exactly its point's time.
void PointModel::time_jumps(int stock, int point, const Jumps& jumps) {
  const int clock = layout_.stock_clock[stock];
  const Sum time = time_at(clock, point);
  const bool exact = layout_.flowing[clock] && layout_.limited(stock);
  for (const auto& [source, jump] : jumps) {
    const bool gives = std::get<0>(source);
    if (gives || exact) not_before(model, "arrived", time, jump.base, jump.offset, 1 - jump.taken);
    if (!gives || exact) not_before(model, "waits", jump.base, time, jump.offset * -1, 1 - jump.taken);
  }
}

/// `emptied` is a time by which all that is taken at earlier points has left, and is moved on to this point. What is
/// given here comes after it, and must fit as it is, unless the point is tight: then it waits for this point's takers
/// too.
void PointModel::keep_ceiling(int stock, int point, const Jumps& jumps, const Sum& before, Sum& emptied) {
  const double capacity = network_.materials[stock].capacity;
  Sum given;
  double most_given = 0;
  double most_taken = 0;
  const Sum earlier = emptied;
  if (!std::get<0>(jumps.begin()->first)) {
    emptied = model.continuous("emptied", 0, network_.horizon);
    model.at_least("in_order", emptied, earlier);
  }
  for (const auto& [source, jump] : jumps) {
    const bool gives = std::get<0>(source);
    (gives ? most_given : most_taken) += jump.most;
    if (gives) given += jump.amount;
    if (!gives) not_before(model, "left", emptied, jump.base, 0, 1 - jump.taken);
  }
  Sum tight = capacity == 0 || frame_.tight.contains({stock, point}) ? 1 : 0;
  if (capacity > 0 && frame_.is_open(point) && most_given > 0 && most_taken > 0) tight = model.binary("tight");
  model.at_most("fits", before + given, capacity + tight * std::min(most_given, most_taken));
  for (const auto& [source, jump] : jumps) {
    if (!std::get<0>(source)) continue;
    if (!tight.is(1)) not_before(model, "finds_room", jump.base, earlier, jump.offset * -1, 1 - jump.taken);
    if (!tight.is(0)) not_before(model, "passes_on", jump.base, emptied, jump.offset * -1, 2 - jump.taken - tight);
  }
}

/// The room that the material's holds give it from each point to the next.
std::map<int, Sum> PointModel::add_rooms(int material) {
  const std::map<int, Sum>& clock = clocks_[layout_.stock_clock[material]];
  const double most = most_stock(layout_, frame_, material);
  std::map<int, Sum> rooms;
  std::map<int, Sum> lasting;
  for (std::size_t index = 0; index < frame_.spans.size(); ++index) {
    const Span& span = frame_.spans[index];
    if (span.vessel < layout_.units || layout_.tank(span.vessel).materials[span.state - 1] != material) continue;
    const double capacity = std::min(most, layout_.tank(span.vessel).capacity);
    for (auto point = clock.find(span.first); point != clock.lower_bound(span.last); ++point) {
      rooms[point->first] += taken_[index] * capacity;
    }
    if (span.last == frame_.close()) lasting[span.vessel] += taken_[index];
  }
  if (jumps_[material].empty()) return rooms;
  const Sum& last_jump = clock.at(jumps_[material].rbegin()->first);
  for (const auto& [vessel, taken] : lasting)
    not_before(model, "outlasts", closes_.at(vessel), last_jump, 0, 1 - taken);
  return rooms;
}

/// Over each interval, what the rates take of the resource fits in what the other holders leave of it.
void PointModel::add_meter(int resource) {
  if (!layout_.metered[resource]) return;
  std::map<int, Sum> drawn;
  for (std::size_t index = 0; index < network_.modes.size(); ++index) {
    const Mode& mode = network_.modes[index];
    for (const Need& need : network_.tasks[mode.task].needs) {
      if (need.resource != resource || mode.least == mode.most || need.per_amount == 0) continue;
      for (const auto& [point, flow] : flows_[index]) drawn[point] += flow * need.per_amount;
    }
  }
  const int stock = layout_.materials + resource;
  const std::map<int, Sum>& clock = clocks_[layout_.stock_clock[stock]];
  for (auto& [point, used] : drawn) {
    const Sum length = clock.at(point) - std::prev(clock.find(point))->second;
    const double longest = std::max(0.0, most_of(model, length));
    std::map<int, std::pair<Sum, double>> holders;
    for (const Claim& claim : claims_[resource]) {
      if (claim.first >= point || claim.last < point) continue;
      holders[claim.holder].first += claim.taken;
      holders[claim.holder].second = claim.most;
    }
    for (const auto& [holder, claim] : holders) {
      const auto& [taken, most] = claim;
      const Sum held = taken.is(1) ? length : model.continuous("held", 0, longest);
      model.at_least("held", held, length - (1 - taken) * longest);
      if (most < 0) model.at_most("held", held, length);
      if (most < 0) model.at_most("held", held, taken * longest);
      used += held * most;
    }
    model.at_most("meter", used, length * layout_.opening[stock]);
  }
}

void PointModel::add_final_level(int index) {
  const Material& material = network_.materials[index];
  if (material.unlimited) return;
  const Sum level = gains_[index] + layout_.opening[index];
  const bool followed = layout_.stock_clock[index] != kNone;
  if (material.least_final > 0 || !followed) {
    model.at_least("demand", level + shortfall(material.least_final, 1), material.least_final);
  }
  const double most = std::min(material.most_final, followed ? kInfinity : material.capacity);
  if (!std::isfinite(most)) return;
  double supplied = material.initial;
  for (const MaterialDelivery& delivery : material.deliveries) supplied += delivery.amount;
  model.at_most("most_left", level - shortfall(supplied - most, 1), most);
}

}  // namespace batchwright::network::events
