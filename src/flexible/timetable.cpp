#include "flexible/timetable.hpp"

#include <algorithm>
#include <unordered_map>

#include "check/operation.hpp"
#include "flexible/clocks.hpp"
#include "flexible/frame.hpp"
#include "solve/replan/names.hpp"

namespace batchwright::flexible {
namespace {

/// The plant with room for exactly the schedule's batches, whatever its objective would make worth considering.
Plant with_counts_of(Plant plant, const Schedule& schedule) {
  for (Product& product : plant.products) {
    if (!product.batches && !product.demand) continue;
    const auto count = static_cast<int>(std::ranges::count(schedule.batches, product.name, &Batch::product));
    product.batches = {count, count};
    product.demand.reset();
    product.shortfall_penalty.reset();
  }
  return plant;
}

}  // namespace

struct Timetable::Compiled {
  Compiled(const Plant& given, const Schedule& schedule)
      : plant(with_counts_of(given, schedule)),
        problem(compile_finely(plant, metrics)),
        places(replan::name_batches(problem, schedule)),
        tariffs(plant, metrics, problem),
        frame(problem, tariffs, to_plan(problem, schedule),
              {.delay_pays = true, .blur = problem.clock.ticks(kSameInstant)}) {}

  const std::vector<std::string> metrics{"makespan"};
  const Plant plant;
  Problem problem;
  const std::vector<int> places;
  const Tariffs tariffs;
  const Frame frame;
};

Timetable::Timetable(const Plant& plant, const Schedule& schedule)
    : compiled_(std::make_shared<Compiled>(plant, schedule)) {
  const Frame& frame = compiled_->frame;
  const Problem& problem = compiled_->problem;
  const Clock& clock = problem.clock;
  for (const Tick time : frame.times) times.push_back(clock.time(time));
  for (const flexible::Lag& lag : frame.lags) lags.push_back({lag.from, lag.to, clock.time(lag.least)});
  for (const flexible::Lag& target : frame.targets) {
    // A target that the plant's progress waives is missed by no more than it is.
    const Tick kept = frame.times[target.to] - frame.times[target.from];
    lags.push_back({target.from, target.to, clock.time(problem.history ? std::min(kept, target.least) : target.least)});
  }
  for (int event = 1; event < std::ssize(times); ++event) lags.push_back({0, event, 0});
  std::vector<int> listed_as(problem.batches.size());
  for (int index = 0; const int place : compiled_->places) {
    listed_as[place] = index++;
    const Moment end = frame.end_of(problem.batches[place]);
    ends.push_back({end.event, clock.time(end.offset)});
  }
  for (const flexible::Span& span : frame.spans) {
    const ProblemTask& task = problem.tasks[span.task];
    spans.push_back({listed_as[task.batch], task.stage, span.from.event, span.to.event,
                     clock.time(span.from.offset - span.to.offset), clock.time(span.tariff->shortest),
                     clock.time(span.tariff->longest)});
  }
  makespan = frame.makespan.event;
}

Schedule Timetable::schedule_at(const std::vector<double>& other_times) const {
  const Problem& problem = compiled_->problem;
  std::vector<Tick> ticks;
  ticks.reserve(other_times.size());
  for (const double time : other_times) ticks.push_back(std::max<Tick>(0, problem.clock.ticks(time)));
  Schedule schedule = to_schedule(compiled_->plant, problem, compiled_->frame.plan_at(ticks));
  std::unordered_map<std::string_view, std::size_t> position;
  for (const int place : compiled_->places) position.emplace(problem.batches[place].named, position.size());
  std::ranges::sort(schedule.batches, {}, [&](const Batch& batch) { return position.at(batch.id); });
  state_conditions(compiled_->plant, schedule);
  return schedule;
}

}  // namespace batchwright::flexible
