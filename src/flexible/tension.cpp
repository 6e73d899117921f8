#include "flexible/tension.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace batchwright::flexible {
namespace {

/// Finite flows add up to far less than an endless one, and two endless ones still fit 64 bits.
constexpr double kAllFiniteFlow = 0x1p58;
constexpr std::int64_t kEndlessFlow = std::int64_t{1} << 61;
constexpr int kPivotsBetweenLooks = 256;

}  // namespace

void Tension::clear() {
  corners_.clear();
  strongest_.clear();
  arcs_.clear();
  states_.clear();
  total_pull_ = 0;
  const Corner hard{0, HUGE_VAL};
  add_price({&hard, 1}, 0);
}

/// A price's number is that of the corner at which it is least, where its arcs start with no flow.
int Tension::add_price(std::span<const Corner> corners, double last_pull) {
  corners_.push_back({-kNever, 0});
  const int first = static_cast<int>(corners_.size());
  corners_.insert(corners_.end(), corners.begin(), corners.end());
  corners_.push_back({kNever, last_pull});
  double strongest = 0;
  for (const Corner& corner : std::span(corners_).subspan(first)) {
    if (std::isfinite(corner.pull)) strongest = std::max(strongest, std::abs(corner.pull));
  }
  strongest_.resize(corners_.size(), strongest);
  int least = first;
  while (corners_[least + 1].pull > 0) ++least;
  return least;
}

int Tension::add(int from, int to, Tick offset, int price) {
  arcs_.push_back({from, to});
  states_.push_back({offset, 0, price});
  total_pull_ += strongest_[price];
  return static_cast<int>(arcs_.size()) - 1;
}

/// However weak, a pull keeps its sign.
void Tension::scale_pulls() {
  scale_ = total_pull_ > 0 ? kAllFiniteFlow / total_pull_ : 1;
  pulls_.clear();
  for (const Corner& corner : corners_) {
    const double size = std::abs(corner.pull) * scale_;
    const Flow flow = size < 2 * kAllFiniteFlow ? static_cast<Flow>(std::ceil(size)) : kEndlessFlow;
    pulls_.push_back(corner.pull < 0 ? -flow : flow);
  }
}

void Tension::rest(int arc) {
  const auto& [offset, flow, corner] = states_[arc];
  arcs_[arc].least = offset + corners_[flow < pulls_[corner] ? corner : corner - 1].at;
  arcs_[arc].most = offset + corners_[flow > pulls_[corner + 1] ? corner : corner + 1].at;
}

void Tension::hang(int node, const Node& link) {
  Node& own = nodes_[node];
  own = {link.parent, link.arc, 0, own.child, nodes_[link.parent].child, kNone, link.down, link.up};
  if (own.next != kNone) nodes_[own.next].previous = node;
  nodes_[link.parent].child = node;
}

void Tension::unhang(int node) {
  const Node& own = nodes_[node];
  (own.previous == kNone ? nodes_[own.parent].child : nodes_[own.previous].next) = own.next;
  if (own.next != kNone) nodes_[own.next].previous = own.previous;
}

/// Longest paths, with every price at its least, over the arcs that run forward in the guess. More can then flow from
/// the root to every node, and the pivots keep it so.
void Tension::plant_tree(const std::vector<Tick>& guess) {
  const int events = static_cast<int>(guess.size());
  for (int event = 1; event < events; ++event) add(0, event, 0, kAtLeast);
  first_in_.assign(events, kNone);
  next_in_.resize(arcs_.size());
  for (int arc = 0; arc < std::ssize(arcs_); ++arc) {
    rest(arc);
    if (pulls_[states_[arc].corner] > 0) next_in_[arc] = std::exchange(first_in_[arcs_[arc].to], arc);
  }
  order_.resize(events - 1);
  std::iota(order_.begin(), order_.end(), 1);
  std::ranges::sort(order_, [&](int a, int b) { return guess[a] != guess[b] ? guess[a] < guess[b] : a < b; });
  nodes_.assign(events, {});
  times_.assign(events, 0);
  for (const int event : order_) {
    int best = kNone;
    for (int arc = first_in_[event]; arc != kNone; arc = next_in_[arc]) {
      const int from = arcs_[arc].from;
      const Tick time = times_[from] + arcs_[arc].least;
      if ((from != 0 && nodes_[from].parent == kNone) || from == event || (best != kNone && time <= times_[event]))
        continue;
      best = arc;
      times_[event] = time;
    }
    const int corner = states_[best].corner;
    hang(event, {.parent = arcs_[best].from, .arc = best, .down = pulls_[corner], .up = -pulls_[corner + 1]});
    nodes_[event].depth = nodes_[arcs_[best].from].depth + 1;
  }
}

/// The arc that is furthest out among the next few; kNone if none is out at all. An arc of the tree never is.
int Tension::entering() {
  const int count = static_cast<int>(arcs_.size());
  const int block = 8 + static_cast<int>(2 * std::sqrt(count));
  int best = kNone;
  Tick furthest = 0;
  for (int seen = 0; seen < count && best == kNone;) {
    if (cursor_ >= count) cursor_ = 0;
    const int end = std::min(count, cursor_ + block);
    for (seen += end - cursor_; cursor_ < end; ++cursor_) {
      const Arc& arc = arcs_[cursor_];
      const Tick difference = times_[arc.to] - times_[arc.from];
      const Tick out = std::max(arc.least - difference, difference - arc.most);
      if (out <= furthest) continue;
      furthest = out;
      best = cursor_;
    }
  }
  return best;
}

Tension::Flow Tension::flow_above(int node) const {
  const Node& own = nodes_[node];
  return pulls_[states_[own.arc].corner] - (arcs_[own.arc].to == node ? own.down : own.up);
}

/// Cuts the tree above `top`, hangs what was cut off by `node`, and moves its times.
void Tension::rehang(int top, int node, Node link, Tick shift) {
  for (int at = node;;) {
    const Node old = nodes_[at];
    unhang(at);
    hang(at, link);
    if (at == top) break;
    link = {.parent = at, .arc = old.arc, .down = old.up, .up = old.down};
    at = old.parent;
  }
  for (int at = node;;) {
    times_[at] += shift;
    nodes_[at].depth = nodes_[nodes_[at].parent].depth + 1;
    if (nodes_[at].child != kNone) {
      at = nodes_[at].child;
      continue;
    }
    while (at != node && nodes_[at].next == kNone) at = nodes_[at].parent;
    if (at == node) return;
    at = nodes_[at].next;
  }
}

/// Sends flow down the tree to `tail`, along the arc, and up from `head`. The first arc on that way to fill up leaves.
bool Tension::pivot(int arc) {
  Arc& own = arcs_[arc];
  State& state = states_[arc];
  const Tick difference = times_[own.to] - times_[own.from];
  const bool rises = difference < own.least;
  if (rises && state.flow == pulls_[state.corner]) {
    --state.corner;
  } else if (!rises && state.flow == pulls_[state.corner + 1]) {
    ++state.corner;
  }
  const int tail = rises ? own.from : own.to;
  const int head = rises ? own.to : own.from;
  const Flow room = rises ? pulls_[state.corner] - state.flow : state.flow - pulls_[state.corner + 1];

  Flow least_down = 2 * kEndlessFlow;
  Flow least_up = 2 * kEndlessFlow;
  int full_down = kNone;
  int full_up = kNone;
  int apex = tail;
  for (int other = head; apex != other;) {
    if (nodes_[apex].depth >= nodes_[other].depth) {
      if (nodes_[apex].down <= least_down) least_down = nodes_[full_down = apex].down;
      apex = nodes_[apex].parent;
    } else {
      if (nodes_[other].up < least_up) least_up = nodes_[full_up = other].up;
      other = nodes_[other].parent;
    }
  }
  const Flow sent = std::min({least_down, room, least_up});
  if (sent > kEndlessFlow / 2) return false;
  state.flow += rises ? sent : -sent;
  for (int node = tail; sent > 0 && node != apex; node = nodes_[node].parent) {
    nodes_[node].down -= sent;
    nodes_[node].up += sent;
  }
  for (int node = head; sent > 0 && node != apex; node = nodes_[node].parent) {
    nodes_[node].down += sent;
    nodes_[node].up -= sent;
  }
  if (least_down > sent && room == sent) {
    rest(arc);
    return true;
  }

  const int top = least_down == sent ? full_down : full_up;
  const int moved = least_down == sent ? tail : head;
  states_[nodes_[top].arc].flow = flow_above(top);
  rest(nodes_[top].arc);
  const Tick wanted = state.offset + corners_[state.corner].at;
  own.least = own.most = wanted;
  Node link{.parent = moved == own.to ? own.from : own.to,
            .arc = arc,
            .down = pulls_[state.corner] - state.flow,
            .up = state.flow - pulls_[state.corner + 1]};
  if (moved != own.to) std::swap(link.down, link.up);
  rehang(top, moved, link, moved == own.to ? wanted - difference : difference - wanted);
  return true;
}

bool Tension::solve(const std::vector<Tick>& guess, const std::function<bool()>& stop) {
  scale_pulls();
  plant_tree(guess);
  cursor_ = 0;
  for (std::int64_t pivots = 1;; ++pivots) {
    const int arc = entering();
    if (arc == kNone) return true;
    if (!pivot(arc) || (pivots % kPivotsBetweenLooks == 0 && stop && stop())) return false;
  }
}

double Tension::pull(int arc) const {
  for (const int node : {arcs_[arc].from, arcs_[arc].to}) {
    if (nodes_[node].arc == arc) return static_cast<double>(flow_above(node)) / scale_;
  }
  return static_cast<double>(states_[arc].flow) / scale_;
}

}  // namespace batchwright::flexible
