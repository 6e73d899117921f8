#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "problem/ticks.hpp"

namespace batchwright::flexible {

/// Finds the times of events that minimise a sum of convex, piecewise linear prices of their differences.
///
/// That is the dual of a least-cost circulation, which is solved by the network simplex method on strongly feasible
/// trees (Cunningham, 1976). Flows are scaled to whole numbers, so that no comparison is in doubt.
class Tension {
 public:
  /// A price falls by `pull` for each tick that its difference grows, up to `at`. An infinite pull is a hard limit.
  struct Corner {
    Tick at = 0;
    double pull = 0;
  };
  /// The price of a difference that may not be negative.
  static constexpr int kAtLeast = 1;

  /// Forgets all prices and arcs.
  void clear();
  /// The corners are in order, and their pulls fall from at least 0 to `last_pull`, which holds beyond the last and is
  /// at most 0. Returns the price's number.
  int add_price(std::span<const Corner> corners, double last_pull);
  /// Charges the price of time[to] - time[from] - offset. Returns the arc's number.
  int add(int from, int to, Tick offset, int price);

  /// Event 0 is at 0, and no other is earlier. `guess` has a time for each event, of which only the order is used.
  /// Returns false if the hard limits cannot all hold, or `stop` said yes.
  bool solve(const std::vector<Tick>& guess, const std::function<bool()>& stop);

  [[nodiscard]] const std::vector<Tick>& times() const { return times_; }
  /// What the sum would lose for each tick added to the arc's offset.
  [[nodiscard]] double pull(int arc) const;

 private:
  using Flow = std::int64_t;

  /// All that pricing reads. The arc's flow is right while its difference is in [least, most].
  struct Arc {
    int from = 0;
    int to = 0;
    Tick least = 0;
    Tick most = 0;
  };
  /// The flow lies between the pulls on either side of `corner`. In the tree, the nodes keep it instead.
  struct State {
    Tick offset = 0;
    Flow flow = 0;
    int corner = 0;
  };
  struct Node {
    int parent = kNone;
    int arc = kNone;
    int depth = 0;
    int child = kNone;
    int next = kNone;
    int previous = kNone;
    Flow down = 0;  ///< How much more can flow from the parent,
    Flow up = 0;    ///< and to it.
  };

  void scale_pulls();
  void plant_tree(const std::vector<Tick>& guess);
  void rest(int arc);
  [[nodiscard]] int entering();
  bool pivot(int arc);
  void rehang(int top, int node, Node link, Tick shift);
  void hang(int node, const Node& link);
  void unhang(int node);
  [[nodiscard]] Flow flow_above(int node) const;

  std::vector<Corner> corners_;  // Each price's, between two that are never reached.
  std::vector<Flow> pulls_;      // Of the corners.
  std::vector<Arc> arcs_;
  std::vector<State> states_;
  std::vector<Node> nodes_;
  std::vector<Tick> times_;
  std::vector<int> order_;
  std::vector<int> first_in_;      // By event, the arcs into it as a list,
  std::vector<int> next_in_;       // which goes on by arc.
  std::vector<double> strongest_;  // By price: its greatest finite pull either way.
  double total_pull_ = 0;
  double scale_ = 1;
  int cursor_ = 0;
};

}  // namespace batchwright::flexible
