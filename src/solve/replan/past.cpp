#include "solve/replan/past.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "plant/calendar.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::replan {
namespace {

constexpr double kSameInstant = 1e-7;
constexpr int kNoStep = -1;

/// A task of the running schedule, and how far it has got.
struct Step {
  const Batch* batch = nullptr;
  int stage = 0;
  const Stage* recipe = nullptr;
  Task task;
  bool started = false;
  bool unloaded = false;
  bool overruns = false;
  int next_on_unit = kNoStep;
  int next_in_tank = kNoStep;

  [[nodiscard]] bool is_last() const { return stage + 1 == std::ssize(batch->tasks); }
};

class Past {
 public:
  Past(const Plant& plant, const Schedule& running, const Events& events, std::vector<std::string>& notes)
      : plant_(plant), running_(running), events_(events), notes_(notes) {
    std::unordered_map<std::string_view, const Product*> products;
    for (const Product& product : plant.products) products[product.name] = &product;
    for (const Batch& batch : running.batches) {
      first_step_[batch.id] = static_cast<int>(steps_.size());
      for (int stage = 0; const Task& task : batch.tasks) {
        units_[task.unit].push_back(static_cast<int>(steps_.size()));
        if (task.tank) tanks_[*task.tank].push_back(static_cast<int>(steps_.size()));
        steps_.push_back({&batch, stage, &products.at(batch.product)->recipe[stage], task, is_past(task.start),
                          is_past(task.unload)});
        ++stage;
      }
    }
    for (auto& [unit, steps] : units_) line_up(steps, &Task::load, &Step::next_on_unit);
    for (auto& [tank, steps] : tanks_) line_up(steps, &Task::unload, &Step::next_in_tank);
  }

  Progress progress() && {
    for (int number = 1; const Delay& delay : events_.delays) apply(delay, number++);
    undo_what_could_not_happen();
    for (const auto& [unit, downtime] : events_.downtime) interrupt(unit, downtime);

    Progress progress{.now = events_.now};
    for (const Step& step : steps_) {
      if (!step.started) continue;
      if (progress.batches.empty() || progress.batches.back().id != step.batch->id) {
        progress.batches.push_back({step.batch->id, step.batch->product, step.batch->order});
      }
      progress.batches.back().tasks[step.stage + 1] = {step.task.unit,
                                                       step.task.start,
                                                       step.task.process_end,
                                                       step.unloaded ? std::optional(step.task.unload) : std::nullopt,
                                                       step.unloaded ? step.task.tank : std::nullopt,
                                                       step.task.profile};
    }
    std::copy_if(running_.cleanings.begin(), running_.cleanings.end(), std::back_inserter(progress.cleanings),
                 [&](const Cleaning& cleaning) { return is_past(cleaning.start) && was_empty_for(cleaning); });
    return progress;
  }

 private:
  [[nodiscard]] bool is_past(double instant) const { return instant < events_.now - kSameInstant; }

  void line_up(std::vector<int>& steps, double Task::*move_in, int Step::*next) {
    const auto key = [&](int step) { return std::tuple(steps_[step].task.*move_in, steps_[step].task.end, step); };
    std::sort(steps.begin(), steps.end(), [&](int a, int b) { return key(a) < key(b); });
    for (std::size_t at = 1; at < steps.size(); ++at) steps_[steps[at - 1]].*next = steps[at];
  }

  void apply(const Delay& delay, int number) {
    const auto refuse = [&](std::string cause, std::string fix) {
      throw InputError(
          {Diagnostic{.key = fmt::format("delays[{}]", number), .cause = std::move(cause), .fix = std::move(fix)}});
    };
    const auto first = first_step_.find(delay.batch);
    if (first == first_step_.end()) refuse("the running schedule has no batch " + in_quotes(delay.batch), "");
    if (delay.stage < 1 || delay.stage > std::ssize(steps_[first->second].batch->tasks)) {
      refuse(fmt::format("{} has no stage {}", delay.batch, delay.stage), "Stages count from 1.");
    }
    const int index = first->second + delay.stage - 1;
    Step& step = steps_[index];
    if (!step.started) {
      refuse(fmt::format("stage {} of {} starts at {}, so it is not under way at {}", delay.stage, delay.batch,
                         step.task.start, events_.now),
             "Only a task that has started can overrun.");
    }
    if (!(delay.process_end >= step.task.process - kSameInstant)) {
      refuse(fmt::format("stage {} of {} cannot end at {}, as its processing begins at {}", delay.stage, delay.batch,
                         delay.process_end, step.task.process),
             "");
    }
    step.task.process_end = delay.process_end;
    step.overruns = true;
    if (delay.process_end > step.task.unload + kSameInstant) not_unloaded_.push_back(index);
  }

  /// A batch that is still in its vessel has not gone on, nor has another come in; and so on from those.
  void undo_what_could_not_happen() {
    int undone = 0;
    while (!not_unloaded_.empty() || !not_started_.empty()) {
      const bool unloading = !not_unloaded_.empty();
      auto& pending = unloading ? not_unloaded_ : not_started_;
      const int index = pending.back();
      pending.pop_back();
      if (index == kNoStep) continue;
      if (unloading && std::exchange(steps_[index].unloaded, false)) undo_unloading(index);
      if (!unloading && std::exchange(steps_[index].started, false)) {
        undo_start(index);
        ++undone;
      }
    }
    if (undone > 0) {
      notes_.push_back(fmt::format(
          "{} task(s) planned to start before now could not have, for an overrun, and are planned again.", undone));
    }
  }

  void undo_unloading(int index) {
    const Step& step = steps_[index];
    not_started_.push_back(step.next_on_unit);
    if (step.task.tank) not_unloaded_.push_back(step.next_in_tank);
    if (!step.is_last() && steps_[index + 1].recipe->sync == Sync::unload && is_past(steps_[index + 1].task.load)) {
      not_started_.push_back(index + 1);
    }
  }

  void undo_start(int index) {
    const Step& step = steps_[index];
    not_unloaded_.push_back(index);
    not_started_.push_back(step.next_on_unit);
    if (!step.is_last() && is_past(steps_[index + 1].task.load)) not_started_.push_back(index + 1);
    if (step.stage == 0 || !is_past(step.task.load)) return;
    const Step& earlier = steps_[index - 1];
    if (step.recipe->sync != Sync::unload) {
      not_started_.push_back(index - 1);
    } else if (earlier.task.tank) {
      if (earlier.unloaded) not_unloaded_.push_back(earlier.next_in_tank);
    } else if (storage_after(plant_, *earlier.recipe) != Storage::unlimited ||
               (earlier.task.unit == step.task.unit && earlier.task.unload >= step.task.load - kSameInstant)) {
      not_unloaded_.push_back(index - 1);
    }
  }

  /// The hours in which the step's processing goes on, up to well past `until`.
  [[nodiscard]] std::vector<Interval> working_hours(const Step& step, double until) const {
    const auto unit = std::find_if(plant_.units.begin(), plant_.units.end(),
                                   [&](const Unit& own) { return own.name == step.task.unit; });
    const double year = 365 * 24 / hours_per(plant_.time_unit);
    for (const Calendar& calendar : plant_.calendars) {
      if (step.recipe->pausable && calendar.name == unit->calendar)
        return open_stretches(plant_, calendar, 2 * until + year);
    }
    return {{0, 2 * until + year}};
  }

  void interrupt(const std::string& unit, std::vector<Interval> downtime) {
    std::sort(downtime.begin(), downtime.end(), [](const Interval& a, const Interval& b) { return a.from < b.from; });
    for (const int index : units_[unit]) {
      Step& step = steps_[index];
      Task& task = step.task;
      if (!step.started || step.overruns || !is_past(task.load) || task.process_end <= events_.now) continue;
      const double planned_end = task.process_end;
      double resumed = task.process;
      for (const Interval& down : downtime) {
        const double stop = std::max(down.from, resumed);
        if (down.to <= stop || stop >= task.process_end - kSameInstant) continue;
        task.process_end =
            after_pause(working_hours(step, down.to + task.process_end), stop, down.to, task.process_end);
        resumed = down.to;
      }
      if (task.process_end == planned_end) continue;
      notes_.push_back(
          fmt::format("Stage {} of {} stands still while {} is down. To say otherwise, give its end under `delays`.",
                      step.stage + 1, step.batch->id, unit));
    }
  }

  /// When work that would have gone on until `end` is done, if none is done between `stop` and `resume`.
  static double after_pause(const std::vector<Interval>& hours, double stop, double resume, double end) {
    double left = 0;
    for (const Interval& open : hours) left += std::max(0.0, std::min(end, open.to) - std::max(stop, open.from));
    for (const Interval& open : hours) {
      const double from = std::max(resume, open.from);
      if (open.to > from && open.to - from >= left - kSameInstant) return from + left;
      left -= std::max(0.0, open.to - from);
    }
    return resume + left;
  }

  /// Whether the batch ahead of the cleaning has really left its vessel.
  bool was_empty_for(const Cleaning& cleaning) {
    const bool in_tank = tanks_.contains(cleaning.unit);
    const std::vector<int>& steps = in_tank ? tanks_[cleaning.unit] : units_[cleaning.unit];
    auto behind = std::partition_point(steps.begin(), steps.end(), [&](int index) {
      return (in_tank ? steps_[index + 1].task.load : steps_[index].task.unload) <= cleaning.start + kSameInstant;
    });
    // A stay of no length at this very instant may be the one that the cleaning was for.
    const auto follows = [&](int index) {
      const Step& step = steps_[index];
      return step.batch->product == cleaning.to &&
             (in_tank ? step.task.unload : step.task.start) >= cleaning.end - kSameInstant;
    };
    while (behind != steps.begin() && follows(*(behind - 1))) --behind;
    if (behind == steps.begin()) return true;
    const int ahead = *(behind - 1);
    return steps_[ahead].unloaded && (!in_tank || steps_[ahead + 1].started);
  }

  const Plant& plant_;
  const Schedule& running_;
  const Events& events_;
  std::vector<std::string>& notes_;
  std::vector<Step> steps_;
  std::unordered_map<std::string_view, int> first_step_;
  std::map<std::string, std::vector<int>> units_;
  std::map<std::string, std::vector<int>> tanks_;
  std::vector<int> not_unloaded_;
  std::vector<int> not_started_;
};

}  // namespace

Progress progress_of(const Plant& plant, const Schedule& running, const Events& events,
                     std::vector<std::string>& notes) {
  return Past(plant, running, events, notes).progress();
}

}  // namespace batchwright::replan
