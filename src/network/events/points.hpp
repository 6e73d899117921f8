#pragma once

// The model of a frame: a MILP in continuous time, or a linear program if the frame has no choices.
//
// A stock is balanced point by point. That holds in real time because whatever is given at a point arrives by the
// point's time on the stock's clock, and whatever is taken there leaves no sooner. A ceiling is kept in the mirrored
// way.

#include <map>
#include <tuple>
#include <vector>

#include "network/events/frame.hpp"
#include "network/events/rows.hpp"
#include "network/goal.hpp"

namespace batchwright::network::events {

/// Lets demands, orders and deliveries fall short, so that the model always has a solution.
struct Leniency {
  double urgent_until = -1;  ///< Dates up to then weigh more.
};

class PointModel {
 public:
  PointModel(const Layout& layout, Frame frame, std::optional<Leniency> leniency = {});

  linear::Model model;
  Totals totals;
  Sum fault;  ///< With leniency: the sum of the shares that fall short.

  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// Whether the span is taken.
  [[nodiscard]] const Sum& taken(int span) const { return taken_[span]; }
  /// The size of a span's batch.
  [[nodiscard]] const Sum& size(int span) const { return sizes_[span]; }
  [[nodiscard]] Plan plan(const std::vector<double>& values) const;

 private:
  /// The spans of a vessel that have the same points, and are all batches or all not. At most one is taken.
  struct Group {
    Sum taken;
    Sum time;  ///< That of a batch, or the least of a campaign.
  };
  using Groups = std::map<std::tuple<int, int, bool>, Group>;

  /// A change to a stock at `base` + `offset`. The offset and the amount are 0 unless it is taken.
  struct Jump {
    Sum base;
    Sum offset;
    Sum taken;
    Sum amount;
    double most = 0;
  };
  /// By whether it gives, and by its source. Those that share a source exclude each other, and are added up.
  using Jumps = std::map<std::tuple<bool, int, int>, Jump>;

  /// A hold on a metered resource between two points, of at most so much. Those of one holder exclude each other.
  struct Claim {
    int holder = 0;
    int first = 0;
    int last = 0;
    Sum taken;
    double most = 0;
  };

  /// The changeover ahead of whatever starts at a point of a vessel.
  struct Slot {
    Sum start;
    Sum time;
  };
  struct Wash {
    Changeover changeover;
    Sum taken;
    Sum start;
  };
  /// The share of a vessel that is in each state. kNone is the state before its first stay.
  using States = std::map<int, Sum>;

  Sum time_at(int clock, int point);
  Sum time_on(int vessel, int point);
  void add_jump(int stock, int point, const Jumps::key_type& source, const Jump& jump);
  int new_source() { return ++sources_; }

  // points.cpp
  void add_span(const Span& span);
  void add_batch(const Span& span, const Mode& mode, const Sum& taken);
  void add_needs(const Span& span, const Mode& mode, const Sum& taken, const Sum& time);
  void add_flows();
  void limit_runs();
  void order_clocks();
  [[nodiscard]] Run campaign(const Span& span, const std::vector<double>& values) const;
  [[nodiscard]] bool holds_stock(const Span& span, const std::vector<double>& values) const;

  // point_vessels.cpp
  void add_changeovers(int vessel);
  States add_successions(int vessel, const States& before, const States& starts, const Gap* gap);
  void place_washes(int vessel, int point, std::size_t first, const Gap* gap, bool settled);
  void keep_apart(int vessel);
  void keep_open_hours(int vessel);
  void add_durations(int vessel);
  Sum add_readiness(int vessel);

  // point_stocks.cpp
  void add_date(int index);
  void add_ledger(int stock);
  void time_jumps(int stock, int point, const Jumps& jumps);
  void keep_ceiling(int stock, int point, const Jumps& jumps, const Sum& before, Sum& emptied);
  std::map<int, Sum> add_rooms(int material);
  void add_meter(int resource);
  void add_final_level(int material);
  Sum shortfall(double amount, double weight);

  const Layout& layout_;
  const Network& network_;
  Frame frame_;
  std::optional<Leniency> leniency_;
  int sources_ = 0;
  Sum runs_end_;

  std::vector<Sum> taken_;  // By span.
  std::vector<Sum> sizes_;
  std::vector<Sum> amounts_;                // By mode.
  std::vector<std::map<int, Sum>> flows_;   // By mode, and the point that ends the interval.
  std::vector<std::map<int, Sum>> clocks_;  // By clock and point.
  std::map<int, Sum> closes_;               // By tank, as a vessel: the end of its lasting hold.
  std::vector<Groups> groups_;              // By vessel.
  std::vector<std::map<int, Slot>> slots_;  // By vessel and point.
  std::vector<Wash> washes_;
  std::vector<std::map<int, Jumps>> jumps_;  // By stock and point.
  std::vector<std::map<int, Sum>> inflows_;  // By stock, and the point that ends the interval.
  std::vector<std::map<int, Sum>> levels_;   // By stock and point: just after it.
  std::vector<std::map<int, Sum>> reached_;  // By stock and point: just before it.
  std::vector<Sum> gains_;                   // By stock.
  std::vector<std::vector<Claim>> claims_;   // By resource.
  std::vector<Sum> shipped_;                 // By order.
};

}  // namespace batchwright::network::events
