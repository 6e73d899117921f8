#include "problem/bounds/paths.hpp"

#include <algorithm>

namespace batchwright::bounds {
namespace {

/// An instant is a sum of fewer than this many of the plant's times for each task, and each was rounded by a tick at
/// most.
constexpr Tick kTimesPerTask = 8;

Tick known_until_of(const Problem& problem) {
  if (problem.clock.rounded) return 0;
  return problem.faithful() && problem.reach_suffices ? kNever : problem.reach;
}

std::vector<double> cleaning_times_of(const Problem& problem) {
  std::vector<double> times;
  if (problem.history) return times;
  times.reserve(problem.cleaning_options.size());
  for (const CleaningOption& option : problem.cleaning_options) times.push_back(static_cast<double>(option.time));
  return times;
}

/// The windows from `from` on, and always open from `known_until`.
Hours loosened(const std::vector<Window>& windows, Tick from, Tick known_until) {
  std::vector<Window> kept;
  Tick open_from = std::max(from, known_until);
  for (const Window& window : windows) {
    const Tick start = std::max(window.from, from);
    if (window.to >= open_from) {
      open_from = std::min(open_from, start);
      break;
    }
    if (start < window.to) kept.push_back({start, window.to});
  }
  if (open_from < kNever) kept.push_back({open_from, kNever});
  return Hours(std::move(kept));
}

bool share_a_unit(const ProblemStage& one, const ProblemStage& other) {
  return std::ranges::any_of(one.modes, [&](const Mode& mode) { return other.mode_on(mode.unit) != nullptr; });
}

bool alike(const ProblemBatch& one, const ProblemBatch& other) {
  return one.product == other.product && one.order == other.order && one.required == other.required &&
         one.release == other.release && one.named.empty() && other.named.empty();
}

}  // namespace

Paths::Paths(const Problem& compiled)
    : problem(compiled),
      slack(problem.clock.rounded ? kTimesPerTask * static_cast<Tick>(problem.tasks.size() + 1) : 0),
      horizon(problem.history || problem.horizon >= kNever ? kNever : problem.horizon + slack),
      known_until(known_until_of(problem)),
      cleaning_times(problem, cleaning_times_of(problem)),
      first_end(problem.products.size(), kNever),
      completion(problem.orders.size(), 0) {
  const std::vector<Window> always{{0, kNever}};
  for (const Hours& hours : problem.hours) calendars_.push_back(loosened(hours.windows(), 0, known_until));
  for (int unit = 0; unit < problem.units; ++unit) {
    const ProblemVessel& vessel = problem.vessels[unit];
    const auto& windows = vessel.cleaning_hours == kNone ? always : problem.hours[vessel.cleaning_hours].windows();
    unit_hours.push_back(loosened(windows, vessel.available_from, known_until));
  }
  for (int product = 0; product < problem.idle(); ++product) lay_out(product);

  std::vector<bool> under_way(problem.batches.size());
  if (problem.history) walk_under_way(under_way);
  for (std::size_t first = 0, next = 0; first < problem.batches.size(); first = next) {
    const ProblemBatch& batch = problem.batches[first];
    for (next = first + 1; next < problem.batches.size() && alike(batch, problem.batches[next]);) ++next;
    if (!batch.required || under_way[first]) continue;
    const Ends ends = walk(batch.product, &batch, static_cast<int>(next - first));
    makespan = std::max(makespan, ends.schedule);
    if (batch.order != kNone) completion[batch.order] = std::max(completion[batch.order], ends.batch);
  }
  for (int product = 0; product < problem.idle(); ++product) {
    const ProblemProduct& made = problem.products[product];
    if (made.most > made.fewest || problem.counts_assumed) walk(product, nullptr, 0);
  }
}

Tick Paths::deadline(int order) const {
  const Tick deadline = problem.orders[order].deadline;
  return problem.history || deadline >= kNever ? kNever : deadline + slack;
}

void Paths::lay_out(int product) {
  const std::vector<ProblemStage>& stages = problem.products[product].stages;
  const std::size_t first = steps.size();
  first_step_.push_back(static_cast<int>(first));
  steps.resize(first + stages.size());
  to_finish_.resize(steps.size());
  Tick to_finish = 0;  // From the next stage's `load`.
  Tick to_end = 0;
  for (std::size_t index = stages.size(); index-- > 0;) {
    const ProblemStage& stage = stages[index];
    const bool last = index + 1 == stages.size();
    const bool closes_stay = last || steps[first + index + 1].opens_stay;
    Step& step = steps[first + index];
    step.stage = &stage;
    step.product = product;
    step.opens_stay = index == 0 || !share_a_unit(stage, stages[index - 1]);
    step.lead = step.opens_stay ? stage.prepare : 0;
    step.trail = closes_stay ? stage.unload : 0;

    Tick shortest = kNever;
    Tick longest = 0;
    for (const Mode& mode : stage.modes) {
      shortest = std::min(shortest, stage.load + mode.time);
      longest = std::max(longest, stage.load + mode.longest());
    }
    const Tick closing = closes_stay ? static_cast<Tick>(cleaning_times.on(stage, product).closing) : 0;
    if (last) to_finish = stage.unload;
    step.tail = stage.unload - step.trail + closing;
    if (stage.link != Link::in_line) {
      step.tail = std::max(step.tail, to_end - step.trail);
      step.tail_to_finish = to_finish - step.trail;
    } else if (!stage.pausable) {
      step.tail = std::max(step.tail, stage.in_line_offset + to_end - longest - step.trail);
      step.tail_to_finish = stage.in_line_offset + to_finish - longest - step.trail;
    }
    const Tick advance = stage.link == Link::in_line ? stage.in_line_offset : shortest;
    to_finish = std::min(kNever, advance + to_finish);
    to_end = std::min(kNever, std::max(advance + to_end, shortest + stage.unload + closing));
    to_finish_[first + index] = to_finish;
  }
}

Paths::Passage Paths::pass(const Step& step, const Mode& mode, Tick ready) const {
  const ProblemStage& stage = *step.stage;
  const ProblemVessel& vessel = problem.vessels[mode.unit];
  const Hours& hours = unit_hours[mode.unit];
  const bool pauses = stage.pausable && vessel.calendar != kNone;
  // Without a calendar only downtime closes the unit, and no part of a stay may cross that.
  const Tick unbroken =
      vessel.calendar == kNone ? step.occupies(mode) : step.lead + stage.load + (pauses ? 0 : mode.time);
  const auto opening = static_cast<Tick>(cleaning_times.on(mode.unit, step.product).opening);
  Tick load = std::max(ready, vessel.available_from + opening + step.lead);

  constexpr int kRounds = 16;  // Every round gives a true bound; two calendars that never agree would not end.
  for (int round = 0; round < kRounds && load < kNever; ++round) {
    load = hours.earliest_fit(load - step.lead, unbroken) + step.lead;
    if (stage.start_in == kNone || load >= kNever) break;
    const Tick allowed = calendars_[stage.start_in].earliest_fit(load, 1);
    if (allowed == load) break;
    load = allowed;
  }
  if (load >= kNever) return {};
  const Tick process_end = pauses ? hours.finish(load + stage.load, mode.time) : load + stage.load + mode.time;
  const Tick unload = process_end >= kNever ? kNever : hours.earliest_fit(process_end, step.trail);
  return unload >= kNever ? Passage{} : Passage{load, unload};
}

/// With no `batch`, it walks one that is free of orders and pins, and records no visits.
Paths::Ends Paths::walk(int product, const ProblemBatch* batch, int copies) {
  const bool pins_hold = batch != nullptr && !problem.history && !problem.clock.rounded;
  Tick ready = std::max(batch != nullptr ? batch->release : 0, problem.history ? problem.history->now : 0);
  Ends ends;
  for (std::size_t index = 0; index < problem.products[product].stages.size(); ++index) {
    Step& step = steps[first_step_[product] + index];
    const ProblemTask task = pins_hold ? problem.tasks[batch->first_task + index] : ProblemTask{};
    if (task.pinned_load != kNever) ready = std::max(ready, task.pinned_load);
    Passage best;
    for (const Mode& mode : step.stage->modes) {
      if (task.pinned_unit != kNone && task.pinned_unit != mode.unit) continue;
      const Passage passage = pass(step, mode, ready);
      if (passage.load > task.pinned_load) continue;
      best = {std::min(best.load, passage.load), std::min(best.unload, passage.unload)};
    }
    if (best.unload >= kNever) return {kNever, kNever};
    step.first_load = std::min(step.first_load, best.load);
    if (batch != nullptr) step.visits.push_back({batch->order, copies, best.load});
    ends.batch = best.unload + step.stage->unload;
    ends.schedule = std::max(ends.schedule, best.unload + step.trail + step.tail);
    ready = step.stage->link == Link::in_line ? best.load + step.stage->in_line_offset : best.unload;
  }
  first_end[product] = std::min(first_end[product], ends.schedule);
  return ends;
}

/// Any rule may have been waived for a batch under way, so only the times of the stages still ahead of it count.
void Paths::walk_under_way(std::vector<bool>& under_way) {
  std::vector<const History::Started*> latest(problem.batches.size());
  for (const History::Started& started : problem.history->tasks) {
    const History::Started*& slot = latest[problem.tasks[started.task].batch];
    if (slot == nullptr || slot->task < started.task) slot = &started;
    makespan = std::max(makespan, started.process_end);
  }
  for (const History::Started* started : latest) {
    if (started == nullptr) continue;
    const ProblemTask& task = problem.tasks[started->task];
    const ProblemBatch& batch = problem.batches[task.batch];
    const ProblemStage& stage = problem.stage_of(started->task);
    Tick finish = started->process_end + stage.unload;
    if (stage.link != Link::last) {
      const Tick ready = stage.link == Link::in_line ? started->load : started->process_end;
      finish = ready + to_finish_[first_step_[batch.product] + task.stage + 1];
    }
    under_way[task.batch] = true;
    makespan = std::max(makespan, finish);
    if (batch.order != kNone) completion[batch.order] = std::max(completion[batch.order], finish);
  }
}

}  // namespace batchwright::bounds
