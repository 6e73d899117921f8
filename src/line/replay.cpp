#include <algorithm>

#include "line/model.hpp"

namespace batchwright::line {
namespace {

/// Times a path anew from the routes, as its clocks are rounded up and leave out what the goal does not need.
class Replay {
 public:
  explicit Replay(const Model& model) : model_(model), problem_(*model.problem), made_(model.kinds.size(), 0) {
    plan_.tasks.resize(problem_.tasks.size());
    for (int unit = 0; unit < problem_.units; ++unit) {
      units_.push_back({problem_.vessels[unit].last_product, problem_.vessels[unit].available_from});
    }
  }

  Plan run(const Path& path) && {
    for (const Move* move : path) move->leg == Leg::finish ? finish(*move) : add_leg(*move);
    return std::move(plan_);
  }

 private:
  struct UnitState {
    int product = 0;
    Tick free = 0;
    bool used = false;
  };

  [[nodiscard]] std::vector<Tick> block_starts(const Move& move, std::span<const Step> steps, Tick earliest) const {
    const Route& route = model_.layout.routes[model_.kinds[move.kind].product];
    const int first = steps.front().block;
    const int last = steps.back().block;
    std::vector<Tick> starts(route.blocks(), 0);
    starts[first] = earliest;
    for (std::size_t index = 0; index < steps.size(); ++index) {
      const Step& step = steps[index];
      const Tick cleaning = move.options[index] == kNone ? 0 : problem_.cleaning_options[move.options[index]].time;
      starts[step.block] = std::max(starts[step.block], units_[step.unit].free + cleaning - step.start);
    }
    for (int block = first; block < last; ++block) {
      starts[block + 1] = std::max(starts[block + 1], starts[block] + route.gaps[block].least);
    }
    for (int block = last - 1; block >= first; --block) {
      starts[block] = std::max(starts[block], starts[block + 1] - route.gaps[block].most);
    }
    return starts;
  }

  void add_leg(const Move& move) {
    const Kind& kind = model_.kinds[move.kind];
    const Route& route = model_.layout.routes[kind.product];
    const std::span<const Step> steps = steps_of(model_.layout, kind.product, move.leg);
    if (move.leg != Leg::tail) ++made_[move.kind];
    const int first_task = problem_.batches[kind.batches[made_[move.kind] - 1]].first_task;
    const int offset = route.step_on[steps.front().unit];

    const Tick earliest = move.leg == Leg::tail ? plan_.tasks[first_task + offset - 1].process_end : kind.release;
    const std::vector<Tick> starts = block_starts(move, steps, earliest);
    if (move.leg == Leg::tail) leave(route.steps[offset - 1], first_task + offset - 1, starts);
    for (int index = 0; index < std::ssize(steps); ++index) {
      const Step& step = steps[index];
      const int task = first_task + offset + index;
      const Tick start = starts[step.block];
      clean(step.unit, move.options[index], kind.product, task, start + step.start);
      plan_.tasks[task] = {.unit = step.unit, .load = start + step.load, .process_end = start + step.process_end};
      units_[step.unit] = {.product = kind.product, .used = true};
      leave(step, task, starts);
    }
  }

  void leave(const Step& step, int task, const std::vector<Tick>& starts) {
    plan_.tasks[task].unload = starts[step.end_block] + step.unload;
    units_[step.unit].free = starts[step.end_block] + step.end;
  }

  void clean(int unit, int option, int product, int task, Tick needed) {
    if (option == kNone) return;
    Tick start = units_[unit].free;
    if (task != kNone) {
      const Tick latest = needed - problem_.cleaning_options[option].time;
      start = std::max(start, latest - problem_.vessels[unit].max_clean_hold);
    }
    plan_.cleanings.push_back({unit, units_[unit].product, product, option, start, task});
  }

  void finish(const Move& move) {
    auto option = move.options.begin();
    for (int unit = 0; unit < problem_.units; ++unit) {
      if (units_[unit].used) clean(unit, *option++, problem_.idle(), kNone, kNever);
    }
  }

  const Model& model_;
  const Problem& problem_;
  std::vector<int> made_;
  std::vector<UnitState> units_;
  Plan plan_;
};

}  // namespace

Plan plan_of(const Model& model, const Path& path) { return Replay(model).run(path); }

}  // namespace batchwright::line
