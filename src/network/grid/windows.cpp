#include "network/grid/windows.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

namespace batchwright::network::grid {
namespace {

using linear::Outcome;

constexpr double kChoicesInWindow = 100;
constexpr int kNodesInWindow = 60;
/// After a window, the rest of the horizon is seen in at most so many stretches.
constexpr int kStretchesInOutlook = 6;
/// What all the windows of the rolling horizon together may give away.
constexpr double kGapOfRolling = 5e-3;
/// Of the job's time, for the rolling horizon.
constexpr double kShareForRolling = 0.5;
/// In a model of at most so many columns, every size can follow a change in a window.
constexpr std::size_t kColumnsThatAllFollow = 1500;
constexpr double kFirstBreachPrice = 50;
constexpr double kLastBreachPrice = 5e4;
constexpr double kNoBreach = 1e-7;
/// Of the goal's value: what all the runs together pay for being there and for being late. It clears away idle runs,
/// and keeps work from being put off.
constexpr double kNudge = 2e-4;

int window_for(const Formulation& grid) {
  const auto choices = static_cast<double>(std::ranges::count(grid.columns, Role::choice, &ColumnPlace::role));
  const double periods = kChoicesInWindow * grid.clock.periods / std::max(1.0, choices);
  return std::max({4, static_cast<int>(periods), 2 * grid.longest});
}

}  // namespace

Windows::Windows(Job& job, const Formulation& grid, OnSolution offer)
    : job_(job),
      grid_(grid),
      offer_(std::move(offer)),
      model_(grid.model),
      breaches_(grid.breaches),
      goal_(job.goal.minimised(grid.totals)),
      dice_(job.seed * 1000 + job.lane),
      breach_price_(kFirstBreachPrice),
      window_(window_for(grid)) {
  soften_limits();
  double largest = 0;
  for (const auto& [column, factor] : goal_.top.terms) {
    largest = std::max(largest, std::abs(factor) * model_.columns[column].upper);
  }
  const double bound = job.goal.is_ratio() ? 0 : std::abs(job.board.bound());
  scale_ = std::max(std::isfinite(bound) ? bound : 0, largest * std::max(1, grid.clock.periods / window_));
  if (scale_ == 0) scale_ = 1;
}

void Windows::soften_limits() {
  const std::size_t first = model_.rows.size();
  job_.goal.impose_limits(model_, grid_.totals);
  for (std::size_t row = first; row < model_.rows.size(); ++row) {
    // A whole breach is taken to be the row's own size; it may be missed by far more than that.
    constexpr double kTimesOver = 1e3;
    const int column = static_cast<int>(model_.columns.size());
    model_.continuous("", 0, 0);
    model_.rows[row].terms.emplace_back(column, kTimesOver * std::max(1.0, std::abs(model_.rows[row].side)));
    breaches_.push_back({column, 1 / kTimesOver});
  }
}

void Windows::open_breaches(bool open) {
  for (const Breach& breach : breaches_) {
    model_.columns[breach.column].upper = !open ? 0 : breach.column < std::ssize(grid_.columns) ? breach.most : 1;
  }
}

double Windows::breached(const std::vector<double>& values) const {
  double share = 0;
  for (const Breach& breach : breaches_) share += values[breach.column] / breach.most;
  return share;
}

Sum Windows::objective() const {
  Sum sum = goal_.top;
  if (job_.goal.is_ratio() && !values_.empty() && goal_.bottom.at(values_) > kLeastDivisor) {
    sum -= goal_.bottom * (goal_.top.at(values_) / goal_.bottom.at(values_));
  }
  for (const Breach& breach : breaches_) sum.terms.emplace_back(breach.column, breach_price_ * scale_ / breach.most);
  const double periods = std::max(1, grid_.clock.periods);
  const double nudge = kNudge * scale_ * grid_.longest / periods / static_cast<double>(grid_.network.units.size());
  for (const BatchSlot& slot : grid_.batches) sum += slot.count * (nudge * (0.2 + slot.point / periods));
  for (const Campaigns& campaigns : grid_.campaigns) {
    for (const Sum& begins : campaigns.begins) sum += begins * nudge;
  }
  return sum;
}

/// Choices are free in the stretch, and the quantities around it may follow.
std::vector<Fate> Windows::fates_for(const Stretch& stretch) const {
  const int margin = model_.columns.size() <= kColumnsThatAllFollow ? grid_.clock.periods : window_;
  std::vector<Fate> fates(model_.columns.size(), Fate::free);
  for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
    const auto [role, point, vessel] = grid_.columns[column];
    const bool inside = point >= stretch.from && (point < stretch.to || stretch.to >= grid_.clock.periods);
    const bool near = point >= stretch.from - margin && point < stretch.to + margin;
    bool free = true;
    if (role == Role::choice) free = inside && (stretch.vessels.empty() || stretch.vessels[vessel]);
    if (role == Role::quantity) free = near;
    if (role == Role::stock) free = point >= stretch.from - margin;
    if (role == Role::shipment) free = inside || point == grid_.clock.periods || values_[column] > 0.5;
    if (role == Role::breach) free = point >= stretch.from - margin;
    if (!free) fates[column] = Fate::fixed;
  }
  return fates;
}

/// The stretch in full. After it no column need be whole, and each series of rows holds only in sum.
Slice Windows::outlook(const Stretch& stretch) const {
  std::vector<Fate> fates = fates_for(stretch);
  const int last = grid_.clock.periods;
  if (stretch.to >= last) return {model_, fates, values_};
  for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
    const auto [role, point, vessel] = grid_.columns[column];
    // A breach stays apart from any other, since each has its own price.
    if (point >= stretch.to && role != Role::breach) fates[column] = Fate::relaxed;
  }
  const int detailed = stretch.to + grid_.longest;
  const int length = std::max(window_, (last - detailed) / kStretchesInOutlook + 1);
  std::vector<int> groups;
  groups.reserve(grid_.rows.size());
  for (const auto [series, point] : grid_.rows) {
    const bool outlined = series != kNone && point >= detailed;
    groups.push_back(outlined ? series * kStretchesInOutlook + (point - detailed) / length : kNone);
  }
  return {model_, fates, values_, groups};
}

/// Where nothing is demanded, the beginning of a schedule is often a schedule.
void Windows::offer_first_part(int end) {
  std::vector<double> values = values_;
  for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
    if (grid_.columns[column].point >= end) values[column] = 0;
  }
  job_.offer(plan_of(grid_, values));
}

void Windows::roll() {
  const int last = grid_.clock.periods;
  const int stride = window_ / 2;
  const double spare = job_.seconds_left() * (1 - kShareForRolling);
  const Sum sum = objective();
  open_breaches(true);
  values_.assign(model_.columns.size(), 0);
  int back = 0;
  for (int from = 0, count = 1; !job_.over();) {
    const Stretch stretch{std::max(0, from - back), std::min(last, from + window_)};
    const Slice slice = outlook(stretch);
    const double windows = std::max(0, last - stretch.to) / static_cast<double>(stride) + 1;
    Try how{.nodes = kNodesInWindow, .gap = kGapOfRolling * stride / last, .brief = true};
    if (std::isfinite(spare)) how.seconds = std::max(0.01, (job_.seconds_left() - spare) / windows);
    Answer answer = job_.minimise(slice.model(), slice.narrowed(sum), how);
    for (const bool brief : {true, false}) {
      if (!answer.values.empty() || answer.outcome != Outcome::unfinished) break;
      answer =
          job_.minimise(slice.model(), slice.narrowed(sum), {.nodes = 10 * kNodesInWindow, .gap = 0.5, .brief = brief});
    }
    if (answer.values.empty()) {
      // What was kept has led to a dead end, such as a batch with nowhere to go.
      if (stretch.from == 0 || back > 4 * window_ || job_.over()) {
        offer_first_part(from);
        break;
      }
      back += window_;
      continue;
    }
    values_ = slice.widened(answer.values);
    if (stretch.to == last) return take(std::move(values_));
    from += stride;
    back = 0;
    if (std::has_single_bit(static_cast<unsigned>(count++))) offer_first_part(from);
  }
  values_.clear();
}

void Windows::take(std::vector<double> values) {
  values_ = std::move(values);
  const bool whole = breached(values_) < kNoBreach;
  open_breaches(!whole);
  if (whole) offer_(values_);
}

void Windows::complete(const std::vector<Fate>& fates, const std::vector<double>& values) {
  open_breaches(false);
  for (const Sum& under_way : grid_.under_way) model_.columns[under_way.terms.front().first].upper = 1;
  const Slice slice(model_, fates, values);
  const Answer answer =
      job_.minimise(slice.model(), slice.narrowed(objective()), {.nodes = kNodesInWindow, .brief = true});
  if (!answer.values.empty()) {
    take(slice.widened(answer.values));
  } else if (!values_.empty()) {
    open_breaches(breached(values_) >= kNoBreach);
  }
}

void Windows::adopt(const std::vector<double>& values) {
  std::vector<Fate> fates(model_.columns.size(), Fate::free);
  for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
    const Role role = grid_.columns[column].role;
    if (role == Role::choice || role == Role::shipment) fates[column] = Fate::fixed;
  }
  complete(fates, values);
}

void Windows::adopt(const Plan& plan) {
  const Network& network = grid_.network;
  std::multiset<std::pair<int, int>> starts;  // Mode on the first of its twins, and point.
  for (const Run& run : plan.runs) {
    const Mode& mode = network.modes[run.mode];
    const auto stands_for = [&](const std::vector<int>& twins) { return std::ranges::count(twins, mode.unit) > 0; };
    const int first = std::ranges::find_if(grid_.twins, stands_for)->front();
    starts.emplace(network.units[first].modes[mode.state - 1], grid_.clock.down(run.start));
  }
  std::vector<Fate> fates(model_.columns.size(), Fate::free);
  std::vector<double> values(model_.columns.size());
  for (const BatchSlot& slot : grid_.batches) {
    const int column = slot.count.terms.front().first;
    fates[column] = Fate::fixed;
    values[column] = static_cast<double>(starts.count({slot.mode, slot.point}));
  }
  complete(fates, values);
}

/// Makespan alone tells few solutions apart. So the end is moved forward, and the repairs go on with what that leaves
/// undone.
void Windows::aim_for_an_earlier_end() {
  const int end = grid_.clock.up(goal_.top.at(values_));
  const int aim = end - 1 - end / 200;
  if (aim < 1 || grid_.clock.time(aim) < job_.board.bound() - tolerance_at(job_.board.bound())) return;
  const auto allow = [&](double most) {
    for (int period = aim; period < end; ++period)
      model_.columns[grid_.under_way[period].terms.front().first].upper = most;
  };
  allow(0);
  for (int period = end; period < grid_.clock.periods; ++period) {
    model_.columns[grid_.under_way[period].terms.front().first].upper = 0;
  }
  open_breaches(true);
  const Slice slice(model_, fates_for({std::max(0, aim - window_), grid_.clock.periods}), values_);
  const Answer answer =
      job_.minimise(slice.model(), slice.narrowed(objective()), {.nodes = kNodesInWindow, .brief = true});
  if (answer.values.empty()) {
    allow(1);
    open_breaches(false);
  } else {
    take(slice.widened(answer.values));
  }
}

/// Windows sweep the schedule from its start, half over each other. Some take a few vessels for longer.
Windows::Stretch Windows::next_stretch() {
  int last = grid_.clock.periods;
  while (!grid_.under_way.empty() && last > 1 && model_.least(grid_.under_way[last - 1] * -1) == 0) --last;
  int length = std::max(2, static_cast<int>(window_ * stretch_));
  Stretch stretch;
  const int vessels = static_cast<int>(grid_.network.units.size() + grid_.network.tanks.size());
  if (vessels > 2 && draw(3) == 0) {
    stretch.vessels.resize(vessels);
    for (int count = 0; count < (vessels + 1) / 2; ++count) stretch.vessels[draw(vessels)] = true;
    length *= 2;
    stretch.from = std::max(0, draw(last) - length / 2);
  } else {
    stretch.from = sweep_;
    sweep_ = sweep_ + length >= last ? 0 : sweep_ + length / 3 + 1 + draw(length / 3 + 1);
  }
  stretch.from = std::max(0, std::min(stretch.from, last - length));
  stretch.to = stretch.from + length >= last ? grid_.clock.periods : stretch.from + length;
  return stretch;
}

/// About what the nudges come to in one window.
double Windows::least_gain() const { return kNudge * scale_ * window_ / std::max(window_, grid_.clock.periods) / 2; }

/// Returns whether it gained.
bool Windows::repair_stretch(const Stretch& stretch) {
  const Slice slice(model_, fates_for(stretch), values_);
  const Sum sum = objective();
  const double before = sum.at(values_);
  const Answer answer = job_.minimise(slice.model(), slice.narrowed(sum),
                                      {.nodes = kNodesInWindow,
                                       .seconds = std::max(0.2, job_.seconds_left() / 10),
                                       .gap = least_gain() / std::max(scale_, std::abs(before)),
                                       .brief = true,
                                       .start = slice.start()});
  stretch_ = std::clamp(stretch_ * (answer.outcome == Outcome::unfinished ? 0.92 : 1.06), 0.5, 8.0);
  if (answer.values.empty() || answer.value > before - 1e-9 * scale_) return false;
  take(slice.widened(answer.values));
  return answer.value < before - least_gain();
}

void Windows::repair(int patience, const std::function<void()>& between) {
  if (values_.empty()) {
    open_breaches(true);
    std::vector<Fate> fates(model_.columns.size(), Fate::free);
    for (const BatchSlot& slot : grid_.batches) fates[slot.count.terms.front().first] = Fate::fixed;
    const Slice idle(model_, fates, {});
    const Answer answer =
        job_.minimise(idle.model(), idle.narrowed(objective()), {.nodes = kNodesInWindow, .gap = 0.1});
    if (answer.values.empty()) return;
    take(idle.widened(answer.values));
  }
  const int sweep = 3 + 3 * grid_.clock.periods / window_;
  for (int failures = 0; failures < patience * sweep && !job_.over(); ++failures) {
    between();
    if (job_.goal.objective() == "makespan" && breached(values_) < kNoBreach) {
      const double end = goal_.top.at(values_);
      aim_for_an_earlier_end();
      if (breached(values_) < kNoBreach && goal_.top.at(values_) < end - grid_.clock.step / 2) {
        failures = 0;
        continue;
      }
    }
    if (repair_stretch(next_stretch())) failures = 0;
    if (failures == sweep / 2 && breached(values_) >= kNoBreach && breach_price_ < kLastBreachPrice)
      breach_price_ *= 10;
  }
}

}  // namespace batchwright::network::grid
