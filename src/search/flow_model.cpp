#include "search/flow_model.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "problem/extremes.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

constexpr double kMostCleanings = 4e6;
constexpr int kMostWays = 4096;
constexpr double kMostCuts = 8e6;  // Batches times vessels.
/// A forbidden succession takes as long as so many tasks.
constexpr double kForbiddenTasks = 20;

using Time = FlowModel::Time;
using Way = FlowModel::Way;

/// Stands for all times past the end of a calendar, and leaves room to add the rest of a schedule.
constexpr Tick kPastHours = std::numeric_limits<Time>::max() / 4;
/// A batch that may not wait is put off at most so often for closed hours.
constexpr int kMostPutOff = 60;

Time first_fit(const Hours* hours, Time time, Time length) {
  return hours == nullptr
             ? time
             : static_cast<Time>(std::min(hours->earliest_fit(time, length), std::max<Tick>(time, kPastHours)));
}

/// The move in of a batch that arrives at a vessel, and when it is done there.
std::pair<Time, Time> work_in_hours(const Way& way, FlowModel::Head head, Time arrival) {
  const Time cleaning = way.cleaning[head.product];
  const Time start = std::max(arrival - way.before, first_fit(way.hours, head.free, cleaning) + cleaning);
  const Time in = first_fit(way.hours, start, way.before + way.busy - way.pausable) + way.before;
  if (way.pausable == 0) return {in, in + way.busy};
  const Tick done = way.hours->finish(in + way.busy - way.pausable, way.pausable);
  return {in, static_cast<Time>(std::min(done, std::max<Tick>(in + way.busy, kPastHours)))};
}

/// A path that `length` of work is put ahead of, in a schedule that ends at `end`.
Time with_work_ahead(const Hours* hours, Time end, Time path, Time length) {
  const Tick start = hours == nullptr ? -kNever : hours->latest_fit(end - path - length, length);
  return start < 0 ? path + length : static_cast<Time>(end - start);
}

Time with_busy_ahead(const Way& way, Time end, Time path) {
  if (way.hours == nullptr) return path + way.busy;
  if (way.pausable > 0) {
    const Tick idle = way.hours->open_before(end - path) - way.pausable;
    path = idle < 0 ? path + way.pausable : static_cast<Time>(end - way.hours->when_open_for(idle + 1) + 1);
  }
  return with_work_ahead(way.hours, end, path, way.before + way.busy - way.pausable) - way.before;
}

double longest_schedule(const Problem& problem) {
  const double cleaning =
      std::max(kForbiddenTasks * mean_task_time(problem), static_cast<double>(longest_cleaning(problem)));
  Tick latest_start = 0;
  for (const ProblemVessel& vessel : problem.vessels) latest_start = std::max(latest_start, vessel.available_from);
  for (const ProblemBatch& batch : problem.batches) latest_start = std::max(latest_start, batch.release);
  double total = static_cast<double>(latest_start) + cleaning;
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      Tick longest = 0;
      for (const Mode& mode : stage.modes) longest = std::max(longest, mode.time);
      total += product.most * (2 * cleaning + static_cast<double>(stage.prepare + stage.load + longest + stage.unload));
    }
  }
  return total;
}

}  // namespace

std::optional<FlowModel> FlowModel::of(const Problem& problem) {
  const auto listable = [](const ProblemProduct& product) {
    return product.fewest == product.most && !may_revisit(product, false) &&
           std::none_of(product.stages.begin(), product.stages.end(),
                        [](const ProblemStage& stage) { return stage.link == Link::in_line; });
  };
  const auto pinned = [](const ProblemBatch& batch) { return !batch.named.empty(); };
  const double kinds = problem.idle() + 1;
  if (problem.history || problem.units > kMostWays ||
      !std::all_of(problem.products.begin(), problem.products.end(), listable) ||
      std::any_of(problem.batches.begin(), problem.batches.end(), pinned) ||
      kinds * kinds * static_cast<double>(problem.tables.size()) > kMostCleanings ||
      static_cast<double>(problem.batches.size() * problem.vessels.size()) > kMostCuts ||
      longest_schedule(problem) > (problem.hours.empty() ? 4 : 1) * static_cast<double>(kPastHours)) {
    return std::nullopt;
  }
  return FlowModel(problem);
}

FlowModel::FlowModel(const Problem& problem) : problem_(&problem) {
  lay_out_cleanings();
  for (int product = 0; product < problem.idle(); ++product) lay_out_ways(product);
  first_stage_.push_back(static_cast<int>(stages_.size()));
  scratch_.resize(2 * problem.units + route_size_);
  for (const ProblemBatch& batch : problem.batches)
    arrivals_.push_back({batch.product, static_cast<Time>(batch.release)});
  for (int vessel = 0; const ProblemVessel& own : problem.vessels) {
    opening_.push_back({static_cast<Time>(own.available_from), own.last_product});
    closing_.push_back({cleaning_before(vessel++, problem.idle())});
  }
  if (std::all_of(problem.vessels.begin(), problem.vessels.end(),
                  [](const auto& own) { return own.feeds.empty() && own.fed_from.empty(); })) {
    return;
  }
  for (int from = 0; from < vessels(); ++from) {
    for (int to = 0; to < vessels(); ++to) {
      const bool piped =
          to >= problem.units ? problem.vessels[to].takes_from(from) : problem.vessels[from].sends_to(to);
      connected_.push_back(piped ? 1 : 0);
    }
  }
}

void FlowModel::lay_out_cleanings() {
  const Problem& problem = *problem_;
  const auto kinds = static_cast<std::size_t>(problem.idle()) + 1;
  const auto forbidden = static_cast<Tick>(kForbiddenTasks * mean_task_time(problem));
  cleanings_.resize(kinds + problem.tables.size() * kinds * kinds);
  std::vector<bool> done(problem.tables.size());
  for (int vessel = 0; vessel < std::ssize(problem.vessels); ++vessel) {
    const int table = problem.vessels[vessel].changeovers;
    if (table == kNone || done[table]) continue;
    done[table] = true;
    Time* cell = cleanings_.data() + kinds + table * kinds * kinds;
    for (int to = 0; to <= problem.idle(); ++to) {
      for (int from = 0; from <= problem.idle(); ++from) {
        const Succession pair = problem.succession(vessel, from, to);
        *cell++ = static_cast<Time>(pair.forbidden ? forbidden : quickest_cleaning(problem, pair));
      }
    }
  }
}

const FlowModel::Time* FlowModel::cleaning_before(int vessel, int product) const {
  const int table = problem_->vessels[vessel].changeovers;
  const auto kinds = static_cast<std::size_t>(problem_->idle()) + 1;
  return cleanings_.data() + (table == kNone ? 0 : kinds + (table * kinds + product) * kinds);
}

void FlowModel::lay_out_ways(int product) {
  first_stage_.push_back(static_cast<int>(stages_.size()));
  int visits = 1;
  for (const ProblemStage& stage : problem_->products[product].stages) {
    StageWays own{.units = static_cast<int>(ways_.size())};
    const bool free = stage.link == Link::store || stage.link == Link::last;
    for (const Mode& mode : stage.modes) {
      ways_.push_back({cleaning_before(mode.unit, product), mode.unit, static_cast<Time>(stage.load + mode.time),
                       static_cast<Time>(stage.prepare), static_cast<Time>(stage.unload),
                       free                            ? Tie::free
                       : stage.link == Link::zero_wait ? Tie::rigid
                                                       : Tie::direct});
      if (const int hours = problem_->vessels[mode.unit].cleaning_hours; hours != kNone) {
        ways_.back().hours = &problem_->hours[hours];
        ways_.back().pausable = stage.pausable ? static_cast<Time>(mode.time) : 0;
        has_hours_ = true;
      }
    }
    own.tanks = static_cast<int>(ways_.size());
    for (const int tank : stage.tanks) {
      ways_.push_back({cleaning_before(tank, product), tank, 0, 0,
                       static_cast<Time>(std::max(stage.unload, (&stage + 1)->load)), Tie::direct});
    }
    own.end = static_cast<int>(ways_.size());
    stages_.push_back(own);
    holds_units_ = holds_units_ || !free;
    has_choices_ = has_choices_ || stage.modes.size() > 1;
    visits += stage.tanks.empty() ? 1 : 2;
  }
  route_size_ = std::max(route_size_, visits);
}

std::span<const FlowModel::Way> FlowModel::ways(int product, int stage, bool tanks) const {
  const StageWays& own = stages_[first_stage_[product] + stage];
  return {ways_.data() + (tanks ? own.tanks : own.units), ways_.data() + (tanks ? own.end : own.tanks)};
}

void FlowModel::choose(int batch, const Head* heads, Taste taste, Route route) const {
  if (has_hours_) {
    choose_in<true, true>(batch, heads, taste, route);
  } else if (connected_.empty() && vessels() == problem_->units) {
    choose_in<false, false>(batch, heads, taste, route);
  } else {
    choose_in<false, true>(batch, heads, taste, route);
  }
}

/// The tank that takes the batch soonest on its way to `unit`, if one does before `by`. `route` has its ways so far.
const Way* FlowModel::soonest_tank(const StageWays& stage, const Head* heads, std::span<const Way* const> route,
                                   const Way& unit, Time by) const {
  const Way* best = nullptr;
  for (const Way* tank = &ways_[stage.tanks]; tank != ways_.data() + stage.end; ++tank) {
    const Time in = heads[tank->vessel].free + tank->cleaning[heads[tank->vessel].product];
    if (in < by && connected(route.back()->vessel, tank->vessel) && connected(tank->vessel, unit.vessel) &&
        std::ranges::find(route, tank->vessel, &Way::vessel) == route.end()) {
      best = tank;
      by = in;
    }
  }
  return best;
}

template <bool kHours, bool kPipes>
void FlowModel::choose_in(int batch, const Head* heads, Taste taste, Route route) const {
  constexpr std::int64_t kUnconnected = std::int64_t{1} << 44;
  const auto [product, release] = arrivals_[batch];
  const Route first = route;
  const StageWays* const stages = &stages_[first_stage_[product]];
  const int count = first_stage_[product + 1] - first_stage_[product];
  Time* const ins = scratch_.data();
  Time* const ends = ins + problem_->units;
  Time* const arrivals = ends + problem_->units;
  Time done = release;
  Time last_in = 0;
  for (int stage = 0; stage < count; ++stage) {
    // The price carries the way in its low digits, so that the cheapest is found without a branch.
    const Way* const units = &ways_[stages[stage].units];
    const int choices = stages[stage].tanks - stages[stage].units;
    std::uint64_t lowest = std::numeric_limits<std::uint64_t>::max();
    for (int choice = 0; choice < choices; ++choice) {
      const Way& way = units[choice];
      const Head head = heads[way.vessel];
      const Time setup = way.cleaning[head.product] + way.before;
      Time in = std::max(done, head.free + setup);
      Time end = in + way.busy;
      if (kHours && way.hours != nullptr) std::tie(in, end) = work_in_hours(way, head, done);
      std::int64_t price = 16 * std::int64_t{end} + std::int64_t{taste.work} * (setup + way.busy) +
                           std::int64_t{taste.idle} * (in - head.free - setup);
      if (way.vessel == taste.detour) price = 0;
      if (kPipes && stage > 0 && !connected(route[-1]->vessel, way.vessel)) price += kUnconnected;
      lowest = std::min(lowest, static_cast<std::uint64_t>(price * kMostWays + choice));
      ins[choice] = in;
      ends[choice] = end;
    }
    const auto best = lowest % kMostWays;
    last_in = ins[best];
    const bool unconnected = lowest >= kUnconnected * kMostWays;
    if (kPipes && stage > 0 && (last_in > done || unconnected)) {
      const Time by = unconnected ? std::numeric_limits<Time>::max() : last_in;
      if (const Way* tank = soonest_tank(stages[stage - 1], heads, {first, route}, units[best], by)) *route++ = tank;
    }
    *route++ = units + best;
    arrivals[stage] = done;
    done = ends[best];
  }
  *route = nullptr;
  if (!kPipes && taste.snug && holds_units_ && has_choices_) refit(stages, count, heads, taste.detour, last_in, first);
}

/// A batch that waits for a later unit holds the earlier ones until then, whichever they are. So it changes to those
/// that came free last, as far as it then ends no later, and leaves the others to the batches behind it.
void FlowModel::refit(const StageWays* stages, int count, const Head* heads, int detour, Time next_in,
                      Route route) const {
  const Time* const arrivals = scratch_.data() + 2 * problem_->units;
  for (int stage = count - 1; stage-- > 0;) {
    const Way* const units = &ways_[stages[stage].units];
    const int choices = stages[stage].tanks - stages[stage].units;
    const auto move_in = [&](const Way& way) {
      const Head head = heads[way.vessel];
      return std::max(arrivals[stage], head.free + way.cleaning[head.product] + way.before);
    };
    if (units->tie != Tie::free && next_in > arrivals[stage + 1] && route[stage]->vessel != detour) {
      const bool holds_one = stage > 0 && route[stage - 1]->tie != Tie::free;
      std::int64_t lowest = std::numeric_limits<std::int64_t>::max();
      for (const Way& way : std::span(units, choices)) {
        const Time in = move_in(way);
        const Time held = !holds_one ? 0 : way.tie == Tie::rigid ? next_in - way.busy : in;
        const std::int64_t price = std::int64_t{held} - heads[way.vessel].free;
        if (in + way.busy > next_in || price >= lowest) continue;
        lowest = price;
        route[stage] = &way;
      }
    }
    next_in = units->tie == Tie::rigid ? next_in - route[stage]->busy : move_in(*route[stage]);
  }
}

FlowModel::Time FlowModel::append_in_hours(int batch, const Way* const* route, Head* heads, Time* ins,
                                           std::int64_t& work) const {
  const auto [product, release] = arrivals_[batch];
  Time* const dones = ins + route_size_;
  int count = 0;
  for (; route[count] != nullptr; ++count) ins[count] = release;
  for (int at = 0, put_off = 0; at < count; ++at) {
    const Way* const up = at > 0 ? route[at - 1] : nullptr;
    // The unit ahead must be open to unload, which with no storage is at the move in.
    const auto unloaded = [up](Time time) { return up == nullptr ? time : first_fit(up->hours, time, up->after); };
    if (up != nullptr) ins[at] = std::max(ins[at], dones[at - 1]);
    do {
      std::tie(ins[at], dones[at]) = work_in_hours(*route[at], heads[route[at]->vessel], unloaded(ins[at]));
    } while (up != nullptr && up->tie != Tie::free && unloaded(ins[at]) != ins[at] && ++put_off <= kMostPutOff);
    if (up == nullptr || up->tie != Tie::rigid || ins[at] == dones[at - 1]) continue;
    const Time later = ins[at - 1] + ins[at] - dones[at - 1];
    if (++put_off > kMostPutOff) continue;
    ins[at - 1] = later;
    at -= 2;
  }
  for (int at = 0; at < count; ++at) {
    const Way& way = *route[at];
    work += way.cleaning[heads[way.vessel].product] + way.busy;
    heads[way.vessel] = {(way.tie == Tie::free ? first_fit(way.hours, dones[at], way.after) : ins[at + 1]) + way.after,
                         product};
  }
  return heads[route[count - 1]->vessel].free;
}

FlowModel::Time FlowModel::append(int batch, const Way* const* route, Head* heads, Time* ins,
                                  std::int64_t& work) const {
  if (has_hours_) return append_in_hours(batch, route, heads, ins, work);
  const auto [product, release] = arrivals_[batch];
  Time done = release;
  Time taken = 0;
  int count = 0;
  for (; route[count] != nullptr; ++count) {
    const Way& way = *route[count];
    const Time setup = way.cleaning[heads[way.vessel].product];
    ins[count] = std::max(done, heads[way.vessel].free + setup + way.before);
    done = ins[count] + way.busy;
    taken += setup + way.busy;
  }
  work += taken;
  Time next_in = done;
  for (int at = count; at-- > 0;) {
    const Way& way = *route[at];
    const Time out = way.tie == Tie::free ? ins[at] + way.busy : next_in;
    next_in = ins[at] = way.tie == Tie::rigid ? next_in - way.busy : ins[at];
    heads[way.vessel] = {out + way.after, product};
  }
  return done + route[count - 1]->after;
}

FlowModel::Time FlowModel::prepend(int batch, const Way* const* route, Time end, Tail* tails, Time* lengths) const {
  const auto [product, release] = arrivals_[batch];
  const auto via_vessel = [&, own = product](const Way& way) {
    const Tail& tail = tails[way.vessel];
    return way.after + with_work_ahead(way.hours, end, tail.length, tail.cleaning[own]);
  };
  int count = 0;
  while (route[count] != nullptr) ++count;
  Time length = 0;
  for (int at = count; at-- > 0;) {
    length = with_busy_ahead(*route[at], end, std::max(length, via_vessel(*route[at])));
    if (at > 0 && route[at - 1]->tie != Tie::free) length = std::max(length, via_vessel(*route[at - 1]));
    lengths[at] = length;
  }
  for (int at = 0; at < count; ++at) {
    const Way& way = *route[at];
    if (way.tie == Tie::rigid) lengths[at + 1] = lengths[at] - way.busy;
    tails[way.vessel] = {way.cleaning, lengths[at] + way.before, true, way.hours};
  }
  return release + lengths[0];
}

FlowModel::Time FlowModel::join(const Head* heads, const Tail* tails) const {
  Time longest = 0;
  for (int vessel = 0; vessel < vessels(); ++vessel) {
    const Tail& tail = tails[vessel];
    const bool used = tail.used || heads[vessel].free != opening_[vessel].free;
    const Time cleaning = tail.cleaning[heads[vessel].product];
    const Time path = used ? first_fit(tail.hours, heads[vessel].free, cleaning) + cleaning + tail.length : 0;
    longest = std::max(longest, path);
  }
  return longest;
}

}  // namespace batchwright::search
