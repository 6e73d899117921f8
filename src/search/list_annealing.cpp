#include "search/list_annealing.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace batchwright::search {
namespace {

/// Moves tried before the focus goes on by one batch.
constexpr int kMovesInFocus = 20;
/// The chances of each kind of move.
constexpr double kUnitMoves = 0.2;
constexpr double kCampaignMoves = 0.1;
constexpr double kBlockMoves = 0.3;
constexpr double kFarMoves = 0.2;
constexpr double kSwaps = 0.25;
constexpr double kKeepUnits = 0.3;
constexpr double kSnugUnits = 0.7;
/// In typical task times, at the start; so many times more for tardiness; and the share left at the end.
constexpr double kHot = 0.065;
constexpr double kHotterForDates = 4;
constexpr double kCooled = 0.17;
/// In batches: behind a change, in a block, in a near and a far move, and priced past a change where orders have dates.
constexpr int kMostWake = 5;
constexpr int kLongerBlock = 4;
constexpr int kNear = 5;
constexpr int kFar = 120;
constexpr int kLookAhead = 10;
/// In temperatures: the lateness that the rest of a stretch might still make up for.
constexpr double kPatience = 5;
/// The share of a longer path that is taken to reach the late batches past the cut.
constexpr double kDelayPassedOn = 0.7;
/// Steers across level ground, towards less cleaning and faster units.
constexpr double kListWorkGuide = 0.02;

}  // namespace

ListAnnealing::ListAnnealing(const Problem& problem, const FlowModel& model, FlowList& list, bool for_makespan,
                             Dice& dice)
    : problem_(problem),
      model_(model),
      list_(list),
      for_makespan_(for_makespan),
      dice_(dice),
      hot_(mean_task_time(problem) * kHot * (for_makespan ? 1 : kHotterForDates)),
      dated_(list.dated() || model.has_hours()) {}

double ListAnnealing::value_of(const FlowList::Reading& reading) const {
  return (for_makespan_ ? reading.makespan : 0) + reading.sums.lateness +
         kDeadlineWeight * static_cast<double>(std::max<Tick>(0, reading.makespan - problem_.horizon));
}

/// The reading covers all of the list's lateness.
void ListAnnealing::note(const FlowList::Reading& reading) {
  if (!best_.order.empty() && value_of(reading) >= lowest_) return;
  lowest_ = value_of(reading);
  best_ = list_.choices();
}

double ListAnnealing::note() {
  const FlowList::Reading reading = list_.read(list_.size());
  note(reading);
  return value_of(reading);
}

void ListAnnealing::begin() {
  list_.assign(best_);
  list_.take_stock(late_weights_);
}

void ListAnnealing::advance(std::int64_t effort, double phase) {
  temperature_ = hot_ * std::pow(kCooled, phase);
  for (const std::int64_t until = list_.effort() + effort; list_.effort() < until;) {
    if (++moves_here_ >= kMovesInFocus) move_focus();
    const double kind = dice_.fraction();
    if (kind < kUnitMoves) {
      change_unit();
    } else if (kind < kUnitMoves + kCampaignMoves) {
      move_campaign();
    } else {
      change_order();
    }
  }
  if (!dated_) note(list_.read(focus_));
}

void ListAnnealing::move_focus() {
  moves_here_ = 0;
  if (list_.size() <= kShortList || ++focus_ < list_.size()) return;
  focus_ = 0;
  list_.take_stock(late_weights_);
  note();
}

int ListAnnealing::near_focus() {
  return list_.size() <= kShortList ? dice_.below(list_.size()) : std::min(list_.size() - 1, focus_ + dice_.below(4));
}

/// Gets ready to change the list between these positions. Returns how many batches behind a change are to pick their
/// units anew.
int ListAnnealing::open_stretch(int first, int end) {
  const int wake = dice_.chance(kKeepUnits) ? 0 : dice_.below(kMostWake);
  const int cut = !dated_ ? end + wake : list_.size() <= kShortList ? list_.size() : end + wake + kLookAhead;
  first_ = first;
  changed_until_ = end;
  entries_.resize(std::min(cut, list_.size()) - first);
  for (int position = first; FlowList::Entry & entry : entries_) entry = {list_.batch_at(position++)};
  return wake;
}

void ListAnnealing::rechoose(int first, int end) {
  for (int at = first - first_; at < std::min<int>(end - first_, std::ssize(entries_)); ++at)
    entries_[at].rechosen = true;
}

void ListAnnealing::change_order() {
  const int size = list_.size();
  int from = near_focus();
  int length = 1;
  if (dice_.chance(kBlockMoves)) {
    length = 2 + dice_.below(kLongerBlock);
  } else if (dice_.chance(0.3)) {
    while (from + length < size && length < kShortList && product_at(from + length) == product_at(from)) ++length;
  }
  length = std::min(length, size - from);
  const int span = dice_.chance(kFarMoves) ? std::min(size, kFar) : kNear;
  const int distance = 1 + dice_.below(span);
  const bool swaps = dice_.chance(kSwaps);
  // Three parts of the stretch, A B C, become C B A. Moving one part past another is the case with no B.
  int other = !swaps ? distance : dice_.chance(0.7) ? length : 1 + dice_.below(length + 1);
  const int between = swaps ? distance - 1 : 0;
  if (dice_.chance(0.5)) {
    from -= between + other;
    std::swap(length, other);
  }
  const int end = from + length + between + other;
  if (from < 0 || end > size) return change_unit();
  const int behind = open_stretch(from, end);
  const auto at = entries_.begin();
  std::rotate(at, at + length + between, at + (end - from));
  std::rotate(at + other, at + other + length, at + (end - from));
  if (behind > 0 || dice_.chance(0.5)) {
    constexpr int kLongPart = 8;
    rechoose(from, from + (other > kLongPart ? 0 : other) + behind);
    rechoose(length > kLongPart ? from + other + between : end - length,
             length > kLongPart ? from + other + between + behind : end + behind);
    if (length > kLongPart) rechoose(end, end + behind);
  }
  decide(read_behind_stretch());
}

/// Batches of one product that run side by side with others' are no block of the list, but gain only by moving as one.
void ListAnnealing::move_campaign() {
  const int size = list_.size();
  const int middle = near_focus();
  const bool by_order = list_.dated() && dice_.chance(0.7);
  const auto alike = [&, own = problem_.batches[list_.batch_at(middle)]](int batch) {
    return problem_.batches[batch].product == own.product && (!by_order || problem_.batches[batch].order == own.order);
  };
  int first = middle;
  int last = middle;
  for (int at = middle; at >= std::max({0, first - kNear, middle - kShortList / 2}); --at)
    first = alike(list_.batch_at(at)) ? at : first;
  for (int at = middle; at <= std::min({size - 1, last + kNear, middle + kShortList / 2}); ++at)
    last = alike(list_.batch_at(at)) ? at : last;
  const int distance = 1 + dice_.below(dice_.chance(0.5) ? kNear : std::min(size, kShortList));
  const bool later = dice_.chance(0.5);
  const int from = later ? first : std::max(0, first - distance);
  const int end = later ? std::min(size, last + 1 + distance) : last + 1;
  const int behind = open_stretch(from, end);
  // Each passes so many others, from the one in front on.
  const auto stretch = std::span(entries_).first(end - from);
  if (!later) std::ranges::reverse(stretch);
  for (int at = last - first, limit = end - from; at >= 0; --at) {
    if (!alike(stretch[at].batch)) continue;
    limit = std::min(limit, at + 1 + distance);
    std::rotate(stretch.begin() + at, stretch.begin() + at + 1, stretch.begin() + limit--);
  }
  if (!later) std::ranges::reverse(stretch);
  rechoose(from, end + behind);
  decide(read_behind_stretch());
}

void ListAnnealing::change_unit() {
  const int position = near_focus();
  const int batch = list_.batch_at(position);
  const int product = problem_.batches[batch].product;
  const int behind = open_stretch(position, position + 1);
  rechoose(position + 1, position + 1 + behind);
  const int stage = dice_.below(std::ssize(problem_.products[product].stages));
  const auto ways = model_.ways(product, stage, false);
  const FlowModel::Way** const route = list_.route(batch);
  const FlowModel::Way** taken = route;
  while (*taken < ways.data() || *taken >= ways.data() + ways.size()) ++taken;
  const FlowModel::Way* const was = *taken;
  const FlowModel::Way* const other = &dice_.pick(ways);
  if (other == was || (taken != route && !model_.connected(taken[-1]->vessel, other->vessel)) ||
      (taken[1] != nullptr && !model_.connected(other->vessel, taken[1]->vessel))) {
    rechoose(position, position + 1);
    decide(read_behind_stretch());
    return;
  }
  const FlowList::Reading before = read_behind_stretch();
  *taken = other;
  if (!decide(before)) *taken = was;
}

bool ListAnnealing::decide(const FlowList::Reading& before) {
  const int cut = first_ + static_cast<int>(entries_.size());
  const FlowModel::Taste taste{.work = dice_.below(2), .idle = 1 + dice_.below(2), .snug = dice_.chance(kSnugUnits)};
  const double tolerance = temperature_ * dice_.tolerance();
  const std::optional<FlowList::Reading> after =
      list_.try_out(first_, entries_, taste, {changed_until_, tolerance + kPatience * temperature_});
  if (!after) return false;
  const double loss = value_of(*after) - value_of(before) +
                      late_weights_[cut] * kDelayPassedOn * (after->makespan - before.makespan) +
                      kListWorkGuide * static_cast<double>(after->sums.work - before.sums.work);
  if (loss > tolerance) return false;
  list_.keep(first_, entries_);
  if (list_.size() <= 4 * kShortList && (!dated_ || cut == list_.size())) note(*after);
  return true;
}

}  // namespace batchwright::search
