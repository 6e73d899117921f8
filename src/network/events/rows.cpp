#include "network/events/rows.hpp"

#include <algorithm>

#include "network/events/layout.hpp"

namespace batchwright::network::events {

double most_of(const linear::Model& model, const Sum& sum) {
  Sum opposite = sum * -1;
  opposite.collect();
  return -model.least(opposite);
}

void not_before(linear::Model& model, const char* name, const Sum& later, const Sum& earlier, const Sum& margin,
                const Sum& off) {
  model.at_least(name, later + off * std::max(0.0, most_of(model, earlier - later)), earlier + margin);
}

Stretch choose_stretch(linear::Model& model, const std::vector<Interval>& stretches, const Sum& used, Interval range,
                       std::optional<double> at) {
  const auto meeting = [&](Interval times) {
    return std::vector(std::ranges::lower_bound(stretches, times.from - kInstant, {}, &Interval::to),
                       std::ranges::upper_bound(stretches, times.to + kInstant, {}, &Interval::from));
  };
  std::vector<Interval> choices = at ? meeting({*at, *at}) : std::vector<Interval>{};
  if (choices.empty()) choices = meeting({std::min(range.from, range.to), range.to});
  if (choices.size() == 1) return {used * choices.front().from, used * choices.front().to};
  Stretch stretch;
  Sum taken;
  for (const Interval& choice : choices) {
    const Sum chosen = model.binary("in_stretch");
    taken += chosen;
    stretch.from += chosen * choice.from;
    stretch.to += chosen * choice.to;
  }
  model.equal("one_stretch", taken, used);
  return stretch;
}

bool always_open(const std::vector<Interval>& stretches, double horizon) {
  return stretches.size() == 1 && stretches.front().from <= 0 && stretches.front().to >= horizon;
}

}  // namespace batchwright::network::events
