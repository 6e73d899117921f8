#pragma once

#include <array>
#include <span>

#include "search/line_table.hpp"

namespace batchwright::search {

/// For each batch of one block: its best place in an order, and the makespan with it there.
template <class Time>
struct LineQuery {
  std::span<const int> order;
  int block = 0;
  /// Whether each batch is first taken out of the order, from the position in `place`. It is not put back there.
  bool moves = false;
  bool prefer_later = false;  ///< Among places that are as good.
  std::array<Time, kBlock> place{};
  std::array<Time, kBlock> makespan{};
  std::vector<Time> tails;  ///< Room to work in.
};

/// Prices every place for all batches of the block in O(batches x units), by heads and tails (Taillard, 1990), with a
/// batch in each vector lane. The instruction set is chosen at run time, and all give the same answers.
void find_places(const LineTable<std::uint16_t>& table, LineQuery<std::uint16_t>& query);
void find_places(const LineTable<std::int32_t>& table, LineQuery<std::int32_t>& query);

}  // namespace batchwright::search
