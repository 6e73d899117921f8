// What has happened stays, and nothing else happens before now.

#include <fmt/core.h>

#include "check/review.hpp"

namespace batchwright::checking {
namespace {

/// Empty if the task agrees with the record.
std::string difference(const Review& review, const Task& task, const StartedTask& record) {
  if (task.unit != record.unit || !same_time(task.start, record.start)) {
    return fmt::format("started on {} at {}, not on {} at {}", record.unit, review.at(record.start), task.unit,
                       review.at(task.start));
  }
  if (!same_time(task.process_end, record.process_end)) {
    return fmt::format("ends its processing at {}, not at {}", review.at(record.process_end),
                       review.at(task.process_end));
  }
  if (record.unload && !same_time(task.unload, *record.unload)) {
    return fmt::format("began unloading at {}, not at {}", review.at(*record.unload), review.at(task.unload));
  }
  if (record.unload && task.tank != record.tank) {
    return fmt::format("went to {}, not to {}", record.tank.value_or("no tank"), task.tank.value_or("no tank"));
  }
  return "";
}

void check_task(Review& review, Culprit culprit, double now) {
  const Task& task = review.schedule.batches[culprit.batch].tasks[culprit.stage];
  const StartedTask* record = review.started(culprit.batch, culprit.stage);
  const auto flag_early = [&](const char* deed, double instant) {
    review.flag("now", culprit, task.unit,
                fmt::format("{} {} at {}, but had not done so by {}, which is now", review.task_name(culprit), deed,
                            review.at(instant), review.at(now)));
  };
  if (record == nullptr) {
    if (before(task.start, now)) flag_early("starts", task.start);
  } else if (const std::string cause = difference(review, task, *record); !cause.empty()) {
    review.flag("progress", culprit, record->unit, fmt::format("{} {}", review.task_name(culprit), cause));
  } else if (!record->unload && before(task.unload, now)) {
    flag_early("unloads", task.unload);
  }
}

}  // namespace

void check_progress(Review& review) {
  if (!review.plant.progress) return;
  const Progress& progress = *review.plant.progress;
  std::vector<bool> present(progress.batches.size());
  for (int number = 0; number < std::ssize(review.batches); ++number) {
    const Batch& batch = review.schedule.batches[number];
    if (const StartedBatch* record = review.batches[number].started) {
      present[record - progress.batches.data()] = true;
      if (record->product != batch.product || record->order != batch.order) {
        review.flag("progress", {number}, "",
                    fmt::format("{} is under way as a batch of {} for {}, and the schedule says otherwise", batch.id,
                                record->product, record->order ? "order " + *record->order : "no order"));
      }
    }
    if (!review.batches[number].legible()) continue;
    for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) check_task(review, {number, stage}, progress.now);
  }
  for (std::size_t number = 0; number < present.size(); ++number) {
    if (present[number]) continue;
    const std::string& id = progress.batches[number].id;
    review.violations.push_back({"progress", id, 0, "", fmt::format("{} has started, but the schedule lacks it", id)});
  }
  for (const Cleaning* past : review.forgotten) {
    review.flag("progress", {}, past->unit,
                fmt::format("{} began to be cleaned from {} to {} at {}, but the schedule lacks that cleaning",
                            past->unit, past->from, past->to, review.at(past->start)));
  }
  for (const VesselLog& log : review.logs) {
    for (const Wash& wash : log.washes) {
      if (wash.past || !before(wash.start, progress.now)) continue;
      review.flag("now", Review::soiled_by(log, wash), log.vessel->name,
                  fmt::format("{} had not begun by {}, which is now", review.wash_name(wash), review.at(progress.now)));
    }
  }
}

}  // namespace batchwright::checking
