#include <algorithm>
#include <cmath>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"
#include "plant/shape.hpp"
#include "problem/compile_steps.hpp"
#include "problem/extremes.hpp"

namespace batchwright {
namespace {

Tick limit_in_ticks(const Clock& clock, const std::optional<double>& limit) {
  return limit ? clock.ticks(*limit) : kNever;
}

std::vector<bool> unit_flags(const Source& source, const std::optional<std::vector<std::string>>& names) {
  if (!names) return {};
  std::vector<bool> flags(source.vessels.size());
  for (const std::string& name : *names) flags[source.vessels.at(name)] = true;
  return flags;
}

std::vector<Window> downtime_of(const Clock& clock, const Vessel& vessel) {
  std::vector<Window> stated;
  stated.reserve(vessel.downtime.size());
  for (const Interval& down : vessel.downtime) stated.push_back({clock.ticks(down.from), clock.ticks(down.to)});
  std::sort(stated.begin(), stated.end(),
            [](const Window& a, const Window& b) { return a.from != b.from ? a.from < b.from : a.to < b.to; });
  std::vector<Window> merged;
  for (const Window& next : stated) {
    if (!merged.empty() && next.from < merged.back().to) {
      merged.back().to = std::max(merged.back().to, next.to);
    } else {
      merged.push_back(next);
    }
  }
  return merged;
}

ProblemVessel compile_vessel(const Source& source, const Clock& clock, const Vessel& vessel) {
  return {.name = vessel.name,
          .available_from = std::max<Tick>(0, clock.ticks(vessel.available_from)),
          .downtime = downtime_of(clock, vessel),
          .calendar = vessel.calendar ? source.calendars.at(*vessel.calendar) : kNone,
          .last_product = source.products.at(vessel.last_product ? std::string_view(*vessel.last_product) : kIdle),
          .max_dirty_hold = limit_in_ticks(clock, vessel.max_dirty_hold),
          .max_clean_hold = limit_in_ticks(clock, vessel.max_clean_hold)};
}

std::vector<int> tanks_between(const Source& source, const Problem& problem, const Product& product,
                               const ProblemStage& earlier, const ProblemStage& later) {
  std::vector<int> fitting;
  for (int vessel = problem.units; vessel < std::ssize(problem.vessels); ++vessel) {
    const Tank& tank = source.plant.tanks[vessel - problem.units];
    const ProblemVessel& pipes = problem.vessels[vessel];
    if (tank.capacity && product.batch_size > *tank.capacity) continue;
    if (tank.holds && std::count(tank.holds->begin(), tank.holds->end(), product.name) == 0) continue;
    if (std::any_of(earlier.modes.begin(), earlier.modes.end(),
                    [&](const Mode& m) { return pipes.takes_from(m.unit); }) &&
        std::any_of(later.modes.begin(), later.modes.end(), [&](const Mode& m) { return pipes.sends_to(m.unit); })) {
      fitting.push_back(vessel);
    }
  }
  return fitting;
}

void link_stages(const Source& source, const Problem& problem, const Product& product, std::size_t index,
                 std::vector<ProblemStage>& stages) {
  ProblemStage& stage = stages[index];
  stage.max_wait = limit_in_ticks(problem.clock, product.recipe[index].max_wait);
  if (const Sync sync = product.recipe[index + 1].sync; sync != Sync::unload) {
    stage.link = Link::in_line;
    stage.in_line_offset = sync == Sync::process ? stage.load : 0;
    stage.max_wait = kNever;
    return;
  }
  switch (storage_after(source.plant, product.recipe[index])) {
    case Storage::unlimited:
      stage.link = Link::store;
      break;
    case Storage::none:
      stage.link = Link::direct;
      break;
    case Storage::zero_wait:
      stage.link = Link::zero_wait;
      stage.max_wait = kNever;
      break;
    case Storage::tanks:
      stage.tanks = tanks_between(source, problem, product, stage, stages[index + 1]);
      stage.link = stage.tanks.empty() ? Link::direct : Link::tank;
      break;
  }
}

Mode compile_mode(const Source& source, const Clock& clock, const Stage& stage, const UnitTime& stated) {
  const auto [from, to] = times_of(stated);
  Mode mode{
      .unit = source.vessels.at(stated.unit), .time = clock.ticks(from), .spare = clock.ticks(to) - clock.ticks(from)};
  if (mode.spare == 0) {
    mode.burden = source.burden(evaluate(stage.cost, from), evaluate(stage.impact, from), stage.uses, from);
    return mode;
  }
  mode.burden = source.burden(0, 0, stage.uses, 0);
  const Burden after_one = source.burden(0, 0, stage.uses, 1);
  const Curve level = 0.0;
  for (int entry = 0; entry < Burden::kSize; ++entry) {
    const Shape shape(entry == Burden::kCost ? stage.cost : entry == Burden::kImpact ? stage.impact : level);
    mode.burden[entry] += shape.least(from, to, after_one[entry] - mode.burden[entry]);
    if (!std::isfinite(mode.burden[entry])) {
      throw InputError(
          {Diagnostic{.cause = "no least value can be found of the cost or impact of a stage on " + stated.unit,
                      .fix = "Write the curve more simply, or as a table"}});
    }
  }
  return mode;
}

ProblemProduct compile_product(const Source& source, const Problem& problem, const Product& product) {
  const Clock& clock = problem.clock;
  ProblemProduct compiled{.name = product.name,
                          .batch_size = product.batch_size,
                          .revenue = product.price * product.batch_size,
                          .burden = source.burden(product.cost, product.impact, product.uses, 0)};
  for (std::size_t index = 0; const Stage& stated : product.recipe) {
    ProblemStage stage{.prepare = clock.ticks(stated.prepare),
                       .load = clock.ticks(load_time(product, index++)),
                       .unload = clock.ticks(stated.unload),
                       .needs = source.needs(stated.needs),
                       .pausable = stated.pausable,
                       .start_in = stated.start_in ? source.calendars.at(*stated.start_in) : kNone};
    for (const UnitTime& mode : stated.units) stage.modes.push_back(compile_mode(source, clock, stated, mode));
    compiled.stages.push_back(std::move(stage));
  }
  for (std::size_t index = 0; index + 1 < compiled.stages.size(); ++index) {
    link_stages(source, problem, product, index, compiled.stages);
  }
  return compiled;
}

/// Refuses a plant whose tasks, end to end, would run past what ticks can count.
void require_countable(const Problem& problem) {
  const Tick cleaning = longest_cleaning(problem);
  double total = 0;
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      Tick longest = 0;
      for (const Mode& mode : stage.modes) longest = std::max(longest, mode.longest());
      total += product.most * static_cast<double>(stage.prepare + stage.load + longest + stage.unload + cleaning);
    }
  }
  if (total > static_cast<double>(kNever >> 4)) {
    throw InputError({Diagnostic{.cause = "the plant's times are too long to count in the small step that they share",
                                 .fix = "Write them with fewer decimals"}});
  }
}

}  // namespace

int Problem::option_named(int vessel, int from, int to, const std::optional<std::string>& method) const {
  const Succession pair = succession(vessel, from, to);
  for (int option = pair.first; option < pair.first + pair.count; ++option) {
    const int own = cleaning_options[option].method;
    if (own == kNone ? !method : method == methods[own]) return option;
  }
  return pair.count == 1 && !method ? pair.first : kNone;
}

Problem compile(const Plant& plant, const std::vector<std::string>& metrics) {
  return compile(plant, metrics, find_clock(plant));
}

Problem compile(const Plant& plant, const std::vector<std::string>& metrics, const Clock& clock) {
  const Source source(plant, metrics);
  Problem problem{.clock = clock,
                  .same_sequence = plant.same_sequence,
                  .swaps_allowed = plant.swaps_allowed,
                  .cleaning_per_batch = plant.cleaning_per_batch,
                  .units = static_cast<int>(plant.units.size()),
                  .categories = source.categories};
  problem.horizon = limit_in_ticks(problem.clock, plant.horizon);
  for (const Unit& unit : plant.units) {
    problem.vessels.push_back(compile_vessel(source, problem.clock, unit));
    problem.vessels.back().feeds = unit_flags(source, unit.feeds);
  }
  for (const Tank& tank : plant.tanks) {
    problem.vessels.push_back(compile_vessel(source, problem.clock, tank));
    problem.vessels.back().feeds = unit_flags(source, tank.to);
    problem.vessels.back().fed_from = unit_flags(source, tank.from);
  }
  for (const Product& product : plant.products) problem.products.push_back(compile_product(source, problem, product));
  compile_changeovers(source, problem);
  compile_batches(source, metrics, problem);
  require_countable(problem);
  compile_calendars(source, problem);
  return problem;
}

}  // namespace batchwright
