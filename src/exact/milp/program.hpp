#pragma once

// A whole model: a formulation, with the goal's metrics and limits.

#include <functional>

#include "batchwright/export.hpp"
#include "exact/milp/frame.hpp"
#include "problem/goal.hpp"

namespace batchwright::milp {

class Program {
 public:
  explicit Program(const Problem& problem) : frame(problem) {}

  Frame frame;

  /// The formulation must fit. Returns false, and leaves the model unfinished, once `should_stop` says yes.
  bool build(Formulation formulation, const std::vector<Limit>& limits, const std::function<bool()>& should_stop);

  /// Not for ratios. A time is held from below only: it is the metric's true value where it is minimised.
  Sum metric(Metric metric);
  Sum sum(const std::vector<Term>& terms);

 private:
  Sum tardiness();
  Sum earliness();
  [[nodiscard]] Sum over_batches(double ProblemProduct::*each) const;

  std::optional<Sum> tardiness_;
  std::optional<Sum> earliness_;
};

}  // namespace batchwright::milp
