#include "dynamics/joint.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "batchwright/check.hpp"
#include "dynamics/accounts.hpp"
#include "dynamics/refinement.hpp"
#include "dynamics/timeline.hpp"
#include "dynamics/transcription.hpp"
#include "plant/curve.hpp"

namespace batchwright::dynamics {
namespace {

using flexible::Timetable;
using nonlinear::kNoBound;
using nonlinear::Program;
using nonlinear::Term;

constexpr int kMostJointRefinements = 8;

/// Batches that share a run.
struct Group {
  std::size_t product = 0;
  std::vector<std::size_t> batches;
  std::vector<Interval> ranges;  ///< Of the dynamic stages' times.
  double capacity = HUGE_VAL;    ///< Of the tanks that must take its amount.
  Run run;
  std::vector<Term> times;
  RunTerms terms;
};

const StartedTask* started_task(const Plant& plant, const Batch& batch, std::size_t stage) {
  if (!plant.progress) return nullptr;
  const auto record = std::ranges::find(plant.progress->batches, batch.id, &StartedBatch::id);
  if (record == plant.progress->batches.end()) return nullptr;
  const auto task = record->tasks.find(static_cast<int>(stage) + 1);
  return task == record->tasks.end() ? nullptr : &task->second;
}

double tank_capacity(const Plant& plant, const RecipeModel& model, const Batch& batch) {
  double capacity = HUGE_VAL;
  if (!model.sizing) return capacity;
  for (std::size_t stage = model.stages[*model.sizing].stage; stage < batch.tasks.size(); ++stage) {
    if (const std::optional<std::string>& tank = batch.tasks[stage].tank) {
      capacity = std::min(capacity, std::ranges::find(plant.tanks, *tank, &Tank::name)->capacity.value_or(HUGE_VAL));
    }
  }
  return capacity;
}

bool may_pause_in_range(const Plant& plant) {
  return std::ranges::any_of(plant.products, [](const Product& product) {
    return std::ranges::any_of(product.recipe,
                               [](const Stage& stage) { return stage.pausable && has_time_range(stage); });
  });
}

class Joint {
 public:
  Joint(const Works& works, const Schedule& sequence, const Runs& starts, Freedom freedom)
      : works_(works),
        sequence_(without_profiles(sequence)),
        bare_(bare_plant(works, sequence)),
        bare_metrics_(check(bare_, sequence_).metrics),
        moves_(freedom.times && has_time_ranges(bare_)) {
    if (moves_ || may_pause_in_range(bare_)) table_.emplace(bare_, sequence_);
    for (std::size_t index = 0; table_ && index < table_->spans.size(); ++index) {
      span_of_[{table_->spans[index].batch, table_->spans[index].stage}] = index;
    }
    form_groups(starts, freedom.alone);
  }

  std::optional<Operation> finish(const Market& market) {
    if (groups_.empty()) return operation_of(works_, sequence_, Runs(sequence_.batches.size()), market);
    for (int round = 0; round < kMostJointRefinements; ++round) {
      Program program;
      Accounts accounts(program, works_, bare_metrics_);
      add_groups(program, accounts);
      std::optional<Timeline> timeline;
      if (moves_) add_due_dates(program, accounts, timeline.emplace(program, *table_, span_lengths(program, accounts)));
      accounts.close(groups_.size());
      for (const Group& group : groups_) prefer_smooth(program, group.terms);
      // The accounts reckon from the sequence's own times. A later round starts from the last one's.
      for (const Group& group : groups_) {
        for (std::size_t stage = 0; round > 0 && stage < group.times.size(); ++stage) {
          if (group.times[stage].variable >= 0)
            program.variables[group.times[stage].variable].start = group.run[stage].time;
        }
      }
      nonlinear::Solution solution = works_.budget.minimise(program, true);
      if (!solution.converged) break;
      snap_times(program, solution);
      const Fit fit = read_runs(solution);
      if (fit == Fit::lost) break;
      if (fit == Fit::refined) continue;
      Market found = accounts.market_at(solution, market);
      if (!timeline) return operation_of(works_, sequence_, runs(), found);
      price_times(*timeline, solution, found);
      const bool keep_ends = works_.purpose.involves({"earliness"});
      return operation_of(works_, table_->schedule_at(timeline->earliest_times(solution, keep_ends)), runs(), found);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] const RecipeModel& model_of(const Group& group) const { return works_.makers[group.product]->model(); }
  [[nodiscard]] const Timetable::Span* span_at(std::size_t batch, std::size_t stage) const {
    const auto found = span_of_.find({batch, stage});
    return found == span_of_.end() ? nullptr : &table_->spans[found->second];
  }

  /// The processing time that the sequence gives a task.
  [[nodiscard]] double time_of(std::size_t batch, std::size_t stage) const {
    if (const Timetable::Span* span = span_at(batch, stage)) {
      return std::clamp(table_->times[span->to] - table_->times[span->from] - span->offset, span->min, span->max);
    }
    const Batch& own = sequence_.batches[batch];
    const Task& task = own.tasks[stage];
    const Stage& stated = bare_.products[works_.product_named(own.product)].recipe[stage];
    const Interval range = times_of(*std::ranges::find(stated.units, task.unit, &UnitTime::unit));
    const double taken = task.process_end - task.process;
    return started_task(works_.plant, own, stage) != nullptr && !stated.pausable
               ? taken
               : std::clamp(taken, range.from, range.to);
  }

  [[nodiscard]] Group group_of_one(std::size_t index, const Run& start) const {
    const Batch& batch = sequence_.batches[index];
    Group group{.product = works_.product_named(batch.product), .batches = {index}, .run = start};
    const RecipeModel& model = model_of(group);
    group.capacity = tank_capacity(works_.plant, model, batch);
    for (std::size_t own = 0; own < start.size(); ++own) {
      const std::size_t stage = model.stages[own].stage;
      Path& path = group.run[own];
      path.time = time_of(index, stage);
      const Timetable::Span* span = moves_ ? span_at(index, stage) : nullptr;
      group.ranges.push_back(span != nullptr ? Interval{span->min, span->max} : Interval{path.time, path.time});
      const StartedTask* started = started_task(works_.plant, batch, stage);
      if (started == nullptr || !started->profile) continue;
      path.given = started->profile;
      integrate(model.stages[own], path, own > 0 ? group.run[own - 1].states.back() : std::vector<double>());
    }
    return group;
  }

  void form_groups(const Runs& starts, bool alone) {
    std::map<std::vector<double>, std::size_t> known;
    for (std::size_t batch = 0; batch < starts.size(); ++batch) {
      if (!starts[batch]) continue;
      Group group = group_of_one(batch, *starts[batch]);
      std::vector<double> likeness{static_cast<double>(group.product), group.capacity};
      for (std::size_t stage = 0; stage < group.run.size(); ++stage) {
        const Path& path = group.run[stage];
        likeness.insert(likeness.end(),
                        {std::round(1e7 * path.time), std::round(1e7 * group.ranges[stage].from),
                         std::round(1e7 * group.ranges[stage].to), alone || path.given ? batch + 1.0 : 0});
      }
      if (const auto [place, is_new] = known.emplace(likeness, groups_.size()); is_new) {
        groups_.push_back(std::move(group));
      } else {
        groups_[place->second].batches.push_back(batch);
      }
    }
  }

  void add_groups(Program& program, Accounts& accounts) {
    for (Group& group : groups_) {
      const RecipeModel& model = model_of(group);
      const int count = static_cast<int>(group.batches.size());
      group.times.clear();
      for (std::size_t own = 0; own < group.run.size(); ++own) {
        const std::size_t stage = model.stages[own].stage;
        group.times.push_back(term_within(program, time_of(group.batches.front(), stage), group.ranges[own]));
        accounts.add_stage(model.product.recipe[stage], group.times.back(), count);
      }
      group.terms = transcribe(program, model, group.run, group.times);
      for (const PathTerms& terms : group.terms) {
        accounts.add("cost", terms.cost, count);
        accounts.add("impact", terms.impact, count);
      }
      if (!model.sizing) continue;
      const Term amount = group.terms[*model.sizing].amount;
      accounts.add_made(group.product, amount, count);
      if (amount.variable >= 0) program.variables[amount.variable].upper = group.capacity;
    }
  }

  std::vector<Term> span_lengths(Program& program, Accounts& accounts) {
    std::vector<std::optional<Term>> known(table_->spans.size());
    for_spans([&](const Group& group, std::size_t own, std::size_t span) { known[span] = group.times[own]; });
    lengths_.clear();
    for (const Timetable::Span& span : table_->spans) {
      if (const std::optional<Term>& shared = known[lengths_.size()]) {
        lengths_.push_back(*shared);
        continue;
      }
      lengths_.push_back(term_within(program, time_of(span.batch, span.stage), {span.min, span.max}));
      const Product& product = bare_.products[works_.product_named(sequence_.batches[span.batch].product)];
      accounts.add_stage(product.recipe[span.stage], lengths_.back(), 1);
    }
    return lengths_;
  }

  /// For each span of a dynamic stage: its group, the stage among the dynamic ones, and the span's number.
  template <class Action>
  void for_spans(const Action& action) const {
    for (const Group& group : groups_) {
      for (const std::size_t batch : group.batches) {
        for (std::size_t own = 0; own < group.run.size(); ++own) {
          const auto span = span_of_.find({batch, model_of(group).stages[own].stage});
          if (span != span_of_.end()) action(group, own, span->second);
        }
      }
    }
  }

  void add_due_dates(Program& program, Accounts& accounts, const Timeline& timeline) const {
    accounts.free_total("makespan");
    accounts.add("makespan", timeline.event(table_->makespan), 1);
    std::map<std::string_view, std::vector<Timetable::Instant>> ends;
    for (std::size_t batch = 0; batch < table_->ends.size(); ++batch) {
      if (const std::optional<std::string>& order = sequence_.batches[batch].order)
        ends[*order].push_back(table_->ends[batch]);
    }
    const auto when = [&](const Timetable::Instant& end) { return table_->times[end.event] + end.offset; };
    const double size = metric_size(bare_metrics_, "makespan");
    for (const auto& [metric, sign] : {std::pair("tardiness", 1.0), {"earliness", -1.0}}) {
      if (!works_.purpose.involves({metric})) continue;
      accounts.free_total(metric);
      for (const Order& order : bare_.orders) {
        const std::vector<Timetable::Instant>& own = ends[order.id];
        if (!order.due || own.empty()) continue;
        // An order is early only if the batch that is now its last is.
        const Timetable::Instant last = std::ranges::max(own, {}, when);
        const double now = std::max(0.0, sign * (when(last) - *order.due));
        const Term off = program.variable({now, 0, now + 100 * size, size / static_cast<double>(table_->ends.size())});
        accounts.add(metric, off, order.weight);
        for (const Timetable::Instant& end : sign > 0 ? own : std::vector{last}) {
          const int row =
              program.row({sign * (end.offset - *order.due), kNoBound, program.variables[off.variable].scale});
          program.add(row, off, 1);
          program.add(row, timeline.event(end.event), -sign);
        }
      }
    }
  }

  /// A barrier method stops a hair short of a bound.
  void snap_times(const Program& program, nonlinear::Solution& solution) const {
    constexpr double kHair = 1e-7;
    for (const Term& length : lengths_) {
      if (length.variable < 0) continue;
      double& time = solution.values[length.variable];
      for (const double bound : {program.variables[length.variable].lower, program.variables[length.variable].upper}) {
        if (std::abs(time - bound) < kHair * std::min(1.0, bound)) time = bound;
      }
    }
  }

  Fit read_runs(const nonlinear::Solution& solution) {
    Fit worst = Fit::agrees;
    for (Group& group : groups_) {
      read_run(solution, group.terms, group.run);
      worst = std::max(worst, compare_and_refine(model_of(group), group.run));
    }
    return worst;
  }

  /// The mean over a product's batches. A product that is not made gets the mean over all.
  void price_times(const Timeline& timeline, const nonlinear::Solution& solution, Market& market) const {
    std::map<std::pair<std::size_t, std::size_t>, std::vector<double>> seen;
    std::vector<double> all;
    for_spans([&](const Group& group, std::size_t own, std::size_t span) {
      all.push_back(seen[{group.product, own}].emplace_back(timeline.price_of_span(solution, span)));
    });
    for (std::size_t product = 0; product < market.time_prices.size() && !all.empty(); ++product) {
      for (std::size_t own = 0; own < market.time_prices[product].size(); ++own) {
        const std::vector<double>& prices = seen.contains({product, own}) ? seen[{product, own}] : all;
        market.time_prices[product][own] =
            std::reduce(prices.begin(), prices.end()) / static_cast<double>(prices.size());
      }
    }
  }

  Runs runs() {
    Runs found(sequence_.batches.size());
    for (Group& group : groups_) {
      const auto shared = std::make_shared<const Run>(std::move(group.run));
      for (const std::size_t batch : group.batches) found[batch] = shared;
    }
    return found;
  }

  const Works& works_;
  const Schedule sequence_;
  const Plant bare_;
  const Metrics bare_metrics_;
  const bool moves_;
  std::optional<Timetable> table_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> span_of_;  // By batch and stage.
  std::vector<Group> groups_;
  std::vector<Term> lengths_;
};

}  // namespace

std::optional<Operation> operate(const Works& works, const Schedule& sequence, const Runs& starts, const Market& market,
                                 Freedom freedom) {
  return Joint(works, sequence, starts, freedom).finish(market);
}

}  // namespace batchwright::dynamics
