#include "exact/milp/timing.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::milp {

int Timing::add_event(std::string name, Tick earliest, Tick latest) {
  latest = std::max(earliest, latest);
  events_.push_back({model_.continuous(std::move(name), clock_.time(earliest), clock_.time(latest)), earliest, latest});
  return static_cast<int>(events_.size()) - 1;
}

void Timing::after(std::string name, int from, int to, const Sum& lag, const std::vector<Sum>& when) {
  Sum unmet;
  for (const Sum& condition : when) {
    if (condition.is(0)) return;
    unmet += 1 - condition;
  }
  model_.at_least_if(std::move(name), time(to), time(from) + in_time(lag), when);
  distances_.push_back({from, to, lag, std::move(unmet)});
}

void Timing::exactly_after(std::string name, int from, int to, const Sum& lag) {
  model_.equal(std::move(name), time(to), time(from) + in_time(lag));
  distances_.push_back({from, to, lag, {}});
  distances_.push_back({to, from, lag * -1, {}});
}

std::optional<std::vector<Tick>> Timing::retime(const std::vector<double>& values, bool keep_late) const {
  struct Arc {
    int from;
    int to;
    Tick lag;
  };
  std::vector<Arc> arcs;
  for (const Distance& distance : distances_) {
    if (distance.unmet.at(values) < 0.5)
      arcs.push_back({distance.from, distance.to, std::llround(distance.lag.at(values))});
  }
  // In the solution's order of time, few passes are needed.
  std::ranges::sort(arcs, {}, [&](const Arc& arc) { return time(arc.from).at(values); });

  std::vector<Tick> instants;
  instants.reserve(events_.size());
  for (const Event& event : events_) {
    instants.push_back(std::clamp(keep_late ? clock_.ticks(event.time.at(values)) : 0, event.earliest, event.latest));
  }
  for (std::size_t pass = 0; pass <= events_.size(); ++pass) {
    bool moved = false;
    for (const Arc& arc : arcs) {
      if (instants[arc.to] >= instants[arc.from] + arc.lag) continue;
      instants[arc.to] = instants[arc.from] + arc.lag;
      if (instants[arc.to] > events_[arc.to].latest) return std::nullopt;
      moved = true;
    }
    if (!moved) return instants;
  }
  return std::nullopt;
}

}  // namespace batchwright::milp
