#pragma once

// A plant whose batches all flow one way, scheduled from a list: each batch goes behind all earlier ones on its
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
  };

  /// How `choose` weighs a unit, besides when the batch is done there; in sixteenths.
  struct Taste {
    int work = 0;  ///< Cleaning and processing.
    int idle = 0;  ///< Time that the unit is left to wait.
  };

  /// Null if the problem has routes that cross, or rules that a list cannot follow.
  static std::optional<FlowModel> of(const Problem& problem);
  FlowModel(FlowModel&&) = default;

  [[nodiscard]] int vessels() const { return static_cast<int>(opening_.size()); }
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
  /// `ins`, which has room for a route, gets its moves in.
  Time append(int batch, const Way* const* route, Head* heads, Time* ins, std::int64_t& work) const;
  /// Puts the batch ahead of the others. Returns the longest path from time 0 through its release.
  Time prepend(int batch, const Way* const* route, Tail* tails, Time* lengths) const;
  /// The longest path across a cut.
  [[nodiscard]] Time join(const Head* heads, const Tail* tails) const;

 private:
  explicit FlowModel(const Problem& problem);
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

  const Problem* problem_;
  std::vector<Time> cleanings_;  // No cleaning for any product, then [table][product behind][product ahead].
  std::vector<Way> ways_;
  std::vector<StageWays> stages_;
  std::vector<int> first_stage_;  // By product, and one past the last.
  std::vector<Arrival> arrivals_;
  std::vector<char> connected_;
  std::vector<Head> opening_;
  std::vector<Tail> closing_;
  int route_size_ = 1;
};

}  // namespace batchwright::search
