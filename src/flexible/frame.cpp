#include "flexible/frame.hpp"

#include <algorithm>

#include "flexible/framer.hpp"

namespace batchwright::flexible {

Frame::Frame(const Problem& compiled, const Tariffs& tariffs, Plan decided, const FrameSettings& settings)
    : problem(compiled), plan(std::move(decided)), end_by(std::min(settings.end_by, compiled.horizon)) {
  Framer(*this, tariffs, settings).run();
}

Moment Frame::end_of(const ProblemBatch& batch) const {
  const std::vector<ProblemStage>& stages = problem.products[batch.product].stages;
  return tasks[batch.first_task + stages.size() - 1].unload + stages.back().unload;
}

Plan Frame::plan_at(const std::vector<Tick>& other) const {
  Plan moved = plan;
  for (std::size_t task = 0; task < tasks.size(); ++task) {
    moved.tasks[task].load = tasks[task].load.at(other);
    moved.tasks[task].process_end = tasks[task].process_end.at(other);
    moved.tasks[task].unload = tasks[task].unload.at(other);
  }
  for (std::size_t index = 0; index < cleanings.size(); ++index)
    moved.cleanings[index].start = cleanings[index].at(other);
  return moved;
}

Totals Frame::totals_at(const std::vector<Tick>& other) const {
  Totals totals = fixed;
  Tick last = 0;
  for (const Moment& end : ends) last = std::max(last, end.at(other));
  totals.makespan = problem.clock.time(last);
  for (const Delivery& delivery : deliveries) {
    const ProblemOrder& order = problem.orders[delivery.order];
    Tick complete = 0;
    for (const ProblemBatch& batch : std::span(problem.batches).subspan(order.first_batch, order.batches)) {
      if (plan.makes(batch)) complete = std::max(complete, end_of(batch).at(other));
    }
    (complete > order.due ? totals.tardiness : totals.earliness) +=
        order.weight * problem.clock.time(std::abs(complete - order.due));
  }
  for (const Span& span : spans) totals.burden += span.tariff->burden(span.at(other));
  return totals;
}

Tick Frame::excess_at(const std::vector<Tick>& other) const {
  Tick excess = 0;
  for (const Lag& target : targets) excess += std::max<Tick>(0, target.least - other[target.to] + other[target.from]);
  return excess;
}

}  // namespace batchwright::flexible
