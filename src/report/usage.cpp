#include "report/usage.hpp"

#include <algorithm>

namespace batchwright::report {
namespace {

double share(double part, double whole) { return whole > kTolerance ? std::min(1.0, part / whole) : 0; }

void add_unit_stay(const Timeline& timeline, const Stay& stay, VesselUse& use) {
  // The phases of two stages in one stay may overlap, so they are joined before they are measured.
  std::vector<Interval> work;
  for (int stage = stay.first_stage; stage <= stay.last_stage; ++stage) {
    const Task& task = timeline.task(stay.batch, stage);
    const Stretches running = timeline.running(stay.batch, stage);
    work.insert(work.end(), running.begin(), running.end());
    work.insert(work.end(), {{task.start, task.process}, {task.unload, task.end}});
    use.paused += covered(timeline.pauses(stay.batch, stage), {task.process, task.process_end});
    if (task.unload > task.process_end + kTolerance) use.waiting += task.unload - task.process_end;
  }
  use.working += covered(united(std::move(work)), {stay.start, stay.end});
}

VesselUse vessel_use(const Timeline& timeline, int vessel) {
  const VesselLog& log = timeline.logs[vessel];
  VesselUse use{.stays = static_cast<int>(log.stays.size())};
  for (const Wash& wash : log.washes) use.cleaning += wash.end - wash.start;
  for (const Stay& stay : log.stays) {
    if (log.is_tank) {
      use.waiting += stay.end - stay.start;
    } else {
      add_unit_stay(timeline, stay, use);
    }
  }
  std::vector<Interval> shut = timeline.site.down(vessel);
  if (!log.is_tank) {
    const Stretches& closed = timeline.site.closed(log.vessel->calendar);
    shut.insert(shut.end(), closed.begin(), closed.end());
  }
  use.open = timeline.end - covered(united(std::move(shut)), {0, timeline.end});
  use.busy = share(use.cleaning + (log.is_tank ? use.waiting : use.working), use.open);
  return use;
}

ResourceUse resource_use(const std::vector<Level>& levels, double end) {
  ResourceUse use;
  for (const Level& level : levels) {
    const double length = std::max(0.0, std::min(level.during.to, end) - level.during.from);
    use.peak = std::max(use.peak, level.load);
    use.used += level.load * length;
    use.offered += level.capacity * length;
  }
  use.busy = share(use.used, use.offered);
  return use;
}

double time_in_storage(const Schedule& schedule) {
  double sum = 0;
  for (const Batch& batch : schedule.batches) {
    for (std::size_t stage = 1; stage < batch.tasks.size(); ++stage) {
      const Task& earlier = batch.tasks[stage - 1];
      const double gap = batch.tasks[stage].load - earlier.end;
      if (!earlier.tank && gap > kTolerance) sum += gap;
    }
  }
  return sum;
}

}  // namespace

Usage usage_of(const Timeline& timeline) {
  Usage usage{.waiting_in_storage = time_in_storage(timeline.schedule)};
  const auto consider = [&](const Bottleneck& rival) {
    if (rival.busy > (usage.bottleneck ? usage.bottleneck->busy : 0) + 1e-9) usage.bottleneck = rival;
  };
  for (int vessel = 0; vessel < timeline.site.vessel_count(); ++vessel) {
    const VesselUse& use = usage.vessels.emplace_back(vessel_use(timeline, vessel));
    const bool is_tank = timeline.site.is_tank(vessel);
    usage.cleaning += use.cleaning;
    usage.paused += use.paused;
    (is_tank ? usage.waiting_in_tanks : usage.waiting_in_units) += use.waiting;
    if (!is_tank) consider({timeline.site.vessel(vessel).name, false, use.busy});
  }
  for (std::size_t resource = 0; resource < timeline.levels.size(); ++resource) {
    const ResourceUse& use = usage.resources.emplace_back(resource_use(timeline.levels[resource], timeline.end));
    consider({timeline.plant.resources[resource].name, true, use.busy});
  }
  return usage;
}

}  // namespace batchwright::report
