#pragma once

// A line that all batches pass in one order, laid out for the vector kernel.

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "problem/goal.hpp"

namespace batchwright::search {

/// The kernel works on this many batches at once: block b is batches 16 b to 16 b + 15.
inline constexpr int kBlock = 16;

/// `Time` is as narrow as the makespan allows, since narrower times fill more lanes.
template <class Time>
struct LineTable {
  int batches = 0;
  int units = 0;
  int kinds = 0;                ///< The products, and last idle. 0 if there are no gaps.
  std::vector<int> kind;        ///< By batch.
  std::vector<char> blocks;     ///< By unit: a batch stays in it until the next unit takes it.
  std::vector<Time> busy;       ///< [batch][unit]: from move in to the earliest move out.
  std::vector<Time> gap;        ///< [kind][kind][unit]: from one batch's move out to the next one's move in.
  std::vector<Time> lane_busy;  ///< [block][unit][lane]
  std::vector<Time> gap_into;   ///< [block][kind ahead][unit][lane]
  std::vector<Time> gap_after;  ///< [block][kind behind][unit][lane]
};

struct Line {
  std::variant<LineTable<std::uint16_t>, LineTable<std::int32_t>> table;
  /// No batch can overtake another, so the best order is the best schedule.
  bool whole = false;
  double typical_time = 1;
  double value_of_tick = 1;
};

/// The problem as a line, if it is one and the goal is its makespan. With zero wait throughout it becomes a line of one
/// unit, whose gaps are the least distances between starts.
std::optional<Line> as_line(const Problem& problem, const Goal& goal);

/// The decisions of a line whose batches pass in this order.
Plan plan_in_order(const Problem& problem, const std::vector<int>& order);

}  // namespace batchwright::search
