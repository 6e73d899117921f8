#include "check/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

bool within(double furthest, std::initializer_list<double> times) {
  return std::ranges::all_of(times, [&](double time) { return std::abs(time) <= furthest; });
}

/// Appends the batch's tasks, and says whether all of them could be read.
bool read_tasks(Reading& reading, const Batch& batch, const Product& product, double furthest) {
  const std::size_t faults = reading.illegible.size();
  if (batch.tasks.size() != product.recipe.size()) {
    reading.illegible.push_back({"stages", batch.id, 0, product.name,
                                 fmt::format("{} has {} tasks, but the recipe of {} has {} stages", batch.id,
                                             batch.tasks.size(), product.name, product.recipe.size())});
    return false;
  }
  const int units = static_cast<int>(reading.plant.units.size());
  for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) {
    const Task& task = batch.tasks[stage];
    const auto refuse = [&](const char* rule, const std::string& subject, const std::string& cause) {
      reading.illegible.push_back(
          {rule, batch.id, stage + 1, subject, fmt::format("{} stage {} {}", batch.id, stage + 1, cause)});
    };
    ReadTask read{.unit = reading.catalogue.vessels[task.unit]};
    if (read.unit == kUnknown || read.unit >= units) {
      refuse("name", task.unit, fmt::format("runs on '{}', which is not a unit of the plant", task.unit));
    }
    if (task.tank) {
      read.tank = reading.catalogue.vessels[*task.tank];
      if (read.tank < units) {
        refuse("name", *task.tank, fmt::format("goes to '{}', which is not a tank of the plant", *task.tank));
      }
    }
    if (!within(furthest, {task.start, task.load, task.process, task.process_end, task.unload, task.end})) {
      refuse("time", task.unit, "has a time that is not a number, or is too large to be meant");
    }
    const auto& modes = product.recipe[stage].units;
    const auto mode = std::ranges::find(modes, task.unit, &UnitTime::unit);
    if (mode != modes.end()) read.mode = static_cast<int>(mode - modes.begin());
    if (stage > 0) {
      const Task& previous = batch.tasks[stage - 1];
      read.stays_on = previous.unit == task.unit && !previous.tank && same_time(previous.unload, task.load);
    }
    reading.tasks.push_back(read);
  }
  return reading.illegible.size() == faults;
}

void doubt_vessels_of(Reading& reading, const Batch& batch, int product) {
  const auto doubt = [&](const std::string& name) {
    if (const int vessel = reading.catalogue.vessels[name]; vessel != kUnknown)
      reading.doubts[vessel].incomplete = true;
  };
  for (const Task& task : batch.tasks) {
    doubt(task.unit);
    if (task.tank) doubt(*task.tank);
  }
  if (product == kUnknown) return;
  for (const Stage& stage : reading.plant.products[product].recipe) {
    for (const UnitTime& mode : stage.units) doubt(mode.unit);
  }
  for (const Tank& tank : reading.plant.tanks) doubt(tank.name);
}

void log_stays(Reading& reading, int batch) {
  const std::vector<Task>& tasks = reading.schedule.batches[batch].tasks;
  for (int stage = 0; stage < std::ssize(tasks); ++stage) {
    const Task& task = tasks[stage];
    const ReadTask& read = reading.task(batch, stage);
    std::vector<Stay>& stays = reading.logs[read.unit].stays;
    if (read.stays_on) {
      Stay& stay = stays.back();
      stay = {batch, stay.first_stage, stage, std::min(stay.start, task.start), std::max(stay.end, task.end)};
    } else {
      stays.push_back({batch, stage, stage, task.start, task.end});
    }
    if (read.tank != kUnknown && stage + 1 < std::ssize(tasks)) {
      const double end = std::max(task.end, tasks[stage + 1].process);
      reading.logs[read.tank].stays.push_back({batch, stage, stage, task.unload, end});
    }
    reading.makespan = std::max(reading.makespan, task.end);
  }
}

void read_batches(Reading& reading, double furthest) {
  std::map<std::string_view, const StartedBatch*> started;
  if (reading.plant.progress) {
    for (const StartedBatch& batch : reading.plant.progress->batches) started.emplace(batch.id, &batch);
  }
  reading.batches.reserve(reading.schedule.batches.size());
  for (const Batch& batch : reading.schedule.batches) {
    ReadBatch& read = reading.batches.emplace_back();
    read.product = reading.catalogue.products[batch.product];
    if (batch.order) read.order = reading.catalogue.orders[*batch.order];
    if (const auto found = started.find(batch.id); found != started.end()) read.started = found->second;

    const int first_task = static_cast<int>(reading.tasks.size());
    if (read.product == kUnknown) {
      reading.illegible.push_back(
          {"name", batch.id, 0, batch.product,
           fmt::format("{} is a batch of '{}', which is not a product of the plant", batch.id, batch.product)});
    } else if (read_tasks(reading, batch, reading.plant.products[read.product], furthest)) {
      read.first_task = first_task;
      log_stays(reading, static_cast<int>(reading.batches.size()) - 1);
      continue;
    }
    doubt_vessels_of(reading, batch, read.product);
  }
}

void read_cleanings(Reading& reading, double furthest) {
  for (int number = 0; number < std::ssize(reading.schedule.cleanings); ++number) {
    const Cleaning& cleaning = reading.schedule.cleanings[number];
    const int vessel = reading.catalogue.vessels[cleaning.unit];
    if (vessel == kUnknown) {
      reading.illegible.push_back({"name", "", 0, cleaning.unit,
                                   fmt::format("The cleaning from {} to {} is on '{}', which is not a unit or tank of "
                                               "the plant",
                                               cleaning.from, cleaning.to, cleaning.unit)});
    } else if (!within(furthest, {cleaning.start, cleaning.end})) {
      reading.illegible.push_back({"time", "", 0, cleaning.unit,
                                   fmt::format("The cleaning of {} from {} to {} has a time that is not a number, or "
                                               "is too large to be meant",
                                               cleaning.unit, cleaning.from, cleaning.to)});
      reading.doubts[vessel].incomplete = true;
    } else {
      reading.logs[vessel].washes.push_back({.cleaning = number, .start = cleaning.start, .end = cleaning.end});
      reading.makespan = std::max(reading.makespan, cleaning.end);
    }
  }
  for (VesselLog& log : reading.logs) {
    std::ranges::stable_sort(log.washes, {}, [](const Wash& wash) { return wash.start + wash.end; });
  }
}

/// Marks the washes that are the progress's cleanings.
void recall_cleanings(Reading& reading) {
  for (const Cleaning& past : reading.plant.progress->cleanings) {
    const int vessel = reading.catalogue.vessels[past.unit];
    std::vector<Wash>& washes = reading.logs[vessel].washes;
    const auto middle = [](const Wash& wash) { return (wash.start + wash.end) / 2; };
    const double when = (past.start + past.end) / 2;
    const auto first = std::ranges::lower_bound(washes, when - kTolerance, {}, middle);
    const auto last = std::ranges::upper_bound(washes, when + kTolerance, {}, middle);
    const auto found = std::find_if(first, last, [&](const Wash& wash) {
      const Cleaning& listed = reading.schedule.cleanings[wash.cleaning];
      return !wash.past && same_time(wash.start, past.start) &&
             std::tie(listed.from, listed.to, listed.method) == std::tie(past.from, past.to, past.method);
    });
    if (found != last) {
      found->past = true;
    } else {
      reading.forgotten.push_back(&past);
      reading.doubts[vessel].incomplete = true;
    }
  }
}

}  // namespace

double furthest_time(const Plant& plant) {
  const bool weekly = std::ranges::any_of(plant.calendars, [](const Calendar& calendar) { return !!calendar.open; });
  return weekly ? 2000.0 * 366 * 24 / hours_per(plant.time_unit) : 1e13;
}

Reading::Reading(const Plant& plant_to_read, const Schedule& schedule_to_read)
    : plant(plant_to_read), schedule(schedule_to_read), catalogue(plant_to_read) {
  for (const Unit& unit : plant.units) logs.push_back({.vessel = &unit});
  for (const Tank& tank : plant.tanks) logs.push_back({.vessel = &tank, .is_tank = true});
  doubts.resize(logs.size());
  const double furthest = furthest_time(plant);
  read_batches(*this, furthest);
  read_cleanings(*this, furthest);
  if (plant.progress) recall_cleanings(*this);
  for (int vessel = 0; vessel < std::ssize(logs); ++vessel) arrange(*this, vessel);
  calendars.reserve(plant.calendars.size());
  for (const Calendar& calendar : plant.calendars) calendars.emplace_back(plant, calendar, makespan + 1);
  operate(*this);
}

const std::string& Reading::contents(const VesselLog& log, int stay) const {
  static const std::string idle(kIdle);
  if (stay < 0) return log.vessel->last_product ? *log.vessel->last_product : idle;
  return stay < std::ssize(log.stays) ? product_of(log.stays[stay].batch).name : idle;
}

const StartedTask* Reading::started(int batch, int stage) const {
  const StartedBatch* record = batches[batch].started;
  if (record == nullptr) return nullptr;
  const auto found = record->tasks.find(stage + 1);
  return found == record->tasks.end() ? nullptr : &found->second;
}

}  // namespace batchwright::checking

namespace batchwright {

std::vector<VesselLog> vessel_logs(const Plant& plant, const Schedule& schedule) {
  return checking::Reading(plant, schedule).logs;
}

}  // namespace batchwright
