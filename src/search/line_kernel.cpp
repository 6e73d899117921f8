#include "search/line_kernel.hpp"

#include <algorithm>
#include <limits>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/line_kernel.cpp"
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#include <hwy/foreach_target.h>
// The header above must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace batchwright::search::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// One vector's worth of the block's lanes. Positions count in the order that is left when a lane's batch is taken
/// out: ahead of its old place that is the order's own batch at the position, and from there on the next.
template <class Time, bool kGaps>
class Lanes {
  using Tag = hn::CappedTag<Time, kBlock>;
  using Vector = hn::Vec<Tag>;
  using Mask = hn::Mask<Tag>;

 public:
  static int width() { return static_cast<int>(hn::Lanes(Tag())); }

  Lanes(const LineTable<Time>& table, LineQuery<Time>& query, int lane)
      : table_(table),
        query_(query),
        lane_(lane),
        units_(table.units),
        length_(static_cast<int>(query.order.size()) - (query.moves ? 1 : 0)) {}

  void run() {
    const Vector old_place = query_.moves ? hn::LoadU(Tag(), query_.place.data() + lane_) : all(length_ + 1);
    measure_tails(old_place);
    price_places(old_place);
  }

 private:
  /// What the batch at one position of the shortened order is, lane by lane.
  struct Row {
    Mask ahead;   // The position is ahead of the lane's old place.
    Mask bridge;  // It is the old place.
    const Time* busy[2];
    const Time* gap[3];  // From the batch before it: ahead of the old place, behind it, and across it.
  };

  static Vector all(int value) { return hn::Set(Tag(), static_cast<Time>(value)); }
  static Vector plus(Vector a, Vector b) {
    if constexpr (sizeof(Time) == 2) {
      return hn::SaturatedAdd(a, b);
    } else {
      return hn::Add(a, b);
    }
  }

  [[nodiscard]] int kind_at(int position) const {
    return position < 0 || position >= std::ssize(query_.order) ? table_.kinds - 1
                                                                : table_.kind[query_.order[position]];
  }
  [[nodiscard]] const Time* gaps(int from, int to) const {
    return table_.gap.data() + static_cast<std::size_t>(kind_at(from) * table_.kinds + kind_at(to)) * units_;
  }
  [[nodiscard]] const Time* lane_gaps(const std::vector<Time>& source, int position) const {
    return source.data() + static_cast<std::size_t>(query_.block * table_.kinds + kind_at(position)) * units_ * kBlock +
           lane_;
  }
  [[nodiscard]] Time* tails_at(int position) const {
    return query_.tails.data() + static_cast<std::size_t>(position) * units_ * width();
  }

  [[nodiscard]] HWY_INLINE Row row_at(int position, Vector old_place) const {
    const int last = static_cast<int>(query_.order.size()) - 1;
    const auto busy = [&](int at) {
      return table_.busy.data() + (last < 0 ? 0 : query_.order[std::min(at, last)]) * units_;
    };
    Row row{
        hn::Lt(all(position), old_place), hn::Eq(all(position), old_place), {busy(position), busy(position + 1)}, {}};
    if constexpr (kGaps) {
      row.gap[0] = gaps(position - 1, position);
      row.gap[1] = gaps(position, position + 1);
      row.gap[2] = gaps(position - 1, position + 1);
    }
    return row;
  }
  static HWY_INLINE Vector busy_of(const Row& row, int unit) {
    return hn::IfThenElse(row.ahead, hn::Set(Tag(), row.busy[0][unit]), hn::Set(Tag(), row.busy[1][unit]));
  }
  static HWY_INLINE Vector after_gap(Vector time, const Row& row, int unit) {
    if constexpr (!kGaps) return time;
    const Vector later = hn::IfThenElse(row.bridge, hn::Set(Tag(), row.gap[2][unit]), hn::Set(Tag(), row.gap[1][unit]));
    return plus(time, hn::IfThenElse(row.ahead, hn::Set(Tag(), row.gap[0][unit]), later));
  }
  static HWY_INLINE Vector after_lane_gap(Vector time, Mask first, const Time* const (&either)[2], int unit) {
    if constexpr (!kGaps) return time;
    return plus(time, hn::IfThenElse(first, hn::LoadU(Tag(), either[0] + unit * kBlock),
                                     hn::LoadU(Tag(), either[1] + unit * kBlock)));
  }

  /// A tail is the longest path from a batch's move into a unit to the end of the schedule.
  void measure_tails(Vector old_place) {
    const int step = width();
    const int units = units_;
    const char* const blocks = table_.blocks.data();
    std::fill_n(tails_at(length_), units * step, Time{0});
    Row behind = row_at(length_, old_place);
    for (int position = length_; position-- > 0;) {
      const Row row = row_at(position, old_place);
      const Time* const later = tails_at(position + 1);
      Time* const own = tails_at(position);
      Vector tail = hn::Zero(Tag());
      Vector via_unit = after_gap(hn::LoadU(Tag(), later + (units - 1) * step), behind, units - 1);
      for (int unit = units - 1; unit >= 0; --unit) {
        tail = plus(hn::Max(tail, via_unit), busy_of(row, unit));
        if (unit > 0) {
          via_unit = after_gap(hn::LoadU(Tag(), later + (unit - 1) * step), behind, unit - 1);
          if (blocks[unit - 1] != 0) tail = hn::Max(tail, via_unit);
        }
        hn::StoreU(tail, Tag(), own + unit * step);
      }
      behind = row;
    }
  }

  void price_places(Vector old_place) {
    const int step = width();
    const int units = units_;
    const char* const blocks = table_.blocks.data();
    const Time* const lane_busy = table_.lane_busy.data() + query_.block * units * kBlock + lane_;
    Time* const heads = tails_at(length_ + 1);  // When the batch ahead moves out of each unit.
    std::fill_n(heads, units * step, Time{0});
    Vector best = hn::Set(Tag(), std::numeric_limits<Time>::max());
    Vector best_place = hn::Zero(Tag());
    for (int position = 0; position <= length_; ++position) {
      const Row row = row_at(position, old_place);
      const Mask none_missing = hn::Or(row.ahead, row.bridge);
      const Time* into[2] = {};
      const Time* after[2] = {};
      if constexpr (kGaps) {
        for (const int shift : {0, 1}) {
          into[shift] = lane_gaps(table_.gap_into, position - 1 + shift);
          after[shift] = lane_gaps(table_.gap_after, position + shift);
        }
      }
      const Time* const tails = tails_at(position);
      Vector placed = hn::Zero(Tag());  // When the lane's batch is done with the unit, if put here.
      Vector passed = placed;           // Likewise the batch that is here now.
      Vector makespan = placed;
      Vector tail_before = placed;
      for (int unit = 0; unit < units; ++unit) {
        const Vector head = hn::LoadU(Tag(), heads + unit * step);
        placed = hn::Max(placed, after_lane_gap(head, none_missing, into, unit));
        passed = hn::Max(passed, after_gap(head, row, unit));
        if (unit > 0 && blocks[unit - 1] != 0) {
          makespan = hn::Max(makespan, plus(placed, tail_before));
          hn::StoreU(passed, Tag(), heads + (unit - 1) * step);
        }
        placed = plus(placed, hn::LoadU(Tag(), lane_busy + unit * kBlock));
        passed = plus(passed, busy_of(row, unit));
        tail_before = after_lane_gap(hn::LoadU(Tag(), tails + unit * step), row.ahead, after, unit);
        makespan = hn::Max(makespan, plus(placed, tail_before));
        hn::StoreU(passed, Tag(), heads + unit * step);
      }
      const Mask wins =
          hn::AndNot(row.bridge, query_.prefer_later ? hn::Not(hn::Lt(best, makespan)) : hn::Lt(makespan, best));
      best = hn::IfThenElse(wins, makespan, best);
      best_place = hn::IfThenElse(wins, all(position), best_place);
    }
    hn::StoreU(best, Tag(), query_.makespan.data() + lane_);
    hn::StoreU(best_place, Tag(), query_.place.data() + lane_);
  }

  const LineTable<Time>& table_;
  LineQuery<Time>& query_;
  int lane_;
  int units_;
  int length_;
};

template <class Time>
void find_all(const LineTable<Time>& table, LineQuery<Time>& query) {
  const int width = Lanes<Time, false>::width();
  query.tails.resize(std::max(query.tails.size(), (query.order.size() + 2) * table.units * width));
  for (int lane = 0; lane < kBlock; lane += width) {
    if (table.kinds > 0) {
      Lanes<Time, true>(table, query, lane).run();
    } else {
      Lanes<Time, false>(table, query, lane).run();
    }
  }
}

void find_narrow(const LineTable<std::uint16_t>& table, LineQuery<std::uint16_t>& query) { find_all(table, query); }
void find_wide(const LineTable<std::int32_t>& table, LineQuery<std::int32_t>& query) { find_all(table, query); }

}  // namespace batchwright::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace batchwright::search {

HWY_EXPORT(find_narrow);
HWY_EXPORT(find_wide);

void find_places(const LineTable<std::uint16_t>& table, LineQuery<std::uint16_t>& query) {
  HWY_DYNAMIC_DISPATCH(find_narrow)(table, query);
}

void find_places(const LineTable<std::int32_t>& table, LineQuery<std::int32_t>& query) {
  HWY_DYNAMIC_DISPATCH(find_wide)(table, query);
}

}  // namespace batchwright::search
#endif
