// The order of a vessel's stays, and the gap of each cleaning. Times settle both, except among stays and cleanings of
// no length at one instant: those are taken in an order that keeps the cleaning rules, if there is one.

#include <algorithm>
#include <limits>
#include <span>

#include "check/reading.hpp"

namespace batchwright::checking {
namespace {

Interval span_of(const Stay& stay) { return {stay.start, stay.end}; }

void find_clashes(const std::vector<Stay>& stays, Doubts& doubts) {
  const auto clash = [](const Stay& a, const Stay& b) { return overlap(span_of(a), span_of(b)); };
  if (std::ranges::adjacent_find(stays, clash) == stays.end()) return;

  std::vector<int> by_start(stays.size());
  for (int stay = 0; stay < std::ssize(stays); ++stay) by_start[stay] = stay;
  std::ranges::stable_sort(by_start, {}, [&](int stay) { return stays[stay].start; });
  doubts.run_into.assign(stays.size(), kUnknown);
  doubts.clashes.assign(stays.size(), false);
  int longest = by_start.front();
  for (const int stay : std::span(by_start).subspan(1)) {
    if (clash(stays[longest], stays[stay])) {
      doubts.run_into[stay] = longest;
      doubts.clashes[stay] = doubts.clashes[longest] = true;
    }
    if (stays[stay].end > stays[longest].end) longest = stay;
  }
}

/// The gaps that a wash may be in. Gap g is ahead of stay g.
struct Reach {
  int first = 0;
  int last = 0;
};

/// A backtracking walk along the vessel. It only ever backs up within a run of gaps that the times leave in doubt.
class Arranger {
 public:
  Arranger(Reading& reading, int vessel)
      : reading_(reading), vessel_(vessel), log_(reading.logs[vessel]), stays_(static_cast<int>(log_.stays.size())) {}

  void place_washes() {
    for (Wash& wash : log_.washes) {
      reach_.push_back(reach_of(wash));
      wash.ahead_of = reach_.back().first;
    }
    const auto instant = [](const Stay& stay) { return same_time(stay.start, stay.end); };
    if (reading_.catalogue.is_ever_cleaned(vessel_) && std::ranges::any_of(log_.stays, instant)) settle_instants();
    std::ranges::stable_sort(log_.washes, {}, &Wash::ahead_of);
  }

 private:
  void settle_instants() {
    taken_.assign(reach_.size(), false);
    int run = 0;
    for (int gap = 0; gap <= stays_;) {
      int last = gap;
      while (last < stays_ && is_instant(last)) ++last;
      if (last > gap) settle(gap, last, run);
      for (; gap <= last; ++gap) run = is_cleaned(gap) ? 1 : run + 1;
    }
  }

  /// Which stay comes next, and which wash of no length comes ahead of it.
  struct Choice {
    int stay = 0;
    int wash = kUnknown;
    int run = 0;  ///< The stays since the last cleaning, before this one.
  };

  [[nodiscard]] bool is_instant(int stay) const { return same_time(log_.stays[stay].start, log_.stays[stay].end); }

  [[nodiscard]] bool is_tied(int stay, int other) const {
    return other < stays_ && is_instant(stay) && is_instant(other) &&
           same_time(log_.stays[stay].start, log_.stays[other].start);
  }

  [[nodiscard]] Reach reach_of(const Wash& wash) const {
    const double middle = (wash.start + wash.end) / 2;
    const auto stays_before = [&](double time) {
      const auto middle_of = [](const Stay& stay) { return (stay.start + stay.end) / 2; };
      return static_cast<int>(std::ranges::lower_bound(log_.stays, time, {}, middle_of) - log_.stays.begin());
    };
    if (same_time(wash.start, wash.end)) return {stays_before(middle - kTolerance), stays_before(middle + kTolerance)};
    const int gap = stays_before(middle);
    if (is_named_for(wash, gap)) return {gap, gap};
    // One that lies over a stay belongs on the side of it that its products point to.
    for (const int side : {gap - 1, gap + 1}) {
      const int stay = std::min(gap, side);
      if (stay >= 0 && stay < stays_ && overlap({wash.start, wash.end}, span_of(log_.stays[stay])) &&
          is_named_for(wash, side)) {
        return {side, side};
      }
    }
    return {gap, gap};
  }

  [[nodiscard]] bool is_named_for(const Wash& wash, int gap) const {
    const Cleaning& listed = reading_.schedule.cleanings[wash.cleaning];
    return listed.from == reading_.contents(log_, gap - 1) && listed.to == reading_.contents(log_, gap);
  }

  /// The washes that may be in the gap are [first, last).
  [[nodiscard]] Reach washes_at(int gap) const {
    const auto first = std::ranges::partition_point(reach_, [&](Reach reach) { return reach.last < gap; });
    const auto last = std::partition_point(first, reach_.end(), [&](Reach reach) { return reach.first <= gap; });
    return {static_cast<int>(first - reach_.begin()), static_cast<int>(last - reach_.begin())};
  }

  [[nodiscard]] bool is_cleaned(int gap) const {
    const auto [first, last] = washes_at(gap);
    return std::any_of(log_.washes.begin() + first, log_.washes.begin() + last,
                       [&](const Wash& wash) { return wash.ahead_of == gap; });
  }

  [[nodiscard]] bool floats(int wash) const { return reach_[wash].first < reach_[wash].last; }

  [[nodiscard]] bool keeps_holds(int gap, const Wash& wash) const {
    constexpr double kNoLimit = std::numeric_limits<double>::infinity();
    const Vessel& vessel = *log_.vessel;
    return (gap == 0 || !before(log_.stays[gap - 1].end + vessel.max_dirty_hold.value_or(kNoLimit), wash.start)) &&
           (gap == stays_ || !before(wash.end + vessel.max_clean_hold.value_or(kNoLimit), log_.stays[gap].start));
  }

  /// The run of stays after the gap, or unknown if the gap breaks a rule with this floating wash in it.
  [[nodiscard]] int run_after(int gap, const Choice& choice) {
    const Succession& succession =
        reading_.catalogue.between(vessel_, reading_.contents(log_, gap - 1), reading_.contents(log_, gap));
    if (succession.forbidden) return kUnknown;
    int fresh = 0;
    bool cleaned = false;
    bool fitting = false;
    const auto [first, last] = washes_at(gap);
    budget_ -= last - first;
    for (int number = first; number < last; ++number) {
      const Wash& wash = log_.washes[number];
      if (floats(number) && number != choice.wash) {
        if (!taken_[number] && reach_[number].last == gap && !wash.past) return kUnknown;
        continue;
      }
      cleaned = true;
      fitting = is_named_for(wash, gap);
      if (!wash.past && (!fitting || ++fresh > 1 || (floats(number) && !keeps_holds(gap, wash)))) return kUnknown;
    }
    if (succession.needs_cleaning && !fitting) return kUnknown;
    const int run = cleaned ? 1 : choice.run + 1;
    return gap < stays_ && run > reading_.catalogue.most_in_a_row(vessel_) ? kUnknown : run;
  }

  /// Moves on to the gap's next choice, and says whether there was one. Doing without a wash comes first.
  bool advance(int gap, Choice& choice) {
    const auto [first, last] = washes_at(gap);
    for (choice.wash = std::max(choice.wash + 1, first); choice.wash < last; ++choice.wash) {
      if (floats(choice.wash) && !taken_[choice.wash]) return true;
    }
    choice.wash = kUnknown;
    const auto is_new_product = [&](int stay) {
      budget_ -= stay - gap;
      return std::none_of(log_.stays.begin() + gap, log_.stays.begin() + stay, [&](const Stay& other) {
        return reading_.batches[other.batch].product == reading_.batches[log_.stays[stay].batch].product;
      });
    };
    while (is_tied(gap, ++choice.stay) && budget_ > 0) {
      if (is_new_product(choice.stay)) return true;
    }
    return false;
  }

  void apply(int gap, const Choice& choice, bool taken) {
    if (gap < stays_) std::swap(log_.stays[gap], log_.stays[choice.stay]);
    if (choice.wash != kUnknown) taken_[choice.wash] = taken;
  }

  /// Orders the stays between the two gaps. Where no order keeps the rules, they keep the schedule's.
  void settle(int first, int last, int run) {
    std::vector<Choice> made;
    Choice choice{.stay = first, .run = run};
    budget_ = 1'000'000 + 100LL * (last - first);
    for (int gap = first; gap <= last;) {
      apply(gap, choice, true);
      if (const int next_run = run_after(gap, choice); next_run != kUnknown) {
        made.push_back(choice);
        choice = {.stay = ++gap, .run = next_run};
        continue;
      }
      apply(gap, choice, false);
      while (--budget_ < 0 || !advance(gap, choice)) {
        if (made.empty()) return place_by_name(first, last);
        choice = made.back();
        made.pop_back();
        apply(--gap, choice, false);
      }
    }
    for (int gap = first; gap <= last; ++gap) {
      if (const int wash = made[gap - first].wash; wash != kUnknown) log_.washes[wash].ahead_of = gap;
    }
  }

  /// Gives each floating wash the next gap that has its products, so that only the true fault is reported.
  void place_by_name(int first, int last) {
    int gap = first;
    for (int wash = washes_at(first).first; wash < washes_at(last).last; ++wash) {
      if (!floats(wash)) continue;
      gap = std::max(gap, reach_[wash].first);
      while (gap <= reach_[wash].last && !is_named_for(log_.washes[wash], gap)) ++gap;
      if (gap <= reach_[wash].last) log_.washes[wash].ahead_of = gap++;
    }
  }

  Reading& reading_;
  int vessel_;
  VesselLog& log_;
  int stays_;
  std::vector<Reach> reach_;  ///< By wash.
  std::vector<bool> taken_;   ///< By wash.
  long long budget_ = 0;      ///< Steps left; ordering by forbidden successions is a Hamiltonian path problem.
};

}  // namespace

void arrange(Reading& reading, int vessel) {
  VesselLog& log = reading.logs[vessel];
  // By their middles, a stay of no length comes ahead of one that starts a rounding error earlier.
  std::ranges::stable_sort(log.stays, {}, [](const Stay& stay) { return stay.start + stay.end; });
  find_clashes(log.stays, reading.doubts[vessel]);
  Arranger(reading, vessel).place_washes();
  for (Wash& wash : log.washes) {
    const Cleaning& listed = reading.schedule.cleanings[wash.cleaning];
    const Succession& succession = reading.catalogue.between(vessel, listed.from, listed.to);
    if (const Method* method = succession.find(listed.method)) {
      wash.entry = method->entry;
      wash.time = method->time;
      wash.cost = method->cost;
      wash.impact = method->impact;
      if (!wash.past) wash.end = std::min(wash.end, wash.start + method->time);
    }
  }
}

}  // namespace batchwright::checking
