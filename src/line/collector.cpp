#include "line/collector.hpp"

namespace batchwright::line {

bool Collector::collect(const std::shared_ptr<const Model>& model, const std::vector<Screen>& screens, Beam beam) {
  return sweep(*model, screens, beam, budget, [&](const Totals& totals, const auto& path) {
    if (may_gain_by_waiting(*model, tradeoff->limits, totals)) {
      Values at_best{};
      for (int index = 0; index < tradeoff->size(); ++index) {
        at_best[index] = sum_at_best({tradeoff->objectives[index]}, totals);
      }
      if (!by_waiting.covers(at_best)) by_waiting.insert({at_best});
    }
    const Values values = tradeoff->values_of(totals);
    budget.spend(static_cast<std::int64_t>(found.size() / 16));
    if (!tradeoff->allows(totals) || found.covers(values)) return;
    budget.spend(static_cast<std::int64_t>(found.size()));
    found.insert({values, [model, moves = path()] { return plan_of(*model, moves); }});
  });
}

}  // namespace batchwright::line
