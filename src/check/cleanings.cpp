// Each gap between two stays, against what the changeovers and the hygiene rules ask of it.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>

#include "check/review.hpp"

namespace batchwright::checking {
namespace {

/// Batch (unknown for the final cleanings) -> method -> a vessel cleaned that way ahead of it.
using MethodsAhead = std::map<int, std::map<std::string_view, std::string_view>>;

std::string choices(const Review& review, const Succession& succession) {
  std::vector<std::string> names;
  names.reserve(succession.methods.size());
  for (const Method& method : succession.methods) {
    const std::optional<std::string>& name = method.entry->method;
    names.push_back(review.length(method.time) + (name ? " by " + *name : ""));
  }
  return listed(names, "or");
}

class GapReview {
 public:
  GapReview(Review& review, int vessel, int gap, std::span<const Wash> washes)
      : review_(review),
        number_(vessel),
        log_(review.logs[vessel]),
        vessel_(*log_.vessel),
        gap_(gap),
        washes_(washes),
        previous_(gap > 0 ? &log_.stays[gap - 1] : nullptr),
        next_(gap < std::ssize(log_.stays) ? &log_.stays[gap] : nullptr),
        from_(review.contents(log_, gap - 1)),
        to_(review.contents(log_, gap)) {}

  /// Says whether the gap is free of faults.
  [[nodiscard]] bool run() const {
    const std::size_t faults = review_.violations.size();
    if (log_.stays.empty()) {
      for (const Wash& wash : washes_) {
        if (!wash.past) flag("cleaning", wash, "is on a vessel that is never used");
      }
      return false;
    }
    const Succession& succession = review_.catalogue.between(number_, from_, to_);
    if (succession.forbidden) {
      flag("forbidden", fmt::format("{} goes from {} to {} {}, which is forbidden", vessel_.name, from_, to_, where()));
      return false;
    }
    const Wash* earlier = nullptr;
    for (const Wash& wash : washes_) {
      if (!wash.past) check_fresh(wash, earlier, succession);
      earlier = &wash;
    }
    if (review_.violations.size() > faults) return false;
    if (succession.needs_cleaning && (washes_.empty() || !fits(washes_.back()))) {
      flag("cleaning", fmt::format("{} is not cleaned {}, but going from {} to {} takes {}", vessel_.name, where(),
                                   from_, to_, choices(review_, succession)));
      return false;
    }
    if (!washes_.empty()) check_holds();
    return true;
  }

  void note_method(MethodsAhead& methods) const {
    if (washes_.empty() || !fits(washes_.back())) return;
    const Changeover* entry = washes_.back().entry;
    if (entry == nullptr || !entry->method || next_has_a_twin()) return;
    methods[next_ ? next_->batch : kUnknown].emplace(*entry->method, vessel_.name);
  }

 private:
  [[nodiscard]] std::string where() const {
    if (next_ == nullptr) return fmt::format("after {}, its last batch", review_.id_of(*previous_));
    const std::string ahead = fmt::format("ahead of {} at {}", review_.id_of(*next_), review_.at(next_->start));
    return previous_ ? fmt::format("after {} and {}", review_.id_of(*previous_), ahead) : ahead;
  }

  void flag(const char* rule, std::string message) const {
    const Culprit culprit =
        next_ ? Culprit{next_->batch, next_->first_stage} : Culprit{previous_->batch, previous_->last_stage};
    review_.flag(rule, culprit, vessel_.name, std::move(message));
  }

  void flag(const char* rule, const Wash& wash, const std::string& cause) const {
    review_.flag(rule, Review::soiled_by(log_, wash), vessel_.name, review_.wash_name(wash) + " " + cause);
  }

  [[nodiscard]] const Cleaning& listing(const Wash& wash) const { return review_.schedule.cleanings[wash.cleaning]; }
  [[nodiscard]] bool fits(const Wash& wash) const { return listing(wash).from == from_ && listing(wash).to == to_; }

  /// Whether another batch of the next one's product passes at the same instant, so that either may be the next.
  [[nodiscard]] bool next_has_a_twin() const {
    const auto is_twin = [&](int stay) { return stay != gap_ && review_.contents(log_, stay) == to_; };
    const auto is_tied = [&](int stay) {
      return stay >= 0 && stay < std::ssize(log_.stays) && same_time(log_.stays[stay].start, next_->end) &&
             same_time(log_.stays[stay].end, next_->start);
    };
    if (next_ == nullptr || !is_tied(gap_)) return false;
    for (const int step : {-1, 1}) {
      for (int stay = gap_; is_tied(stay); stay += step) {
        if (is_twin(stay)) return true;
      }
    }
    return false;
  }

  void check_fresh(const Wash& wash, const Wash* earlier, const Succession& succession) const {
    const Cleaning& cleaning = listing(wash);
    const bool early = previous_ && before(cleaning.start, previous_->end);
    if (early || (next_ && before(next_->start, cleaning.end))) {
      const Stay& stay = early ? *previous_ : *next_;
      flag("overlap", wash,
           fmt::format("lasts until {}, but {} is there from {} to {}", review_.at(cleaning.end), review_.id_of(stay),
                       review_.at(stay.start), review_.at(stay.end)));
    } else if (!fits(wash)) {
      flag("cleaning", wash, fmt::format("lies {}, where {} goes from {} to {}", where(), vessel_.name, from_, to_));
    } else if (earlier && !earlier->past) {
      flag("cleaning", wash, fmt::format("is the second {}; one is all that the plant has", where()));
    } else if (earlier && before(cleaning.start, earlier->end)) {
      flag("overlap", wash, fmt::format("starts before the one under way ends, at {}", review_.at(earlier->end)));
    } else if (succession.methods.empty()) {
      flag("cleaning", wash, "is not one that the plant's changeovers have");
    } else if (wash.entry == nullptr) {
      flag("method", wash,
           fmt::format("{}, but it takes {}", cleaning.method ? "is by " + *cleaning.method : "names no method",
                       choices(review_, succession)));
    } else if (before(cleaning.end, cleaning.start + wash.time)) {
      flag("cleaning_time", wash,
           fmt::format("lasts {}, but takes {}", review_.length(cleaning.end - cleaning.start),
                       review_.length(wash.time)));
    }
  }

  void check_holds() const {
    const Wash& first = washes_.front();
    if (previous_ && vessel_.max_dirty_hold && before(previous_->end + *vessel_.max_dirty_hold, first.start)) {
      flag("max_dirty_hold", first,
           fmt::format("comes {} after {} ends, but its max_dirty_hold is {}",
                       review_.length(first.start - previous_->end), review_.id_of(*previous_),
                       review_.length(*vessel_.max_dirty_hold)));
    }
    const Wash& last = washes_.back();
    if (next_ && vessel_.max_clean_hold && before(last.end + *vessel_.max_clean_hold, next_->start)) {
      flag("max_clean_hold", fmt::format("{} stands clean for {} until {} starts at {}, but its max_clean_hold is {}",
                                         vessel_.name, review_.length(next_->start - last.end), review_.id_of(*next_),
                                         review_.at(next_->start), review_.length(*vessel_.max_clean_hold)));
    }
  }

  Review& review_;
  int number_;
  const VesselLog& log_;
  const Vessel& vessel_;
  int gap_;
  std::span<const Wash> washes_;
  const Stay* previous_;
  const Stay* next_;
  const std::string& from_;
  const std::string& to_;
};

void check_gaps(Review& review, int vessel, MethodsAhead& methods) {
  const VesselLog& log = review.logs[vessel];
  const Doubts& doubts = review.doubts[vessel];
  if (doubts.incomplete || (log.washes.empty() && !review.catalogue.is_ever_cleaned(vessel))) return;
  const int most = review.catalogue.most_in_a_row(vessel);
  int run = 0;
  auto wash = log.washes.begin();
  for (int gap = 0; gap <= std::ssize(log.stays); ++gap) {
    const auto first = wash;
    while (wash != log.washes.end() && wash->ahead_of == gap) ++wash;
    const GapReview gap_review(review, vessel, gap, {first, wash});
    const bool sound = !doubts.clash(gap - 1) && !doubts.clash(gap) && gap_review.run();
    if (sound && review.plant.cleaning_per_batch) gap_review.note_method(methods);
    run = sound && first == wash ? run + 1 : 1;
    if (run > most && gap < std::ssize(log.stays)) {
      const Stay& stay = log.stays[gap];
      review.flag("every", {stay.batch, stay.first_stage}, log.vessel->name,
                  fmt::format("{} at {} is batch {} in a row on {} with no cleaning, but the most is {}",
                              review.id_of(stay), review.at(stay.start), run, log.vessel->name, most));
      run = 1;
    }
  }
}

}  // namespace

void check_cleanings(Review& review) {
  MethodsAhead methods;
  for (int vessel = 0; vessel < std::ssize(review.logs); ++vessel) check_gaps(review, vessel, methods);
  for (const auto& [batch, vessels] : methods) {
    if (vessels.size() < 2) continue;
    std::vector<std::string> uses;
    for (const auto& [method, vessel] : vessels) uses.push_back(fmt::format("{} on {}", method, vessel));
    review.flag(
        "per_batch", {batch}, "",
        fmt::format("The {} use {}, but cleaning: per_batch allows one method",
                    batch == kUnknown ? "final cleanings" : "cleanings ahead of " + review.schedule.batches[batch].id,
                    listed(uses)));
  }
}

}  // namespace batchwright::checking
