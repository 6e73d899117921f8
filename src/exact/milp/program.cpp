#include "exact/milp/program.hpp"

namespace batchwright::milp {

bool Program::build(Formulation formulation, const std::vector<Limit>& limits,
                    const std::function<bool()>& should_stop) {
  const auto add = formulation == Formulation::immediate_precedence ? add_immediate_precedence : add_general_precedence;
  if (!add(frame, should_stop)) return false;
  for (std::size_t index = 0; index < limits.size(); ++index) {
    frame.model.at_least(name({"limit", std::to_string(index + 1)}), limits[index].most, sum(limits[index].terms));
  }
  return true;
}

Sum Program::metric(Metric metric) {
  switch (metric.kind) {
    case Metric::makespan:
      return frame.timing.time(frame.makespan);
    case Metric::tardiness:
      return tardiness_ ? *tardiness_ : tardiness_.emplace(tardiness());
    case Metric::earliness:
      return earliness_ ? *earliness_ : earliness_.emplace(earliness());
    case Metric::profit:
      return over_batches(&ProblemProduct::revenue) - frame.burden(Burden::kCost);
    case Metric::amount:
      return over_batches(&ProblemProduct::batch_size);
    default:
      return frame.burden(metric.entry);
  }
}

Sum Program::sum(const std::vector<Term>& terms) {
  Sum total;
  for (const Term& term : terms) total += metric(term.metric) * term.weight;
  total.collect();
  return total;
}

Sum Program::over_batches(double ProblemProduct::*each) const {
  Sum total;
  for (std::size_t batch = 0; batch < frame.made.size(); ++batch) {
    total += frame.made[batch] * (frame.problem.products[frame.problem.batches[batch].product].*each);
  }
  return total;
}

Sum Program::tardiness() {
  const Problem& problem = frame.problem;
  Sum total;
  for (std::size_t index = 0; index < problem.orders.size(); ++index) {
    const ProblemOrder& order = problem.orders[index];
    if (order.due >= frame.horizon) continue;
    const Sum late = frame.model.continuous(name({"too_late", frame.labels.orders[index]}), 0,
                                            problem.clock.time(frame.horizon - order.due));
    for (int batch = order.first_batch; batch < order.first_batch + order.batches; ++batch) {
      frame.model.at_least(name({"late", frame.labels.batches[batch]}), late,
                           frame.finish(batch) - problem.clock.time(order.due));
    }
    total += late * order.weight;
  }
  return total;
}

Sum Program::earliness() {
  const Problem& problem = frame.problem;
  Sum total;
  for (std::size_t index = 0; index < problem.orders.size(); ++index) {
    const ProblemOrder& order = problem.orders[index];
    if (order.due >= kNever || order.due <= 0 || order.batches == 0) continue;
    const double due = problem.clock.time(order.due);
    const Sum early = frame.model.continuous(name({"too_early", frame.labels.orders[index]}), 0, due);
    // An order is complete with whichever of its batches ends last.
    Sum chosen;
    for (int batch = order.first_batch; batch < order.first_batch + order.batches; ++batch) {
      const std::string& label = frame.labels.batches[batch];
      const Sum last = order.batches == 1 ? Sum(1) : frame.model.binary(name({"completes", label}));
      frame.model.at_least_if(name({"soon", label}), early, due - frame.finish(batch), {last});
      chosen += last;
    }
    frame.model.equal(name({"one_completes", frame.labels.orders[index]}), chosen, 1);
    total += early * order.weight;
  }
  return total;
}

}  // namespace batchwright::milp
