#pragma once

// A plant scheduled from a list: each batch goes behind all earlier ones on its
// vessels. What a part of the list leaves behind is then one time and one product for each vessel.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/layout.hpp"

namespace batchwright::search {

class FlowModel {
 public:
  using Time = std::int32_t;

  /// One visit of a product to one vessel.
  struct Way {
    const Time* cleaning = nullptr;  ///< By the product ahead.
    int vessel = 0;
    Time busy = 0;
    Time before = 0;
    Time after = 0;
    Tie tie = Tie::free;
    Time pausable = 0;  ///< The last part of `busy`, which stops while the unit is closed.
    const Hours* hours = nullptr;
  };
  /// A batch's ways, ended by null.
  using Route = const Way**;

  /// A vessel as the batches ahead of a cut leave it: when it is free, and after which product.
  struct Head {
    Time free = 0;
    int product = 0;
  };
  /// A vessel as the batches behind a cut need it: the longest path from the first one's start to the end.
  struct Tail {
    const Time* cleaning = nullptr;
    Time length = 0;
    bool used = false;
    const Hours* hours = nullptr;
  };

  /// How `choose` weighs a unit, besides when the batch is done there; in sixteenths.
  struct Taste {
    int work = 0;        ///< Cleaning and processing.
    int idle = 0;        ///< Time that the unit is left to wait.
    int detour = kNone;  ///< A unit that is taken wherever it can be.
    bool snug = false;   ///< Units that it would hold for a wait are chosen again, for the least time held.
  };

  /// Null if the problem has rules that a list cannot follow. It follows calendars, takes downtime for closed hours,
  /// and leaves crews, holds and shelf life to whoever times its proposals.
  static std::optional<FlowModel> of(const Problem& problem);
  FlowModel(FlowModel&&) = default;

  [[nodiscard]] int vessels() const { return static_cast<int>(opening_.size()); }
  /// Some stage has more than one unit.
  [[nodiscard]] bool has_choices() const { return has_choices_; }
  [[nodiscard]] bool has_hours() const { return has_hours_; }
  [[nodiscard]] bool holds_units() const { return holds_units_; }
  [[nodiscard]] int route_size() const { return route_size_; }
  [[nodiscard]] const std::vector<Head>& opening() const { return opening_; }
  [[nodiscard]] const std::vector<Tail>& closing() const { return closing_; }
  /// The ways that a product has for a stage: its units, or the tanks after it.
  [[nodiscard]] std::span<const Way> ways(int product, int stage, bool tanks) const;
  [[nodiscard]] bool connected(int from, int to) const {
    return connected_.empty() || connected_[from * vessels() + to] != 0;
  }

  /// Picks the units at which each stage is done first, and a tank wherever that frees a unit sooner.
  void choose(int batch, const Head* heads, Taste taste, Route route) const;
  /// Puts the batch behind the others. Returns when it ends, and adds the time that it takes of its vessels to `work`.
  /// `ins`, which has room for two routes, gets its moves in.
  Time append(int batch, const Way* const* route, Head* heads, Time* ins, std::int64_t& work) const;
  /// Puts the batch ahead of the others. Returns the longest path from time 0 through its release. Closed hours count
  /// in a path as they would if it ended at `end`.
  Time prepend(int batch, const Way* const* route, Time end, Tail* tails, Time* lengths) const;
  /// The longest path across a cut.
  [[nodiscard]] Time join(const Head* heads, const Tail* tails) const;

 private:
  explicit FlowModel(const Problem& problem);
  Time append_in_hours(int batch, const Way* const* route, Head* heads, Time* ins, std::int64_t& work) const;
  void lay_out_cleanings();
  void lay_out_ways(int product);
  [[nodiscard]] const Time* cleaning_before(int vessel, int product) const;

  struct Arrival {
    int product = 0;
    Time release = 0;
  };
  struct StageWays {
    int units = 0;  // In `ways_`; its tanks follow.
    int tanks = 0;
    int end = 0;
  };

  template <bool kHours, bool kPipes>
  void choose_in(int batch, const Head* heads, Taste taste, Route route) const;
  [[nodiscard]] const Way* soonest_tank(const StageWays& stage, const Head* heads, std::span<const Way* const> route,
                                        const Way& unit, Time by) const;
  void refit(const StageWays* stages, int count, const Head* heads, int detour, Time next_in, Route route) const;

  const Problem* problem_;
  mutable std::vector<Time> scratch_;  // For `choose`: moves in and ends by unit, then arrivals by stage.
  std::vector<Time> cleanings_;        // No cleaning for any product, then [table][product behind][product ahead].
  std::vector<Way> ways_;
  std::vector<StageWays> stages_;
  std::vector<int> first_stage_;  // By product, and one past the last.
  std::vector<Arrival> arrivals_;
  std::vector<char> connected_;
  std::vector<Head> opening_;
  std::vector<Tail> closing_;
  int route_size_ = 1;
  bool has_choices_ = false;
  bool holds_units_ = false;
  bool has_hours_ = false;
};

}  // namespace batchwright::search
