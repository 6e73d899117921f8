// General precedence (thesis, section 5.6.1): one binary for each pair of tasks that may meet says which goes first.

#include "exact/milp/precedences.hpp"

namespace batchwright::milp {

bool add_general_precedence(Frame& frame, const std::function<bool()>& should_stop) {
  const Problem& problem = frame.problem;
  Precedences precedences(frame);
  for (int vessel = 0; vessel < std::ssize(frame.stays); ++vessel) {
    const std::vector<Stay>& stays = frame.stays[vessel];
    const auto cleaning = [&](int from, int to) { return quickest_cleaning(problem, vessel, from, to); };
    for (auto one = stays.begin(); one != stays.end(); ++one) {
      if (should_stop()) return false;
      const int product = frame.product_of(*one);
      const std::string label = name({frame.labels.vessels[vessel], frame.labels.tasks[one->task]});
      frame.clean_first(label, *one, one->present,
                        lasting(one->present, cleaning(problem.vessels[vessel].last_product, product)));
      frame.clean_last(label, *one, one->present, lasting(one->present, cleaning(product, problem.idle())));
      for (auto other = one + 1; other != stays.end(); ++other) {
        const int other_product = frame.product_of(*other);
        precedences.separate(*one, *other, precedences.ahead(*one, *other), cleaning(product, other_product),
                             cleaning(other_product, product));
      }
    }
    if (vessel < problem.units) frame.add_workload(vessel, frame.least_head_and_tail(vessel));
  }
  frame.imply_cleanings();
  frame.rule_out_deadlocks();
  return true;
}

}  // namespace batchwright::milp
