#include "search/tour.hpp"

#include <algorithm>
#include <numeric>

#include "problem/ticks.hpp"

namespace batchwright::search {
namespace {

constexpr int kNeighbours = 12;
/// The chance that a first tour passes over a likely successor.
constexpr double kPassOver = 0.15;

}  // namespace

Distances::Distances(int stops, std::vector<std::int32_t> lengths)
    : stops_(stops),
      neighbours_(std::min(kNeighbours, stops - 1)),
      lengths_(std::move(lengths)),
      entry_price_(stops),
      entered_from_(stops, kNone) {}

std::int64_t Distances::prepare(Dice& dice) {
  if (assigned_ < stops_) return assign(assigned_++);
  if (near_.empty()) list_neighbours(dice);
  return 0;
}

/// One shortest augmenting path (Jonker and Volgenant, 1987).
std::int64_t Distances::assign(int from) {
  std::vector<std::int64_t> reach(stops_, kNever);
  std::vector<int> via(stops_, kNone);  // The stop whose entry this one's takes over.
  std::vector<int> open(stops_);
  std::iota(open.begin(), open.end(), 0);
  std::vector<int> settled;
  int end = kNone;
  for (int source = from; source != kNone; source = entered_from_[end]) {
    const std::int64_t base = end == kNone ? 0 : reach[end] - regret(source, end);
    std::size_t nearest = 0;
    std::int64_t lowest = 4 * kNever;
    for (std::size_t at = 0; at < open.size(); ++at) {
      const int to = open[at];
      if (const std::int64_t length = base + regret(source, to); length < reach[to] && to != source) {
        reach[to] = length;
        via[to] = end;
      }
      // Among equals, one that ends the path.
      if (const std::int64_t rank = 2 * reach[to] + (entered_from_[to] == kNone ? 0 : 1); rank < lowest) {
        lowest = rank;
        nearest = at;
      }
    }
    settled.push_back(end = open[nearest]);
    open[nearest] = open.back();
    open.pop_back();
  }
  for (const int to : settled) entry_price_[to] += reach[to] - reach[end];
  for (int to = end; to != kNone; to = via[to]) entered_from_[to] = via[to] == kNone ? from : entered_from_[via[to]];
  return std::ssize(settled) * stops_;
}

void Distances::list_neighbours(Dice& dice) {
  std::vector<std::pair<std::int64_t, int>> others;
  for (int from = 0; from < stops_; ++from) {
    least_ += between(entered_from_[from], from);
    // Equals are taken from a random stop on, so that like batches do not all list the same few.
    const int first = dice.below(stops_);
    others.clear();
    for (int step = 0; step < stops_; ++step) {
      if (const int to = (first + step) % stops_; to != from) others.emplace_back(regret(from, to), step);
    }
    std::partial_sort(others.begin(), others.begin() + neighbours_, others.end());
    for (int rank = 0; rank < neighbours_; ++rank) near_.push_back((first + others[rank].second) % stops_);
  }
}

Tour Distances::greedy_tour(Dice& dice) const {
  Tour tour{std::vector<int>(stops_, kNone)};
  const int first = dice.below(stops_);
  int from = first;
  const auto is_left = [&](int to) { return to != from && tour.next[to] == kNone; };
  for (int left = stops_ - 1; left > 0; --left) {
    const auto likely =
        std::ranges::find_if(near(from), [&](int to) { return is_left(to) && !dice.chance(kPassOver); });
    int best = likely == near(from).end() ? kNone : *likely;
    for (int to = 0; likely == near(from).end() && to < stops_; ++to) {
      if (is_left(to) && (best == kNone || regret(from, to) < regret(from, best))) best = to;
    }
    tour.length += between(from, best);
    from = tour.next[from] = best;
  }
  tour.next[from] = first;
  tour.length += between(from, first);
  return tour;
}

int Crossover::pair(const Tour& mother, const Tour& father, Dice& dice) {
  const int stops = distances_.stops();
  mother_ = &mother;
  father_ = &father;
  mother_prev_.resize(stops);
  father_prev_.resize(stops);
  for (int stop = 0; stop < stops; ++stop) mother_prev_[mother.next[stop]] = father_prev_[father.next[stop]] = stop;
  cycles_.clear();
  subtour_.assign(stops, kNone);
  for (int first = 0; first < stops; ++first) {
    if (subtour_[first] != kNone || mother.next[first] == father.next[first]) continue;
    cycles_.push_back(first);
    for (int stop = first; subtour_[stop] == kNone; stop = father_prev_[mother.next[stop]]) subtour_[stop] = first;
  }
  dice.shuffle(cycles_);
  return static_cast<int>(cycles_.size());
}

const Tour& Crossover::child(int cycle) {
  child_ = *mother_;
  prev_ = mother_prev_;
  int stop = cycles_[cycle];
  do {
    relink(stop, father_->next[stop]);
    stop = father_prev_[mother_->next[stop]];
  } while (stop != cycles_[cycle]);
  join_subtours();
  return child_;
}

void Crossover::relink(int from, int to) {
  child_.length += distances_.between(from, to) - distances_.between(from, child_.next[from]);
  child_.next[from] = to;
  prev_[to] = from;
}

void Crossover::join_subtours() {
  std::ranges::fill(subtour_, kNone);
  sizes_.clear();
  for (int first = 0; first < distances_.stops(); ++first) {
    int size = 0;
    for (int stop = first; subtour_[stop] == kNone; stop = child_.next[stop], ++size) subtour_[stop] = first;
    if (size > 0) sizes_.emplace_back(size, first);
  }
  while (sizes_.size() > 1) {
    const auto smallest = std::ranges::min_element(sizes_);
    const auto [size, first] = *smallest;
    sizes_.erase(smallest);
    join(first);
    std::ranges::find(sizes_, subtour_[first], &std::pair<int, int>::second)->first += size;
  }
}

/// Joins the subtour to another, by the cheapest exchange of two stops' successors.
void Crossover::join(int first) {
  std::int64_t lowest = kNever;
  int inner = kNone;
  int outer = kNone;
  const auto consider = [&](int from, int to) {
    if (subtour_[to] == first) return;
    const std::int64_t change = distances_.between(from, to) + distances_.between(prev_[to], child_.next[from]) -
                                distances_.between(from, child_.next[from]) - distances_.between(prev_[to], to);
    if (change >= lowest) return;
    lowest = change;
    inner = from;
    outer = prev_[to];
  };
  int stop = first;
  do {
    for (const int to : distances_.near(stop)) consider(stop, to);
    stop = child_.next[stop];
  } while (stop != first);
  if (inner == kNone) {
    for (int to = 0; to < distances_.stops(); ++to) consider(first, to);
  }
  for (stop = first; subtour_[stop] == first; stop = child_.next[stop]) subtour_[stop] = subtour_[outer];
  const int after_inner = child_.next[inner];
  relink(inner, child_.next[outer]);
  relink(outer, after_inner);
}

}  // namespace batchwright::search
