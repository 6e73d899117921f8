#include "search/same_sequence.hpp"

#include <algorithm>

namespace batchwright::search {
namespace {

/// Comparing pair by pair is quadratic, so larger plants are held to one order of all batches.
constexpr int kMostBatchesByPairs = 64;

bool on_unit(const Visit& visit) { return visit.vessel != kNone && !visit.tank; }
bool is_other(const Visit& visit, int batch) { return visit.batch != kNone && visit.batch != batch; }

}  // namespace

bool SameSequence::find_order(const Draft& draft) {
  const Layout& layout = draft.layout();
  keys_.resize(layout.batches());
  waiting_.assign(layout.batches(), 0);
  ready_.clear();
  for (int batch = 0; batch < layout.batches(); ++batch) {
    keys_[batch] = 2 * draft[layout.first_visit[batch]].in;
    for (int index = layout.first_visit[batch]; index <= layout.last_visit(batch); ++index) {
      if (on_unit(draft[index]) && is_other(draft[draft[index].prev], batch)) ++waiting_[batch];
    }
    if (waiting_[batch] == 0) ready_.push_back(batch);
  }
  for (std::size_t at = 0; at < ready_.size(); ++at) {
    const int batch = ready_[at];
    for (int index = layout.first_visit[batch]; index <= layout.last_visit(batch); ++index) {
      if (!on_unit(draft[index]) || !is_other(draft[draft[index].next], batch)) continue;
      const int behind = draft[draft[index].next].batch;
      keys_[behind] = std::max(keys_[behind], keys_[batch] + 1);
      if (--waiting_[behind] == 0) ready_.push_back(behind);
    }
  }
  return std::ssize(ready_) == layout.batches();
}

bool SameSequence::pairs_agree(const Draft& draft, int batch) {
  const Layout& layout = draft.layout();
  sides_.assign(layout.batches(), 0);
  for (int index = layout.first_visit[batch]; index <= layout.last_visit(batch); ++index) {
    if (!on_unit(draft[index])) continue;
    signed char side = -1;
    for (int other = layout.opening(draft[index].vessel); other != kNone; other = draft[other].next) {
      if (other == index) side = 1;
      if (!is_other(draft[other], batch)) continue;
      signed char& known = sides_[draft[other].batch];
      if (known == -side) return false;
      known = side;
    }
  }
  return true;
}

bool SameSequence::kept(const Draft& draft) {
  if (find_order(draft)) return true;
  if (draft.layout().batches() > kMostBatchesByPairs) return false;
  for (int batch = 0; batch < draft.layout().batches(); ++batch) {
    if (waiting_[batch] > 0 && !pairs_agree(draft, batch)) return false;
  }
  return true;
}

}  // namespace batchwright::search
