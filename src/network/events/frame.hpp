#pragma once

// The choices that a model in continuous time is given: numbered points, and what may happen at each.
//
// A point is no single time. It has a time on each clock, and only those on one clock need be in order.

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "network/events/layout.hpp"
#include "network/plan.hpp"
#include "search/dice.hpp"

namespace batchwright::network::events {

using search::Dice;

/// A changeover that a plan has.
struct Gap {
  Changeover changeover;
  int first = kNone;  ///< The points between which it holds its resources; kNone if it needs none.
  int last = kNone;
};

/// A run or a hold that may lie between two points.
struct Span {
  int vessel = 0;
  int state = 0;
  int first = 0;
  int last = 0;
  std::vector<int> arrivals;   ///< Of a batch: the point of each output.
  bool fixed = false;          ///< It must be taken.
  bool planned = false;        ///< The plan has it.
  std::optional<double> at;    ///< A time in the open stretch that it must keep to.
  std::optional<double> size;  ///< Of the plan's batch.
  std::optional<Gap> gap;      ///< The plan's changeover ahead of it.
};

struct Frame {
  /// The times that each point may have. Nothing starts at the first; at the last, only lasting holds and final
  /// cleanings end.
  std::vector<Interval> ranges;
  std::vector<Span> spans;
  std::vector<std::optional<Gap>> last_gaps;  ///< By vessel.
  std::vector<std::vector<int>> date_points;  ///< Those that each date may fall on.
  /// The stocks and points at which what arrives fits only because something leaves at the same instant.
  std::set<std::pair<int, int>> tight;
  int first_open = 0;  ///< The points at which the order of events may change; none if this is past `last_open`.
  int last_open = -1;

  [[nodiscard]] int close() const { return static_cast<int>(ranges.size()) - 1; }
  [[nodiscard]] bool is_open(int point) const { return point >= first_open && point <= last_open; }
  [[nodiscard]] bool is_frozen(int point) const { return ranges[point].from == ranges[point].to; }
  [[nodiscard]] int open_points() const { return last_open - first_open + 1; }
  /// The spans that are not fixed.
  [[nodiscard]] int choices() const;
};

/// The part of a plan that may change.
struct Opening {
  Interval window{0, kInfinity};
  std::vector<bool> vessels;  ///< Those whose stays in the window may change. Empty: all.
  int least_points = 2;
  int extra_points = 0;           ///< Beyond those that the plan needs in the window.
  int reach = 1;                  ///< The most intervals between points that a new batch may cover.
  double drift = kInfinity;       ///< How far any event may move.
  Interval moving{0, kInfinity};  ///< Events outside it keep their times, and batches their sizes.
  double latest = kInfinity;      ///< For every event up to the window's end.
};

/// The plan's events with nothing open, each instant at a point of its own. With `ties`, the starts and ends of
/// campaigns that fall on one instant are put in a random order instead, so that they can part.
Frame fixed_frame(const Layout& layout, const Plan& plan, Dice* ties = nullptr);

/// The plan's events, those in the window on as few points as keep their order on every clock. All is still fixed.
Frame packed_frame(const Layout& layout, const Plan& plan, const Opening& opening, Dice& dice);

/// As `packed_frame`, with every choice that the opening allows. The plan is among its solutions.
Frame open_frame(const Layout& layout, const Plan& plan, const Opening& opening, Dice& dice);

}  // namespace batchwright::network::events
