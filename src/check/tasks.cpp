// Each task against its stage, and each transfer against the stages on either side.

#include <fmt/core.h>

#include <algorithm>

#include "check/review.hpp"
#include "plant/curve.hpp"
#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

bool admits(const std::optional<std::vector<std::string>>& list, const std::string& name) {
  return !list || std::ranges::find(*list, name) != list->end();
}

class TaskReview {
 public:
  TaskReview(Review& review, Culprit culprit)
      : review_(review),
        culprit_(culprit),
        product_(review.product_of(culprit.batch)),
        stage_(product_.recipe[culprit.stage]),
        tasks_(review.schedule.batches[culprit.batch].tasks),
        task_(tasks_[culprit.stage]),
        read_(review.task(culprit.batch, culprit.stage)),
        unit_(review.plant.units[read_.unit]),
        hours_(review.hours(unit_.calendar)) {}

  void run() const {
    check_phases();
    check_processing();
    check_calendars();
    if (culprit_.stage + 1 < std::ssize(tasks_)) {
      check_transfer(product_.recipe[culprit_.stage + 1], tasks_[culprit_.stage + 1]);
    } else if (task_.tank) {
      flag("tank", *task_.tank, fmt::format("goes to {}, but no stage follows it", *task_.tank));
    }
  }

 private:
  void flag(const char* rule, const std::string& subject, const std::string& cause) const {
    review_.flag(rule, culprit_, subject, fmt::format("{} {}", review_.task_name(culprit_), cause));
  }

  void check_phases() const {
    const auto check = [&](const char* phase, double taken, double given) {
      if (same_time(taken, given)) return;
      flag("phases", unit_.name,
           fmt::format("takes {} to {}, but the recipe says {}", review_.length(taken), phase, review_.length(given)));
    };
    check("prepare", task_.load - task_.start, stage_.prepare);
    check("load", task_.process - task_.load, load_time(product_, culprit_.stage));
    check("unload", task_.end - task_.unload, stage_.unload);
    if (before(task_.unload, task_.process_end)) {
      flag("phases", unit_.name,
           fmt::format("unloads at {}, before its processing ends at {}", review_.at(task_.unload),
                       review_.at(task_.process_end)));
    }
  }

  void check_processing() const {
    if (read_.mode == kUnknown) {
      std::vector<std::string> units;
      units.reserve(stage_.units.size());
      for (const UnitTime& mode : stage_.units) units.push_back(mode.unit);
      return flag("unit", unit_.name, fmt::format("cannot run on {}, only on {}", unit_.name, listed(units, "or")));
    }
    const double taken = review_.processing_time(culprit_.batch, culprit_.stage);
    const auto [shortest, longest] = times_of(stage_.units[read_.mode]);
    if ((!before(taken, shortest) && !before(longest, taken)) || review_.started(culprit_.batch, culprit_.stage))
      return;
    flag("processing_time", unit_.name,
         fmt::format("is processed for {}{}, but takes {}{} on {}", review_.length(taken),
                     stage_.pausable && hours_ ? " of open time" : "",
                     shortest < longest ? figure(shortest) + " to " : "", review_.length(longest), unit_.name));
  }

  void check_calendars() const {
    if (const OpenHours* window = review_.hours(stage_.start_in); window && !window->open_at(task_.load)) {
      flag("start_in", *stage_.start_in,
           fmt::format("starts loading at {}, but may do so only while calendar {} is open", review_.at(task_.load),
                       *stage_.start_in));
    }
    if (hours_ == nullptr) return;
    auto closed = hours_->first_closed({task_.start, stage_.pausable ? task_.process : task_.process_end});
    if (!closed) closed = hours_->first_closed({task_.unload, task_.end});
    if (!closed) return;
    const char* phase = before(*closed, task_.load)          ? "is being prepared"
                        : before(*closed, task_.process)     ? "is loading"
                        : before(*closed, task_.process_end) ? "is processing"
                                                             : "is unloading";
    flag("calendar", unit_.name,
         fmt::format("{} on {} at {}, while its calendar {} is closed", phase, unit_.name, review_.at(*closed),
                     *unit_.calendar));
  }

  void check_transfer(const Stage& next_stage, const Task& next) const {
    const bool stays_on = review_.task(culprit_.batch, culprit_.stage + 1).stays_on;
    if (task_.tank) {
      check_tank(next_stage, next);
    } else if (!stays_on && !admits(unit_.feeds, next.unit)) {
      flag("feeds", unit_.name, fmt::format("is on {}, which does not feed {}", unit_.name, next.unit));
    }
    if (next_stage.sync == Sync::unload) {
      check_storage(next);
    } else {
      check_sync(next_stage.sync == Sync::load, next);
    }
    if (stage_.max_wait && before(task_.process_end + *stage_.max_wait, next.load)) {
      flag("max_wait", unit_.name,
           fmt::format("is done at {} and waits {} for the next stage, but its max_wait is {}",
                       review_.at(task_.process_end), review_.length(next.load - task_.process_end),
                       review_.length(*stage_.max_wait)));
    }
  }

  void check_tank(const Stage& next_stage, const Task& next) const {
    const Tank& tank = review_.plant.tanks[read_.tank - review_.plant.units.size()];
    std::vector<std::string> causes;
    if (next_stage.sync != Sync::unload) {
      causes.emplace_back("the next stage is in line with it");
    } else if (storage_after(review_.plant, stage_) != Storage::tanks) {
      causes.emplace_back("its storage policy is not tanks");
    }
    if (!admits(tank.from, unit_.name)) causes.push_back("the tank is not connected from " + unit_.name);
    if (!admits(tank.to, next.unit)) causes.push_back("the tank is not connected to " + next.unit);
    if (!admits(tank.holds, product_.name)) causes.push_back("the tank does not hold " + product_.name);
    const auto sizing = sizing_stage(product_);
    const double made =
        sizing && static_cast<int>(*sizing) <= culprit_.stage ? review_.batches[culprit_.batch].amount : 0;
    if (tank.capacity && (product_.batch_size > *tank.capacity || made > *tank.capacity + kTolerance)) {
      causes.push_back(fmt::format("the tank takes only {} of its {}", figure(*tank.capacity),
                                   figure(std::max(product_.batch_size, made))));
    }
    if (!causes.empty()) flag("tank", tank.name, fmt::format("goes to {}, but {}", tank.name, listed(causes)));
  }

  [[nodiscard]] std::string wait() const {
    return fmt::format("waits {} in {} from {}", review_.length(task_.unload - task_.process_end), unit_.name,
                       review_.at(task_.process_end));
  }

  void check_sync(bool at_load, const Task& next) const {
    const double tie = at_load ? task_.load : task_.process;
    if (!same_time(next.load, tie)) {
      flag("sync", unit_.name,
           fmt::format("starts {} at {}, so the next stage must load then, not at {}",
                       at_load ? "loading" : "processing", review_.at(tie), review_.at(next.load)));
    } else if (before(task_.process_end, task_.unload)) {
      flag("zero_wait", unit_.name, wait() + ", but may not wait, as the next stage is in line with it");
    }
  }

  void check_storage(const Task& next) const {
    const Storage policy = storage_after(review_.plant, stage_);
    if (policy == Storage::zero_wait && before(task_.process_end, task_.unload)) {
      flag("zero_wait", unit_.name, wait() + ", but its storage policy is zero_wait");
    }
    if (before(next.load, task_.unload)) {
      flag("precedence", unit_.name,
           fmt::format("leaves {} at {}, but the next stage loads it earlier, at {}", unit_.name,
                       review_.at(task_.unload), review_.at(next.load)));
    } else if (before(task_.unload, next.load) && policy != Storage::unlimited && !task_.tank) {
      flag("storage", unit_.name,
           fmt::format("leaves {} at {} and enters {} at {}, with nowhere to be in between: {}", unit_.name,
                       review_.at(task_.unload), next.unit, review_.at(next.load),
                       policy == Storage::tanks  ? "it names no tank"
                       : policy == Storage::none ? "its storage policy is none"
                                                 : "its storage policy is zero_wait"));
    }
  }

  Review& review_;
  Culprit culprit_;
  const Product& product_;
  const Stage& stage_;
  const std::vector<Task>& tasks_;
  const Task& task_;
  const ReadTask& read_;
  const Unit& unit_;
  const OpenHours* hours_;
};

}  // namespace

void check_tasks(Review& review) {
  for (int batch = 0; batch < std::ssize(review.batches); ++batch) {
    if (!review.batches[batch].legible()) continue;
    const int stages = static_cast<int>(review.product_of(batch).recipe.size());
    for (int stage = 0; stage < stages; ++stage) TaskReview(review, {batch, stage}).run();
  }
}

}  // namespace batchwright::checking
