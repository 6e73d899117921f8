#pragma once

// What the parts of the grid's model share while it is built.

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "network/grid/formulation.hpp"
#include "network/reach.hpp"

namespace batchwright::network::grid {

/// Columns, or rows, that differ only in their point.
struct Series {
  int id = 0;
  std::string name;
  int vessel = kNone;
};

class Builder {
 public:
  Builder(const Network& network, const Goal& goal, const Clock& clock, Naming naming);
  Formulation finish() &&;

 private:
  struct VesselUse {
    std::vector<Sum> busy;                   // By period.
    std::vector<std::vector<Sum>> entering;  // By state, then point: runs or holds that start.
    std::vector<std::vector<Sum>> leaving;
  };
  struct Ledger {
    std::vector<Sum> jumps;    // By point.
    std::vector<Sum> flows;    // By period: the net amount from continuous runs.
    std::vector<Sum> between;  // By period: what is in stock for a part of it, but not at its first point.
    /// Points at which it may arrive or leave with no run under way, and whether it does.
    std::vector<std::pair<int, Sum>> unattended;
    bool rises = false;
    bool falls = false;
  };
  /// The sizes of a mode's batches that take so many periods.
  struct SizeRange {
    int length = 0;
    double least = 0;
    double most = 0;
  };

  // builder.cpp
  Series series(std::initializer_list<std::string_view> name, int vessel = kNone);
  [[nodiscard]] std::string name_at(const Series& series, int point) const;
  Sum whole(const Series& series, int point, Role role, double most = 1);
  Sum real(const Series& series, int point, Role role, double most);
  void at_most(const Series& series, int point, const Sum& left, const Sum& right);
  void equal(const Series& series, int point, const Sum& left, const Sum& right);
  void add_makespan();
  void limit_resources();
  void occupy(int vessel, int point, int length, const Sum& count);
  void hold_resources(const std::vector<Need>& needs, int point, int length, const Sum& count, const Sum& amount);

  // runs.cpp
  void find_twins();
  [[nodiscard]] std::vector<SizeRange> size_ranges(const Mode& mode) const;
  void add_batches(int index, const SizeRange& range, const std::string& label);
  void move_batch(const BatchSlot& slot, const SizeRange& range);
  Campaigns add_campaigns(int vessel, int state, const std::vector<Interval>& open, int first, int length);
  void add_continuous(int index);
  void add_runs();

  // vessels.cpp
  void add_holds(int index);
  Sum add_cleaning(const Series& series, const Changeover& changeover, int point, bool chosen);
  void add_successions(int vessel, int from, int to, bool may_wait, std::vector<Sum>& left, std::vector<Sum>& reached);
  void add_sequence(int vessel, int states);
  void limit_vessels();

  // stocks.cpp
  void arrive(int material, const Sum& amount, double soonest, double latest);
  void leave(int material, const Sum& amount, double soonest, double latest);
  void allow_breach(int material, int point, double change);
  void add_order(int index);
  [[nodiscard]] std::vector<Sum> room_in_tanks(int material);
  void follow_stock(int index);
  void add_stocks();

  const Network& network_;
  const Goal& goal_;
  const Clock clock_;
  const bool named_;
  const Earliest earliest_;
  Formulation grid_;
  int series_ = 0;
  std::vector<std::string> vessel_labels_;
  std::vector<std::string> task_labels_;
  std::vector<std::string> material_labels_;
  std::vector<VesselUse> vessels_;
  std::vector<Ledger> ledgers_;
  std::vector<std::vector<Sum>> held_;  // By resource, then period.
  std::vector<Sum> runs_;               // By task.
};

}  // namespace batchwright::network::grid
