#include "search/judge.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace batchwright::search {
namespace {

/// The weights in Score::guide: of the orders' mean completion, the units' mean end, and their mean workload.
constexpr double kCompletionGuide = 0.1;
constexpr double kEndGuide = 0.2;
constexpr double kWorkGuide = 0.25;

}  // namespace

bool Score::better_than(const Score& other) const {
  const auto faults = [](const Score& score) {
    return std::tie(score.missing, score.clashes, score.strain, score.excess, score.over);
  };
  if (faults(*this) != faults(other)) return faults(*this) < faults(other);
  if (std::abs(value - other.value) > 1e-11 * (1 + std::abs(value))) return value < other.value;
  return std::tie(change, guide) < std::tie(other.change, other.guide);
}

Tick end_of(const Draft& draft) {
  const Layout& layout = draft.layout();
  Tick end = 0;
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    const Visit& closing = draft[layout.closing(vessel)];
    if (closing.prev != layout.opening(vessel)) end = std::max(end, closing.in);
    if (layout.frontier[vessel].cleaned != nullptr) end = std::max(end, layout.frontier[vessel].cleaned->end);
  }
  return end;
}

Tick makespan_of(const Draft& draft) {
  const Layout& layout = draft.layout();
  if (layout.edges == nullptr) return end_of(draft);
  Tick end = 0;
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    const Visit& closing = draft[layout.closing(vessel)];
    if (closing.prev != layout.opening(vessel)) end = std::max(end, closing.in + layout.edges->vessels[vessel].tail);
  }
  for (int batch = 0; batch < layout.batches(); ++batch) {
    if (draft.has(batch)) end = std::max(end, draft[layout.last_visit(batch)].out + layout.edges->batches[batch].tail);
  }
  return end;
}

void Judge::add_burdens(const Draft& draft, Totals& totals) const {
  const auto add_cleaning = [&](int option) {
    const int burden = option == kNone ? 0 : problem_.cleaning_options[option].burden;
    if (burden != 0) totals.burden += problem_.cleaning_burdens[burden];
  };
  for (const ProblemProduct& product : problem_.products) {
    int made = 0;
    for (int batch = product.first_batch; batch < product.first_batch + product.most; ++batch) {
      if (!draft.has(batch)) continue;
      ++made;
      totals.burden += product.burden;
      for (int index = layout_.first_visit[batch]; index != kNone; index = draft[index].down) {
        const Visit& visit = draft[index];
        if (!visit.tank) totals.burden += visit.stage->modes[visit.mode].burden;
        if (!visit.started) add_cleaning(visit.option);
      }
    }
    totals.amount += made * product.batch_size;
    totals.revenue += made * product.revenue;
    totals.burden[Burden::kCost] += product.shortfall_cost(made);
  }
  for (int vessel = 0; vessel < layout_.vessels(); ++vessel) add_cleaning(draft[layout_.closing(vessel)].option);
  if (!problem_.history) return;
  for (const History::Cleaned& cleaning : problem_.history->cleanings) add_cleaning(cleaning.option);
}

void Judge::add_orders(const Draft& draft, Score& score) const {
  double late = 0;
  double early = 0;
  double completions = 0;
  for (const ProblemOrder& order : problem_.orders) {
    const Tick end = completion_of(draft, order);
    if (end > order.deadline) score.excess += static_cast<double>(end - order.deadline);
    if (order.due == kNever || order.batches == 0) continue;
    (end > order.due ? late : early) += order.weight * static_cast<double>(std::abs(end - order.due));
    completions += static_cast<double>(end);
  }
  score.totals.tardiness = late * problem_.clock.time(1);
  score.totals.earliness = early * problem_.clock.time(1);
  if (tardiness_) score.guide += kCompletionGuide * completions / std::max<double>(1, std::ssize(problem_.orders));
}

void Judge::add_changes(const Draft& draft, Score& score) const {
  ChangeCount count;
  for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
    const PlannedTask& was = running_->plan.tasks[task];
    const Visit& visit = draft[layout_.visit_of_task[task]];
    if ((was.unit == kNone) != (visit.vessel == kNone) && !problem_.batches[visit.batch].required) score.change += 2;
    if (was.unit == kNone || visit.vessel == kNone || visit.started) continue;
    const Visit& next = draft[visit.next];
    const PlannedTask* behind = next.batch == kNone ? nullptr : &running_->plan.tasks[next.task];
    count.add(problem_.clock.time(visit.in - was.load), visit.vessel != was.unit,
              behind != nullptr && behind->unit == was.unit && behind->load < was.load);
  }
  score.value += count.price(running_->prices);
  score.change += count.moved_starts + count.changed_units + count.changed_orders +
                  0.01 * count.moved_time / (layout_.typical_time * problem_.clock.time(1));
}

Score Judge::score(const Draft& draft) {
  Score score{.clashes = draft.clashes()};
  for (int batch = 0; batch < layout_.batches(); ++batch) {
    if (!draft.has(batch) && problem_.batches[batch].required) ++score.missing;
  }
  if (problem_.same_sequence && !sequence_.kept(draft)) ++score.clashes;
  // Each rule that is broken counts for itself, so that few are broken by much rather than many by little.
  score.strain = timing_.strained_visits() + static_cast<double>(timing_.strain()) / layout_.typical_time;

  double ends = 0;
  for (int unit = 0; unit < problem_.units; ++unit) ends += static_cast<double>(draft[layout_.closing(unit)].in);
  score.guide = kEndGuide * ends / std::max(1, problem_.units);
  Tick work = 0;
  for (int index = 0; index < layout_.batch_visits; ++index) {
    const Visit& visit = draft[index];
    if (visit.vessel != kNone) work += visit.busy + std::max<Tick>(0, visit.gap);
  }
  score.guide += kWorkGuide * static_cast<double>(work) / std::max(1, problem_.units);
  const Tick end = makespan_of(draft);
  score.totals.makespan = problem_.clock.time(end);
  score.excess = static_cast<double>(std::max<Tick>(0, end - problem_.horizon));
  for (const int index : layout_.capped) {
    const Visit& visit = draft[index];
    if (visit.vessel != kNone)
      score.excess += static_cast<double>(std::max<Tick>(0, visit.in - layout_.ceiling[index]));
  }
  add_orders(draft, score);
  score.excess /= layout_.typical_time;
  score.guide /= layout_.typical_time;
  if (burdens_) add_burdens(draft, score.totals);

  score.value = goal_.value(score.totals);
  for (std::size_t limit = 0; limit < goal_.limits.size(); ++limit) {
    score.over += goal_.limits[limit].excess(score.totals) / limit_gains_[limit];
  }
  if (running_ != nullptr) add_changes(draft, score);
  return score;
}

}  // namespace batchwright::search
