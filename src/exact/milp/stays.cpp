// The rows of a Frame that keep the stays of one vessel apart.

#include <algorithm>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {
namespace {

bool has_one_unit(const ProblemStage& stage) { return stage.modes.size() == 1 && stage.modes.front().time > 0; }

/// A row's name for one of the instants at which a stay may end.
std::string end_name(const char* row, const std::string& label, const Stay& stay, const Instant& end) {
  return &end == stay.ends.data() ? name({row, label}) : name({row, label, "filled"});
}

}  // namespace

bool hands_on_in_order(const ProblemStage& stage) {
  return has_one_unit(stage) && stage.link != Link::store && stage.link != Link::last && stage.tanks.empty();
}

Tick quickest_cleaning(const Problem& problem, int vessel, int from, int to) {
  const Succession succession = problem.succession(vessel, from, to);
  if (succession.forbidden) return kNever;
  if (succession.skippable) return 0;
  return std::ranges::min(problem.options(succession), {}, &CleaningOption::time).time;
}

bool Frame::in_file(const Stay& one, const Stay& other) const {
  const int stage = problem.tasks[one.task].stage;
  if (one.vessel >= problem.units || stage != problem.tasks[other.task].stage ||
      !alike(problem.batches[batch_of(one)], problem.batches[batch_of(other)])) {
    return false;
  }
  const std::vector<ProblemStage>& stages = problem.products[product_of(one)].stages;
  return has_one_unit(stages[stage]) && std::all_of(stages.begin(), stages.begin() + stage, hands_on_in_order);
}

bool Frame::surely_ahead(const Stay& first, const Stay& second) const {
  if (first.task >= second.task) return false;
  if (batch_of(first) != batch_of(second)) return in_file(first, second);
  for (int task = first.task; task < second.task; ++task) {
    if (problem.stage_of(task).link == Link::in_line) return false;
  }
  return true;
}

void Frame::follow(const Stay& first, const Stay& second, Tick gap, const std::vector<Sum>& when) {
  const std::string pair = name({labels.vessels[first.vessel], labels.tasks[first.task], labels.tasks[second.task]});
  for (const Instant& end : first.ends) {
    timing.after(end_name("apart", pair, first, end), end.event, second.start.event,
                 ticks(gap + end.offset - second.start.offset), when);
  }
  const bool stays_on =
      first.vessel < problem.units && second.task == first.task + 1 && batch_of(first) == batch_of(second);
  if (gap + first.ends.front().offset > second.start.offset || stays_on) return;
  moves_.order(name({"vacated", pair}), first.move_out, second.move_in, true, when);
  if (first.length > 0) return;
  Order& tie = ties_.emplace_back(Order{&first, &second, {}});
  for (const Sum& condition : when) tie.unmet += 1 - condition;
}

void Frame::clean_between(const std::string& label, const Stay& first, const Stay& second, const Sum& when,
                          const Sum& cleaning) {
  for (const Instant& end : first.ends) {
    timing.after(end_name("cleaned", label, first, end), end.event, second.start.event,
                 cleaning + ticks(end.offset - second.start.offset), {when});
  }
}

void Frame::clean_first(const std::string& label, const Stay& stay, const Sum& when, const Sum& cleaning) {
  if (cleaning.is(0)) return;
  const Tick opening = problem.vessels[stay.vessel].available_from - stay.start.offset;
  timing.after(name({"cleaned_first", label}), Timing::kOrigin, stay.start.event, cleaning + lasting(when, opening));
}

void Frame::clean_last(const std::string& label, const Stay& stay, const Sum& when, const Sum& cleaning) {
  if (cleaning.is(0)) return;
  for (const Instant& end : stay.ends) {
    timing.after(end_name("cleaned_last", label, stay, end), end.event, makespan, cleaning + lasting(when, end.offset));
  }
}

void Frame::add_cleaning(const Sum& taken, const PlannedCleaning& cleaning, const Stay* after) {
  cleanings_.push_back({taken, cleaning, after});
}

Sum Frame::least_head_and_tail(int unit) const {
  Tick least_head = kNever;
  Tick least_tail = kNever;
  bool used = false;
  for (const Stay& stay : stays[unit]) {
    least_head = std::min(least_head, head(stay));
    least_tail = std::min(least_tail, tail(stay));
    used = used || stay.present.is(1);
  }
  return ticks(used ? least_head + least_tail : 0);
}

void Frame::add_workload(int unit, const Sum& other_ticks) {
  Sum work = other_ticks;
  for (const Stay& stay : stays[unit]) work += lasting(stay.present, stay.length);
  model.at_least(name({"workload", labels.vessels[unit]}), timing.time(makespan), timing.in_time(work));
}

}  // namespace batchwright::milp
