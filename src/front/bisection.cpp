#include "front/bisection.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "front/gaps.hpp"
#include "front/points.hpp"
#include "front/selection.hpp"

// Each reply says two things: nothing that its schedule covers is of interest, and nothing lies within the query's
// limits and below its value. What is left between the two is a union of boxes.

namespace batchwright::front {
namespace {

/// For two objectives or three.
struct Grain {
  double calls;   // That share the effort at first.
  double coarse;  // The least box that is worth a call, as a part of the front's extent, with no limit from the user.
  double fine;    // The same under a limit.
};
constexpr Grain kInPlane{40, 1.0 / (30 * 30), 1.0 / (250 * 250)};
constexpr Grain kInSpace{60, 1.0 / (6 * 6 * 6), 1.0 / (20 * 20 * 20)};

// An extreme starts cold and frames all the rest, so it gets so many calls' effort.
constexpr double kCallsForExtreme = 3;
constexpr double kGreatestShare = 0.15;
// After so many calls in a row that ran out of effort and found nothing, each gets twice as much.
constexpr int kMostMisses = 3;
constexpr double kRetryFactor = 4;
// After so many in a row that gained nothing, retries end, and so do clean-ups of points that lie on their limits.
constexpr int kMostFutile = 2;
// How far, in ranges, a box that is open on one side counts as reaching past the known points.
constexpr double kOpenReach = 0.05;
// Points nearer than this part of each range show as one.
constexpr double kIndistinct = 1e-4;

struct Box {
  Values low{};
  Values high{};
  double volume = 0;
};

Values negated(Values values) {
  for (double& value : values) value = -value;
  return values;
}

/// Sums are the easiest to optimise, and a time is the easiest to limit.
int easiest_of(const std::vector<std::string>& objectives) {
  const auto difficulty = [](const std::string& name) {
    if (name == "profit" || name == "cost") return 0;
    if (name == "makespan" || name == "tardiness" || name == "earliness") return 2;
    return name == "profitability" || name == "productivity" || name == "relative_impact" ? 3 : 1;
  };
  return static_cast<int>(std::ranges::min_element(objectives, {}, difficulty) - objectives.begin());
}

class Bisection {
 public:
  Bisection(Inquiry& inquiry, const ParetoOptions& options)
      : inquiry_(inquiry),
        options_(options),
        size_(static_cast<int>(options.objectives.size())),
        main_(easiest_of(options.objectives)),
        grain_(size_ == 2 ? kInPlane : kInSpace),
        share_(1 / std::min(grain_.calls, 8.0 * size_ + 2.0 * options.most_points.value_or(1000))),
        uncovered_(size_),
        possible_(size_) {}

  /// Returns whether the points are proven to be the whole front.
  bool run() {
    find_extremes();
    while (!inquiry_.points().empty()) {
      const std::optional<Box> box = largest_box();
      if (!box && provable_) return true;
      if (inquiry_.over() || has_enough()) break;
      if (box && (provable_ || box->volume >= least_volume())) {
        probe(*box);
      } else if (doubtful_ && inquiry_.limited()) {
        try_harder();
      } else {
        break;
      }
    }
    return false;
  }

  /// The front was seen to have a stretch without steps.
  [[nodiscard]] bool unbroken() const { return unbroken_; }

 private:
  [[nodiscard]] double least_volume() const { return inquiry_.limited() ? grain_.fine : grain_.coarse; }

  [[nodiscard]] bool has_enough() const {
    return options_.most_points && !doubtful_ && options_.method != FrontMethod::exact &&
           std::ssize(inquiry_.points()) >= 4 * std::int64_t{*options_.most_points};
  }

  void find_extremes() {
    for (int turn = 0; turn < size_ && !inquiry_.over();) {
      const Query query{.minimised = (main_ + turn) % size_, .share = kCallsForExtreme * share_};
      Reply reply = ask(query);
      if (inquiry_.points().empty()) {
        if (!inquiry_.limited() && share_ >= kGreatestShare) return;
        share_ = inquiry_.limited() ? 3 * share_ : kGreatestShare;
        continue;
      }
      share_ = std::min(share_, kGreatestShare);
      rule_out(query.most, query.minimised, reply.values ? reply.least : -HUGE_VAL, reply);
      if (reply.values) clean_up(*reply.values, query.minimised);
      ++turn;
    }
  }

  Reply ask(const Query& query) {
    const Reply reply = inquiry_.ask(query);
    if (reply.is_new && reply.values) uncovered_.split_at(*reply.values);
    return reply;
  }

  /// A call that finds nothing may only have been too short. A longer one tells, and sets the length of later ones.
  Reply insist(Query query) {
    const Reply first = ask(query);
    const bool may_help = futile_retries_ < kMostFutile && share_ < kGreatestShare && !inquiry_.over();
    if (first.is_new || first.settled || !may_help) return first;
    query.share = std::min(kRetryFactor * share_, kGreatestShare);
    const Reply second = ask(query);
    futile_retries_ = second.is_new ? 0 : futile_retries_ + 1;
    if (second.is_new) share_ = std::min(2 * share_, kGreatestShare);
    return second;
  }

  /// Improves each other objective in turn, at no loss in any. Returns whether that gained.
  bool clean_up(Values& values, int minimised) {
    bool gained = false;
    for (int index = 0; index < size_ && !inquiry_.over(); ++index) {
      if (index == minimised) continue;
      Query query{.minimised = index, .share = share_};
      for (int other = 0; other < size_; ++other) {
        if (other != index) query.most[other] = values[other] + kTie * std::abs(values[other]);
      }
      const Reply reply = ask(query);
      if (!reply.is_new || !reply.values) continue;
      gained = gained || values[index] - (*reply.values)[index] > 10 * kIndistinct * inquiry_.extent().range(index);
      values = *reply.values;
    }
    return gained;
  }

  /// Nothing lies below the corner, with this value in place of the minimised objective's.
  void rule_out(Values corner, int minimised, double least, const Reply& reply) {
    corner[minimised] = least;
    possible_.split_at(negated(corner));
    provable_ = provable_ && reply.proven;
    doubtful_ = doubtful_ || !reply.settled;
    if (reply.settled) settled_.push_back(corner);
  }

  /// Forgets what was ruled out only for want of effort.
  void try_harder() {
    share_ = std::min(2 * share_, kGreatestShare);
    possible_ = Gaps(size_);
    for (const Values& corner : settled_) possible_.split_at(negated(corner));
    missed_.clear();
    misses_ = 0;
    doubtful_ = false;
  }

  [[nodiscard]] std::optional<Box> largest_box() const {
    const Extent& extent = inquiry_.extent();
    Values margins{};
    Values ranges{};
    for (int index = 0; index < size_; ++index) {
      margins[index] = inquiry_.margin(index);
      ranges[index] = extent.range(index);
    }
    std::optional<Box> largest;
    for (const Values& high : uncovered_.corners()) {
      for (const Values& mirrored : possible_.corners()) {
        int index = 0;
        while (index < size_ && -mirrored[index] + margins[index] < high[index]) ++index;
        if (index < size_) continue;
        Box box{negated(mirrored), high, 1};
        for (index = 0; index < size_; ++index) {
          const double reach = kOpenReach * ranges[index];
          if (std::isinf(box.low[index])) box.low[index] = std::min(extent.least[index], high[index]) - reach;
          const double top =
              std::isinf(high[index]) ? std::max(extent.most[index], box.low[index]) + reach : high[index];
          box.volume *= (top - box.low[index]) / ranges[index];
        }
        if (!largest || box.volume > largest->volume) largest = box;
      }
    }
    return largest;
  }

  /// With a share of 1, the query takes in all of the box but the margin.
  [[nodiscard]] Query query_within(const Box& box, double share) const {
    Query query{.minimised = main_, .share = share_};
    for (int index = 0; index < size_; ++index) {
      if (index == main_ || std::isinf(box.high[index])) continue;
      query.most[index] = std::min(box.low[index] + share * (box.high[index] - box.low[index]),
                                   box.high[index] - inquiry_.margin(index));
    }
    // If no known point keeps the limits, perhaps none does. The least that a limited objective can be tells as much,
    // and gives a point on the rim of the front.
    for (int index = 0; index < size_ && inquiry_.start_for(query) == nullptr; ++index) {
      if (std::isinf(query.most[index])) continue;
      query.minimised = index;
      query.most[index] = HUGE_VAL;
    }
    return query;
  }

  [[nodiscard]] bool on_a_limit(const Query& query, const Values& values) const {
    for (int index = 0; index < size_; ++index) {
      if (values[index] > query.most[index] - inquiry_.margin(index)) return true;
    }
    return false;
  }

  void probe(const Box& box) {
    const bool missed = missed_.contains(box.high);
    const bool whole = provable_ && (missed || box.volume < least_volume());
    const Query query = query_within(box, whole ? 1 : missed ? 0.9 : 0.5);
    const Reply reply = insist(query);
    record(box, query, reply, whole);
    if (!reply.is_new || !reply.values) {
      missed_.insert(box.high);
      if (whole && provable_) confirm_empty(box, query);
      if (!reply.settled && ++misses_ >= kMostMisses && share_ < kGreatestShare) try_harder();
      return;
    }
    misses_ = 0;
    const bool on_limit = on_a_limit(query, *reply.values);
    if (on_limit && !whole && futile_clean_ups_ >= kMostFutile) return;
    Values values = *reply.values;
    const bool gained = clean_up(values, query.minimised);
    if (on_limit) futile_clean_ups_ = gained ? 0 : futile_clean_ups_ + 1;
    // A point that cannot leave a limit just short of its neighbour shows that there is no step between them.
    if (whole && on_a_limit(query, values)) {
      unbroken_ = provable_ && !inquiry_.over();
      provable_ = false;
    }
  }

  /// A limit just short of a known point is where a solver's tolerances mislead it, so it is asked the other way round.
  void confirm_empty(const Box& box, Query query) {
    const int asked = query.minimised;
    const auto limited = std::ranges::find_if(query.most, [](double most) { return !std::isinf(most); });
    if (limited == query.most.end() || std::isinf(box.high[asked])) return;
    *limited = HUGE_VAL;
    query.minimised = static_cast<int>(limited - query.most.begin());
    query.most[asked] = box.high[asked] - inquiry_.margin(asked);
    if (inquiry_.start_for(query) == nullptr) return;
    const bool in_time = !inquiry_.over();
    const Reply reply = in_time ? ask(query) : Reply{};
    const bool refuted = reply.is_new && reply.least < box.high[query.minimised] - inquiry_.margin(query.minimised);
    if (!in_time || refuted) provable_ = false;
  }

  void record(const Box& box, const Query& query, Reply reply, bool whole) {
    Values corner = query.most;
    for (int index = 0; index < size_; ++index) {
      if (whole && !std::isinf(corner[index])) corner[index] = box.high[index];
    }
    // A reply with nothing new must still shrink the box, even if a lenient limit has let in a known point.
    const int minimised = query.minimised;
    double least = reply.least;
    if (!reply.is_new) {
      const Inquiry::Point* start = inquiry_.start_for(query);
      least = start == nullptr ? box.high[minimised] : start->values[minimised];
      reply.proven = reply.proven && reply.least >= least - inquiry_.margin(minimised);
    }
    rule_out(corner, minimised, least, reply);
  }

  Inquiry& inquiry_;
  const ParetoOptions& options_;
  const int size_;
  const int main_;  // The objective that is minimised wherever there is a choice.
  const Grain grain_;
  double share_;
  Gaps uncovered_;
  Gaps possible_;  // Mirrored: its corners, negated, are the lower corners of what has not been ruled out.
  std::vector<Values> settled_;
  std::set<Values> missed_;  // The upper corners of boxes in which a query found nothing.
  int misses_ = 0;
  int futile_clean_ups_ = 0;
  int futile_retries_ = 0;
  bool provable_ = true;
  bool doubtful_ = false;  // Something was ruled out by a reply that is not settled.
  bool unbroken_ = false;
};

std::vector<Values> distinct_values(std::vector<Inquiry::Point>& points, const Extent& extent, bool keep_all) {
  std::vector<Values> kept;
  std::erase_if(points, [&](const Inquiry::Point& point) {
    const auto is_alike = [&](const Values& other) {
      for (int index = 0; index < std::ssize(other); ++index) {
        if (std::abs(other[index] - point.values[index]) > kIndistinct * extent.range(index)) return false;
      }
      return true;
    };
    if (!keep_all && std::ranges::any_of(kept, is_alike)) return true;
    kept.push_back(point.values);
    return false;
  });
  return kept;
}

}  // namespace

Front bisect(const Solver& solver, const ParetoOptions& options, std::chrono::steady_clock::time_point began) {
  Inquiry inquiry(solver, options, began);
  Bisection bisection(inquiry, options);
  const bool complete = bisection.run();
  Front front{.objectives = options.objectives, .notes = inquiry.notes()};
  if (const std::optional<Schedule>& refusal = inquiry.refusal()) {
    front.infeasible = true;
    front.conflict = refusal->conflict;
    front.notes.insert(front.notes.end(), refusal->cures.begin(), refusal->cures.end());
  }
  std::vector<Inquiry::Point> points = inquiry.take_points();
  if (points.empty()) return front;

  const std::vector<Values> values = distinct_values(points, inquiry.extent(), complete);
  std::vector<Schedule> schedules;
  for (const std::size_t index : well_spread(values, options.most_points.value_or(values.size()))) {
    schedules.push_back(std::move(points[index].schedule));
  }
  set_points(front, std::move(schedules));
  const bool all_kept = front.points.size() == values.size();
  front.exact = complete && all_kept;
  if (!all_kept) front.notes.push_back(note_on_thinning(complete, values.size(), front.points.size(), "as asked"));
  if (bisection.unbroken()) {
    front.notes.emplace_back("The front has stretches without steps, so no list of points is the whole of it.");
  } else if (!complete && options.method == FrontMethod::exact) {
    front.notes.emplace_back(kNotProvenWhole);
  }
  return front;
}

}  // namespace batchwright::front
