#include "search/deadlock.hpp"

#include <array>

namespace batchwright::search {
namespace {

/// The visits whose moves in must come before this one's, at the same instant; kNone where there is none.
std::array<int, 2> waits_for(const Draft& draft, const Visit& visit) {
  std::array<int, 2> earlier{kNone, kNone};
  const bool flows_in = visit.up != kNone && draft[visit.up].tie == Tie::in_line;
  if (visit.up != kNone && draft[visit.up].in == visit.in) earlier[0] = visit.up;
  const Visit& prev = draft[visit.prev];
  if (flows_in || visit.stays || visit.fixed_in || prev.batch == kNone || prev.out != visit.in) return earlier;
  if (prev.hands_over()) {
    earlier[1] = prev.down;
  } else if (prev.in == visit.in) {
    earlier[1] = visit.prev;
  }
  return earlier;
}

}  // namespace

bool Deadlocks::any_through(const Draft& draft, const std::vector<int>& visits) {
  round_ += 2;
  path_.clear();
  for (const int start : visits) {
    if (draft[start].batch == kNone || draft[start].vessel == kNone || marks_[start] >= round_) continue;
    path_.push_back(start);
    marks_[start] = round_;
    while (!path_.empty()) {
      int unseen = kNone;
      for (const int earlier : waits_for(draft, draft[path_.back()])) {
        if (earlier == kNone) continue;
        if (marks_[earlier] == round_) return true;
        if (marks_[earlier] < round_) unseen = earlier;
      }
      if (unseen == kNone) {
        marks_[path_.back()] = round_ + 1;
        path_.pop_back();
      } else {
        marks_[unseen] = round_;
        path_.push_back(unseen);
      }
    }
  }
  return false;
}

}  // namespace batchwright::search
