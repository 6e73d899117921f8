// Puts the events of a plan on points.

#include "network/events/frame.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "network/events/stays.hpp"

namespace batchwright::network::events {
namespace {

/// Events of one instant go in order of their phase.
constexpr int kUsualPhase = 1;
constexpr int kPhases = 3;

/// What an event does to a vessel or a stock. A vessel is taken at a start and given back at an end.
struct Touch {
  int clock = 0;
  bool gives = false;
  int stock = kNone;
  double amount = 0;
};

struct Event {
  double time = 0;
  int phase = kUsualPhase;
  int* point = nullptr;  ///< Where its point is to be written.
  std::vector<Touch> touches;
};

/// Events that share a point.
struct Moment {
  std::span<Event> events;
  std::vector<int> tight;  ///< Stocks.
  int point = 0;

  [[nodiscard]] double time() const { return events.front().time; }
};

class Numbering {
 public:
  Numbering(const Layout& layout, const Plan& plan, Dice* ties) : layout_(layout), plan_(plan), ties_(ties) {
    // Events point into these, which therefore must not move.
    frame_.spans.reserve(plan.runs.size() + plan.holds.size());
    frame_.last_gaps.resize(layout.vessels);
    frame_.date_points.assign(layout.dates.size(), {0});
    const std::vector<Sequence> sequences = sequences_of(layout, plan);
    for (int vessel = 0; vessel < layout.vessels; ++vessel) add_sequence(vessel, sequences[vessel]);
    for (std::size_t index = 0; index < layout.dates.size(); ++index) {
      const Date& date = layout.dates[index];
      touch(add_event(time_of(layout, plan, date), kUsualPhase, frame_.date_points[index].front()), date.stock,
            date.amount > 0, std::abs(date.amount));
    }
    gather_moments();
    find_tight_moments();
  }

  Frame fixed() && {
    frame_.ranges.push_back({0, layout_.network.horizon});
    number_in_turn(moments_, Opening{}, kInfinity);
    return finish();
  }

  Frame packed(const Opening& opening, Dice& dice) && {
    const auto from = std::ranges::lower_bound(moments_, opening.window.from - kInstant, {}, &Moment::time);
    const auto to = std::ranges::upper_bound(moments_, opening.window.to + kInstant, {}, &Moment::time);
    frame_.ranges.push_back({0, layout_.network.horizon});
    number_in_turn({moments_.begin(), from}, opening, opening.latest);
    number_packed({from, to}, opening, dice);
    number_in_turn({to, moments_.end()}, opening, kInfinity);
    return finish();
  }

 private:
  Event& add_event(double time, int phase, int& point) { return events_.emplace_back(Event{time, phase, &point, {}}); }

  void touch(Event& event, int stock, bool gives, double amount = 0) const {
    const int clock = layout_.stock_clock[stock];
    if (clock != kNone) event.touches.push_back({clock, gives, stock, amount});
  }

  void add_sequence(int vessel, const Sequence& sequence) {
    double free_from = -kInfinity;
    int phase = 0;
    const auto next_phase = [&](const Mode* mode, double time, int step) {
      const bool loose =
          ties_ != nullptr && mode != nullptr && mode->continuous && layout_.network.tasks[mode->task].needs.empty();
      const int wanted = loose ? ties_->below(kPhases) : kUsualPhase;
      phase = time <= free_from + kInstant ? std::max(wanted, phase + step) : wanted;
      free_from = std::max(free_from, time);
      return phase;
    };
    for (const Stay& stay : sequence.stays) {
      Span& span = frame_.spans.emplace_back(Span{vessel, stay.state});
      span.fixed = span.planned = true;
      span.at = (stay.start + stay.end) / 2;
      add_gap(stay.changeover, span.gap);
      const Mode* mode = layout_.mode(vessel, stay.state);
      const int clock = layout_.vessel_clock[vessel];
      const int start_phase = next_phase(mode, stay.start, 0);
      const std::size_t start = events_.size();
      add_event(free_from, start_phase, span.first).touches.push_back({clock, false});
      if (mode == nullptr && &stay == &sequence.stays.back() && lasts(layout_, plan_, plan_.holds[stay.index])) {
        span.last = kNone;
        continue;
      }
      const int end_phase = next_phase(mode, stay.end, 1);
      add_event(free_from, end_phase, span.last).touches.push_back({clock, true});
      if (mode != nullptr) add_stock_changes(plan_.runs[stay.index], span, start);
    }
    add_gap(sequence.last_changeover, frame_.last_gaps[vessel]);
  }

  /// The run's start is `events_[start]`, and its end the next.
  void add_stock_changes(const Run& run, Span& span, std::size_t start) {
    const Mode& mode = layout_.network.modes[run.mode];
    const Task& task = layout_.network.tasks[mode.task];
    for (const Need& need : task.needs) {
      touch(events_[start], layout_.stock_of(need), false);
      touch(events_[start + 1], layout_.stock_of(need), true);
    }
    if (mode.continuous) return;
    span.size = run.amount;
    for (const Share& share : task.uses) touch(events_[start], share.material, false, share.share * run.amount);
    span.arrivals.resize(task.makes.size());
    for (std::size_t output = 0; output < task.makes.size(); ++output) {
      const Share& share = task.makes[output];
      const double time = share.after ? run.start + *share.after : run.end;
      const int phase = share.after ? kUsualPhase : events_[start + 1].phase;
      touch(add_event(time, phase, span.arrivals[output]), share.material, true, share.share * run.amount);
    }
  }

  void add_gap(int index, std::optional<Gap>& gap) {
    if (index == kNone) return;
    const Changeover& changeover = plan_.changeovers[index];
    gap = Gap{changeover};
    const Method& method =
        layout_.network.vessel(changeover.vessel).between(changeover.from, changeover.to).methods[changeover.method];
    if (method.needs.empty() || method.time <= kInstant) return;
    for (const Need& need : method.needs) {
      touch(add_event(changeover.start, kUsualPhase, gap->first), layout_.stock_of(need), false);
      touch(add_event(changeover.start + method.time, kUsualPhase, gap->last), layout_.stock_of(need), true);
    }
  }

  void gather_moments() {
    std::ranges::stable_sort(events_, {}, &Event::time);
    for (std::size_t index = 1; index < events_.size(); ++index) {
      if (events_[index].time <= events_[index - 1].time + kInstant) events_[index].time = events_[index - 1].time;
    }
    const auto when = [](const Event& event) { return std::pair(event.time, event.phase); };
    std::ranges::stable_sort(events_, {}, when);
    for (auto first = events_.begin(); first != events_.end();) {
      const auto last = std::ranges::upper_bound(first, events_.end(), when(*first), {}, when);
      moments_.push_back({{first, last}, {}});
      first = last;
    }
  }

  void find_tight_moments() {
    std::vector<double> levels = layout_.opening;
    for (Moment& moment : moments_) {
      std::map<int, double> given;
      std::map<int, double> taken;
      for (const Event& event : moment.events) {
        for (const Touch& touch : event.touches) {
          if (touch.stock == kNone || !layout_.limited(touch.stock) || layout_.flowing[touch.clock]) continue;
          (touch.gives ? given : taken)[touch.stock] += touch.amount;
        }
      }
      for (const auto& [stock, amount] : given) {
        levels[stock] += amount;
        const bool full = levels[stock] > layout_.network.materials[stock].capacity - 100 * kTrace;
        if (full && taken.contains(stock)) moment.tight.push_back(stock);
      }
      for (const auto& [stock, amount] : taken) levels[stock] = std::max(0.0, levels[stock] - amount);
    }
  }

  [[nodiscard]] Interval range_around(Interval times, double drift, double latest) const {
    const double to = std::min({times.to + drift, latest, layout_.network.horizon});
    return {std::clamp(times.from - drift, 0.0, to), to};
  }

  void number_in_turn(std::span<Moment> moments, const Opening& opening, double latest) {
    for (Moment& moment : moments) {
      const double time = moment.time();
      const bool moves = time >= opening.moving.from - kInstant && time <= opening.moving.to + kInstant;
      moment.point = static_cast<int>(frame_.ranges.size());
      frame_.ranges.push_back(range_around({time, time}, moves ? opening.drift : 0, latest));
    }
  }

  /// Gives each moment the first point that keeps its place on every clock, and returns how many there are. What is
  /// given at a point comes before what is taken there. On a flowing clock, and where tight, a point is one instant.
  [[nodiscard]] int pack(std::span<Moment> moments) const {
    std::vector<int> gives_from(layout_.flowing.size());
    std::vector<int> takes_from(gives_from);
    std::vector<int> unused_from(gives_from);
    int count = 0;
    for (Moment& moment : moments) {
      const auto alone = [&](const Touch& touch) {
        return layout_.flowing[touch.clock] || std::ranges::count(moment.tight, touch.stock) > 0;
      };
      for (const Event& event : moment.events) {
        for (const Touch& touch : event.touches) {
          const std::vector<int>& from = alone(touch) ? unused_from : touch.gives ? gives_from : takes_from;
          moment.point = std::max(moment.point, from[touch.clock]);
        }
      }
      const auto raise = [&](std::vector<int>& from, int clock, int step) {
        from[clock] = std::max(from[clock], moment.point + step);
      };
      for (const Event& event : moment.events) {
        for (const Touch& touch : event.touches) {
          raise(unused_from, touch.clock, 1);
          if (alone(touch) || !touch.gives) raise(gives_from, touch.clock, 1);
          if (alone(touch) || touch.gives) raise(takes_from, touch.clock, alone(touch) ? 1 : 0);
        }
      }
      count = std::max(count, moment.point + 1);
    }
    return count;
  }

  void number_packed(std::span<Moment> moments, const Opening& opening, Dice& dice) {
    const int needed = pack(moments);
    const int count = std::max(opening.least_points, needed + opening.extra_points);
    std::vector<int> added(count - needed);
    for (int& place : added) place = dice.below(needed + 1);
    frame_.first_open = static_cast<int>(frame_.ranges.size());
    frame_.last_open = frame_.first_open + count - 1;
    for (Moment& moment : moments) {
      const auto ahead = std::ranges::count_if(added, [&](int place) { return place <= moment.point; });
      moment.point += frame_.first_open + static_cast<int>(ahead);
    }
    frame_.ranges.insert(frame_.ranges.end(), count, range_around(opening.window, opening.drift, opening.latest));
  }

  Frame finish() {
    frame_.ranges.push_back({0, layout_.network.horizon});
    for (const Moment& moment : moments_) {
      for (const Event& event : moment.events) *event.point = moment.point;
      for (const int stock : moment.tight) frame_.tight.emplace(stock, moment.point);
    }
    for (Span& span : frame_.spans) {
      if (span.last == kNone) span.last = frame_.close();
    }
    return std::move(frame_);
  }

  const Layout& layout_;
  const Plan& plan_;
  Dice* ties_;
  Frame frame_;
  std::vector<Event> events_;
  std::vector<Moment> moments_;
};

}  // namespace

int Frame::choices() const { return static_cast<int>(std::ranges::count(spans, false, &Span::fixed)); }

Frame fixed_frame(const Layout& layout, const Plan& plan, Dice* ties) { return Numbering(layout, plan, ties).fixed(); }

Frame packed_frame(const Layout& layout, const Plan& plan, const Opening& opening, Dice& dice) {
  return Numbering(layout, plan, nullptr).packed(opening, dice);
}

}  // namespace batchwright::network::events
