// `sequence: same`. One pass along each unit keeps, for every other unit, the batch seen so far that comes latest
// there; a batch that comes earlier there has changed places with it.

#include <fmt/core.h>

#include <algorithm>

#include "check/review.hpp"

namespace batchwright::checking {
namespace {

/// Where a batch comes on a unit. Stays of no length at one instant share a rank, as any order of them will do.
struct Place {
  int unit = 0;
  int rank = 0;
};

struct Latest {
  int batch = kUnknown;
  int rank = -1;
};

/// The two different batches that come latest on a unit.
struct LatestTwo {
  Latest first;
  Latest second;

  void offer(Latest latest) {
    if (latest.rank > first.rank) {
      if (latest.batch != first.batch) second = first;
      first = latest;
    } else if (latest.batch != first.batch && latest.rank > second.rank) {
      second = latest;
    }
  }
  [[nodiscard]] Latest other_than(int batch) const { return first.batch == batch ? second : first; }
};

class SequenceReview {
 public:
  explicit SequenceReview(Review& review)
      : review_(review), ranks_(review.plant.units.size()), places_(review.batches.size()) {
    for (int unit = 0; unit < std::ssize(ranks_); ++unit) {
      const std::vector<Stay>& stays = review.logs[unit].stays;
      for (int stay = 0; stay < std::ssize(stays); ++stay) {
        const bool tied = stay > 0 && same_time(stays[stay - 1].start, stays[stay].end);
        ranks_[unit].push_back(tied ? ranks_[unit].back() : stay);
        if (!review.doubts[unit].clash(stay)) places_[stays[stay].batch].push_back({unit, ranks_[unit].back()});
      }
    }
  }

  void run() {
    for (int unit = 0; unit < std::ssize(ranks_); ++unit) walk(unit);
  }

 private:
  void walk(int unit) {
    const std::vector<Stay>& stays = review_.logs[unit].stays;
    std::vector<LatestTwo> latest(ranks_.size());
    std::set<std::pair<int, int>> overtaken;
    int seen = 0;
    for (int stay = 0; stay < std::ssize(stays); ++stay) {
      for (; seen < ranks_[unit][stay]; ++seen) {
        if (review_.doubts[unit].clash(seen)) continue;
        for (const Place& place : places_[stays[seen].batch]) latest[place.unit].offer({stays[seen].batch, place.rank});
      }
      if (review_.doubts[unit].clash(stay)) continue;
      const int batch = stays[stay].batch;
      for (const Place& place : places_[batch]) {
        const Latest ahead = latest[place.unit].other_than(batch);
        // A batch that falls behind many others is one fault.
        if (place.unit >= unit && ahead.rank > place.rank && overtaken.emplace(place.unit, ahead.batch).second) {
          flag(ahead.batch, batch, unit, place.unit);
        }
      }
    }
  }

  void flag(int ahead, int behind, int unit, int other_unit) {
    if (!reported_.insert(std::minmax(ahead, behind)).second) return;
    const std::string& name = review_.plant.units[other_unit].name;
    review_.flag("sequence", {ahead}, name,
                 fmt::format("{} comes ahead of {} on {} but behind it on {}, and the plant has sequence: same",
                             review_.schedule.batches[ahead].id, review_.schedule.batches[behind].id,
                             review_.plant.units[unit].name, unit == other_unit ? "its return there" : name));
  }

  Review& review_;
  std::vector<std::vector<int>> ranks_;     ///< By unit and stay.
  std::vector<std::vector<Place>> places_;  ///< By batch.
  std::set<std::pair<int, int>> reported_;
};

}  // namespace

void check_sequence(Review& review) {
  if (review.plant.same_sequence) SequenceReview(review).run();
}

}  // namespace batchwright::checking
