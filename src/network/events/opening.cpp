// Gives a frame its choices.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "network/events/frame.hpp"

namespace batchwright::network::events {
namespace {

constexpr int kNever = std::numeric_limits<int>::max();

class Opener {
 public:
  Opener(const Layout& layout, const Opening& opening, Frame& frame)
      : layout_(layout), network_(layout.network), opening_(opening), frame_(frame) {}

  void open() {
    loosen_planned();
    for (int vessel = 0; vessel < layout_.vessels; ++vessel) {
      if (!is_open(vessel)) continue;
      for (int state = 1; state <= layout_.states(vessel); ++state) add_new_spans(vessel, state);
    }
    open_dates();
    while (drop_useless() > 0) {
    }
  }

 private:
  [[nodiscard]] bool is_open(int vessel) const { return opening_.vessels.empty() || opening_.vessels[vessel]; }

  void add(Span span) {
    if (known_.emplace(span.vessel, span.state, span.first, span.last).second) frame_.spans.push_back(std::move(span));
  }

  /// The plan's spans that meet the window become choices, and one that crosses its edge may end anywhere inside.
  void loosen_planned() {
    std::vector<Span> loosened;
    for (Span& span : frame_.spans) {
      known_.emplace(span.vessel, span.state, span.first, span.last);
      if (!is_open(span.vessel) || span.last < frame_.first_open || span.first > frame_.last_open) continue;
      span.fixed = false;
      span.at.reset();
      loosened.push_back(span);
    }
    for (const Span& span : loosened) {
      const bool pieces = comes_in_pieces(span.vessel, span.state);
      for (int point = frame_.first_open; point <= frame_.last_open; ++point) {
        if (span.first < frame_.first_open && (!pieces || point == frame_.first_open))
          add(moved(span, span.first, point));
        if (span.last > frame_.last_open && (!pieces || point == frame_.last_open)) add(moved(span, point, span.last));
      }
    }
  }

  /// Whether two such stays back to back are as good as one. Then spans of one interval make up all the others.
  [[nodiscard]] bool comes_in_pieces(int vessel, int state) const {
    if (!network_.vessel(vessel).between(state, state).free()) return false;
    const Mode* mode = layout_.mode(vessel, state);
    return mode == nullptr || (mode->continuous && mode->time == 0 && mode->cost.per_run == 0 &&
                               mode->impact.per_run == 0 && !network_.tasks[mode->task].max_runs);
  }

  [[nodiscard]] Span moved(Span span, int first, int last) const {
    for (int& arrival : span.arrivals) {
      if (arrival == span.last) {
        arrival = last;
      } else if (frame_.is_open(arrival)) {
        arrival = std::max(arrival, first);
      }
    }
    if (first != span.first) span.gap.reset();
    span.first = first;
    span.last = last;
    span.planned = false;
    return span;
  }

  void add_new_spans(int vessel, int state) {
    const Mode* mode = layout_.mode(vessel, state);
    if (mode != nullptr && is_spent(mode->task)) return;
    const bool batch = mode != nullptr && !mode->continuous;
    const bool may_last = mode == nullptr && may_be_left(layout_.tank(vessel).materials[state - 1]) &&
                          std::ranges::none_of(frame_.spans, [&](const Span& span) {
                            return span.vessel == vessel && span.first > frame_.last_open;
                          });
    const bool pieces = comes_in_pieces(vessel, state);
    const int reach = pieces ? 1 : batch ? opening_.reach : frame_.open_points();
    for (int first = frame_.first_open; first <= frame_.last_open; ++first) {
      const int farthest = std::min(frame_.last_open, first + reach);
      for (int last = first + 1; last <= farthest; ++last) {
        add({vessel, state, first, last, batch ? arrivals_of(*mode, first, last) : std::vector<int>{}});
      }
      if (may_last && (!pieces || first == frame_.last_open)) add({vessel, state, first, frame_.close()});
    }
  }

  /// An output that comes part of the way through a batch gets a point as far along its span.
  [[nodiscard]] std::vector<int> arrivals_of(const Mode& mode, int first, int last) const {
    std::vector<int> arrivals;
    for (const Share& share : network_.tasks[mode.task].makes) {
      const double part = share.after ? *share.after / mode.duration(mode.most) : 1;
      const double point = first + std::ceil(part * (last - first) - 1e-9);
      arrivals.push_back(static_cast<int>(std::min<double>(point, frame_.last_open)));
    }
    return arrivals;
  }

  [[nodiscard]] bool is_spent(int task) const {
    const std::optional<int>& most = network_.tasks[task].max_runs;
    return most && std::ranges::count_if(frame_.spans, [&](const Span& span) {
                     return span.fixed && span.vessel < layout_.units &&
                            layout_.mode(span.vessel, span.state)->task == task;
                   }) >= *most;
  }

  /// False where making less of it is always possible, and loses nothing.
  [[nodiscard]] bool may_be_left(int index) const {
    const Material& material = network_.materials[index];
    if (is_wanted(material) || material.initial > 0 || !material.deliveries.empty()) return true;
    return std::ranges::any_of(network_.modes, [&](const Mode& mode) {
      const Task& task = network_.tasks[mode.task];
      return std::ranges::count(task.makes, index, &Share::material) > 0 &&
             (task.makes.size() > 1 || mode.least > 0 || relieves(network_, mode));
    });
  }

  void open_dates() {
    for (std::size_t index = 0; index < layout_.dates.size(); ++index) {
      const Date& date = layout_.dates[index];
      std::vector<int>& points = frame_.date_points[index];
      const int planned = points.front();
      const bool may_come_sooner =
          date.movable && planned > frame_.last_open && date.at <= frame_.ranges[frame_.last_open].to;
      if (!frame_.is_open(planned) && !may_come_sooner) continue;
      points.resize(frame_.open_points());
      std::iota(points.begin(), points.end(), frame_.first_open);
      if (may_come_sooner) points.push_back(planned);
    }
  }

  /// Drops new batches that come before any of an input is there, or after the last use of every output. A unit with
  /// changeovers keeps them, for an empty batch may shorten one.
  std::size_t drop_useless() {
    std::vector<int> there_from(layout_.materials, kNever);
    std::vector<int> used_until(layout_.materials, kNone);
    for (int index = 0; index < layout_.materials; ++index) {
      const Material& material = network_.materials[index];
      if (material.unlimited || material.initial > 0 || !material.deliveries.empty()) there_from[index] = 0;
      if (is_wanted(material)) used_until[index] = kNever;
    }
    for (const Span& span : frame_.spans) {
      const Mode* mode = layout_.mode(span.vessel, span.state);
      if (mode == nullptr) continue;
      const Task& task = network_.tasks[mode->task];
      for (const Share& share : task.uses) {
        used_until[share.material] = std::max(used_until[share.material], mode->continuous ? span.last : span.first);
      }
      for (std::size_t output = 0; output < task.makes.size(); ++output) {
        int& from = there_from[task.makes[output].material];
        from = std::min(from, mode->continuous ? span.first : span.arrivals[output]);
      }
    }
    return std::erase_if(frame_.spans, [&](const Span& span) {
      const Mode* mode = layout_.mode(span.vessel, span.state);
      if (span.planned || mode == nullptr || mode->continuous) return false;
      if (network_.units[span.vessel].has_changeovers() || std::min(mode->cost.per_run, mode->impact.per_run) < 0) {
        return false;
      }
      const Task& task = network_.tasks[mode->task];
      if (std::ranges::any_of(task.uses, [&](const Share& share) { return there_from[share.material] > span.first; })) {
        return true;
      }
      for (std::size_t output = 0; output < task.makes.size(); ++output) {
        if (used_until[task.makes[output].material] >= span.arrivals[output]) return false;
      }
      return !relieves(network_, *mode);
    });
  }

  const Layout& layout_;
  const Network& network_;
  const Opening& opening_;
  Frame& frame_;
  std::set<std::tuple<int, int, int, int>> known_;
};

}  // namespace

Frame open_frame(const Layout& layout, const Plan& plan, const Opening& opening, Dice& dice) {
  Frame frame = packed_frame(layout, plan, opening, dice);
  Opener(layout, opening, frame).open();
  return frame;
}

}  // namespace batchwright::network::events
