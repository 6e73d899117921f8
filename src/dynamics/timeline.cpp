#include "dynamics/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace batchwright::dynamics {
namespace {

using flexible::Timetable;
using nonlinear::Program;
using nonlinear::Term;

/// A barrier method needs room inside its inequalities. The checker allows a thousand times as much.
constexpr double kRoom = 1e-9;
/// An event is not moved for less: the solution's lengths are no more exact.
constexpr double kLeastMove = 3e-7;

/// Events whose distance the equations so far determine.
class Ties {
 public:
  explicit Ties(std::size_t events) : parent_(events) { std::iota(parent_.begin(), parent_.end(), 0); }

  /// False if they were tied already.
  bool tie(int one, int other) {
    one = root(one);
    other = root(other);
    parent_[one] = other;
    return one != other;
  }

 private:
  int root(int event) {
    while (parent_[event] != event) event = parent_[event] = parent_[parent_[event]];
    return event;
  }

  std::vector<int> parent_;
};

}  // namespace

Timeline::Timeline(Program& program, const Timetable& table, std::vector<Term> lengths)
    : table_(table), lengths_(std::move(lengths)) {
  add_events(program);
  for (std::size_t index = 0; index < table.spans.size(); ++index) {
    const Timetable::Span& span = table.spans[index];
    const int row = span_rows_.emplace_back(program.row({span.offset, span.offset, scale_}));
    program.add(row, events_[span.to], 1);
    program.add(row, events_[span.from], -1);
    program.add(row, lengths_[index], -1);
  }
  add_lags(program);
}

void Timeline::add_events(Program& program) {
  double longest = 0;
  for (const Timetable::Span& span : table_.spans) longest += span.max;
  if (longest > 0) scale_ = longest / static_cast<double>(table_.spans.size());
  // An event that nothing holds back would otherwise drift off without end.
  double latest = std::ranges::max(table_.times);
  for (const Timetable::Lag& lag : table_.lags) latest = std::max(latest, lag.least);
  events_.push_back(Term::of(0));
  for (std::size_t event = 1; event < table_.times.size(); ++event) {
    events_.push_back(
        program.variable({table_.times[event], -latest - scale_, 4 * (latest + longest) + scale_, scale_}));
  }
}

void Timeline::add_lags(Program& program) {
  std::map<std::pair<int, int>, Interval> distances;  // From the lower-numbered event to the other.
  for (const Timetable::Lag& lag : table_.lags) {
    if (lag.from == lag.to) continue;
    Interval& distance =
        distances.try_emplace(std::minmax(lag.from, lag.to), Interval{-HUGE_VAL, HUGE_VAL}).first->second;
    if (lag.from < lag.to) distance.from = std::max(distance.from, lag.least);
    if (lag.from > lag.to) distance.to = std::min(distance.to, -lag.least);
  }
  Ties ties(events_.size());
  for (const Timetable::Span& span : table_.spans) ties.tie(span.from, span.to);
  for (const auto& [pair, distance] : distances) {
    // An equation that the others imply would make the rows dependent, so it stays a narrow range.
    const bool equation = distance.to - distance.from < kRoom && ties.tie(pair.first, pair.second);
    const Interval range = equation ? Interval{distance.from, distance.from}
                                    : Interval{std::min(distance.from, distance.to) - kRoom, distance.to + kRoom};
    if (pair.first == 0) {
      Program::Variable& variable = program.variables[events_[pair.second].variable];
      variable.lower = std::max(variable.lower, range.from);
      variable.upper = std::min(variable.upper, range.to);
    } else {
      const int row = program.row({range.from, range.to, scale_});
      program.add(row, events_[pair.second], 1);
      program.add(row, events_[pair.first], -1);
    }
  }
}

std::vector<double> Timeline::earliest_times(const nonlinear::Solution& solution, bool keep_ends) const {
  std::vector<double> solved(events_.size());
  std::ranges::transform(events_, solved.begin(), [&](Term event) { return solution.at(event); });
  std::vector<Timetable::Lag> lags = table_.lags;
  for (std::size_t index = 0; index < lengths_.size(); ++index) {
    const Timetable::Span& span = table_.spans[index];
    const double length = solution.at(lengths_[index]) + span.offset;
    lags.insert(lags.end(), {{span.from, span.to, length}, {span.to, span.from, -length}});
  }
  for (const Timetable::Instant& end : table_.ends) {
    if (keep_ends) lags.push_back({0, end.event, solved[end.event]});
  }
  std::ranges::stable_sort(lags, {}, [&](const Timetable::Lag& lag) { return solved[lag.from]; });

  // Longest paths. They cannot pass the solution's own times by more than its errors.
  std::vector<double> times(solved.size());
  std::ranges::transform(solved, times.begin(), [](double time) { return std::min(time, 0.0); });
  for (std::size_t pass = 0; pass <= times.size(); ++pass) {
    bool moved = false;
    for (const Timetable::Lag& lag : lags) {
      const double time = std::min(times[lag.from] + lag.least, solved[lag.to] + kLeastMove);
      if (lag.to == 0 || time <= times[lag.to] + kLeastMove) continue;
      times[lag.to] = time;
      moved = true;
    }
    if (!moved) return times;
  }
  return solved;
}

}  // namespace batchwright::dynamics
