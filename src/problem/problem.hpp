#pragma once

// The compiled plant: indices and ticks, as every engine reads it.

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "problem/hours.hpp"
#include "problem/ticks.hpp"

namespace batchwright {

/// Quantities that add up over batches, tasks and cleanings, flows included: cost, impact, then Problem::categories.
struct Burden {
  static constexpr int kCost = 0;
  static constexpr int kImpact = 1;
  static constexpr int kFirstCategory = 2;
  static constexpr int kSize = 6;

  std::array<double, kSize> entries{};

  double& operator[](int entry) { return entries[entry]; }
  double operator[](int entry) const { return entries[entry]; }
  Burden& operator+=(const Burden& other) {
    for (int entry = 0; entry < kSize; ++entry) entries[entry] += other.entries[entry];
    return *this;
  }
  bool operator==(const Burden&) const = default;
};

/// Amounts of one resource are whole numbers, on a scale of its own.
struct Need {
  int resource = 0;
  std::int64_t amount = 0;
};

struct CapacityStep {
  Tick from = 0;
  std::int64_t amount = 0;
};

/// One way to clean a vessel between two given products.
struct CleaningOption {
  Tick time = 0;
  int burden = 0;           ///< In Problem::cleaning_burdens; entry 0 is nothing.
  std::int16_t method = 0;  ///< In Problem::methods; kNone if it has no name.
  std::int16_t rule = 0;    ///< In Plant::changeovers and Problem::cleaning_needs.
};

/// What may happen on a vessel between a batch of one product and the next. One of the options is taken, or none at all
/// if `skippable`. Any option taken restarts the vessel's count towards `clean_every`; skipping does not.
struct Succession {
  int first = 0;  ///< In Problem::cleaning_options.
  std::int16_t count = 0;
  bool skippable = true;
  bool forbidden = false;
};

/// Products that the changeovers do not tell apart share a class, so the table is not quadratic in products.
struct ChangeoverTable {
  std::vector<int> class_of;        ///< By product, and last for idle.
  int classes = 0;                  ///< The length of a row of `between`.
  std::vector<Succession> between;  ///< Class -> class, for two different products.
  std::vector<Succession> repeat;   ///< By class, for a product after itself.
};

struct ProblemVessel {
  std::string name;
  Tick available_from = 0;
  std::vector<Window>
      downtime;          ///< In order; they may touch. No stay or cleaning overlaps one, even a stay of no length.
  int calendar = kNone;  ///< In Problem::hours.
  int cleaning_hours = kNone;  ///< In Problem::hours: the calendar less the downtime.
  int last_product = 0;        ///< Problem::idle() if it has none.
  int changeovers = kNone;     ///< In Problem::tables.
  int clean_every = 0;         ///< The most stays in a row with no cleaning; 0 for no limit.
  Tick max_dirty_hold = kNever;
  Tick max_clean_hold = kNever;
  std::vector<bool> feeds;     ///< By unit; empty for all. For a tank: the units that it sends to.
  std::vector<bool> fed_from;  ///< For a tank, by unit; empty for all.

  [[nodiscard]] bool sends_to(int unit) const { return feeds.empty() || feeds[unit]; }
  [[nodiscard]] bool takes_from(int unit) const { return fed_from.empty() || fed_from[unit]; }
};

/// How a stage's task is tied to the next stage's `load`.
enum class Link : std::uint8_t {
  last,       ///< There is no next stage. The batch may wait in its unit.
  store,      ///< At or after this `unload`.
  direct,     ///< At this `unload`; the batch may wait in its unit.
  zero_wait,  ///< At this `unload`, which is at `process_end`.
  tank,       ///< As `direct`, or later through one of the stage's `tanks`.
  in_line,    ///< `in_line_offset` after this `load`. This stage does not wait, and no move is counted for deadlocks.
};

/// A stage on one of its units.
struct Mode {
  int unit = 0;
  Tick time = 0;
  Burden burden;
  /// Processing may last up to so much longer than `time`. `burden` is then the least that each entry can be.
  Tick spare = 0;

  [[nodiscard]] Tick longest() const { return time + spare; }
};

struct ProblemStage {
  std::vector<Mode> modes;
  Tick prepare = 0;
  Tick load = 0;
  Tick unload = 0;
  Link link = Link::last;
  Tick in_line_offset = 0;
  std::vector<int> tanks;  ///< Vessels that can hold the product and are connected to this stage and the next.
  Tick max_wait = kNever;
  std::vector<Need> needs;
  bool pausable = false;
  int start_in = kNone;  ///< In Problem::hours. `load` is in [from, to) of one window.

  [[nodiscard]] const Mode* mode_on(int unit) const {
    for (const Mode& mode : modes) {
      if (mode.unit == unit) return &mode;
    }
    return nullptr;
  }
};

struct ProblemProduct {
  std::string name;
  std::vector<ProblemStage> stages;
  double batch_size = 1;
  double revenue = 0;  ///< Per batch.
  Burden burden;       ///< Per batch.
  double soft_demand = 0;
  double shortfall_penalty = 0;  ///< Cost per amount under `soft_demand`.
  int first_batch = 0;           ///< Its batches are consecutive in Problem::batches, the required ones first.
  int fewest = 0;
  int most = 0;

  [[nodiscard]] double shortfall_cost(int made) const {
    const double short_by = soft_demand - made * batch_size;
    return short_by > 0 ? shortfall_penalty * short_by : 0;
  }
};

struct ProblemOrder {
  std::string id;
  int first_batch = 0;  ///< Its batches are consecutive in Problem::batches.
  int batches = 0;
  Tick due = kNever;
  Tick deadline = kNever;
  double weight = 1;
};

/// A batch that may be made. Those of one product and order that are not `named` are interchangeable.
struct ProblemBatch {
  int product = 0;
  int order = kNone;
  bool required = true;
  Tick release = 0;    ///< Of the first stage's `load`.
  int first_task = 0;  ///< Stage s is task first_task + s.
  std::string named;   ///< The id of a batch that is pinned or under way. The rest are numbered as they start.
};

struct ProblemTask {
  int batch = 0;
  int stage = 0;
  int pinned_unit = kNone;
  Tick pinned_load = kNever;  ///< A pin's `start`, plus `prepare`.
};

/// Plant::progress, compiled.
struct History {
  struct Started {
    int task = 0;
    int unit = 0;
    Tick load = 0;
    Tick process_end = 0;
    Tick unload = kNever;  ///< kNever while it is still to be decided.
    int tank = kNone;
  };
  struct Cleaned {
    int vessel = 0;
    int to = 0;          ///< A product, or idle.
    int option = kNone;  ///< In Problem::cleaning_options; kNone if the plant has no such cleaning.
    Tick start = 0;
    Tick end = 0;
  };
  Tick now = 0;
  std::vector<Started> tasks;
  std::vector<Cleaned> cleanings;  ///< By start.
};

struct Problem {
  Clock clock;
  Tick horizon = kNever;
  /// Weekly calendars are laid out at least up to here, and are closed where they end. It is never past the horizon.
  Tick reach = kNever;
  /// If the plant has a schedule, it has a best one that ends by `reach`, whatever the objective.
  bool reach_suffices = true;
  /// Some product's `most` is assumed, since the plant sets no limit: more batches might do better.
  bool counts_assumed = false;
  bool same_sequence = false;
  bool swaps_allowed = false;
  bool cleaning_per_batch = false;

  int units = 0;  ///< The vessels are the units, then the tanks.
  std::vector<ProblemVessel> vessels;
  std::vector<ProblemProduct> products;  ///< As in the plant.
  std::vector<ProblemOrder> orders;      ///< As in the plant.
  std::vector<ProblemBatch> batches;
  std::vector<ProblemTask> tasks;

  std::vector<Hours> hours;                           ///< The plant's calendars first.
  std::vector<std::vector<CapacityStep>> capacities;  ///< By resource; the first step is at 0, the last has no end.
  std::vector<std::string> methods;
  std::vector<std::string> categories;  ///< The impact categories that burdens keep count of.
  std::vector<ChangeoverTable> tables;
  std::vector<CleaningOption> cleaning_options;
  std::vector<Burden> cleaning_burdens;
  std::vector<std::vector<Need>> cleaning_needs;  ///< By rule.
  std::optional<History> history;

  /// In place of a product: a vessel before its first batch and after its last.
  [[nodiscard]] int idle() const { return static_cast<int>(products.size()); }

  /// Whether a proof about this problem, up to `reach`, is a proof about the plant.
  [[nodiscard]] bool faithful() const { return !clock.rounded && !counts_assumed && !history; }

  [[nodiscard]] const ProblemStage& stage_of(int task) const {
    return products[batches[tasks[task].batch].product].stages[tasks[task].stage];
  }

  [[nodiscard]] Succession succession(int vessel, int from, int to) const {
    if (vessels[vessel].changeovers == kNone) return {};
    const ChangeoverTable& table = tables[vessels[vessel].changeovers];
    const int row = table.class_of[from];
    return from == to ? table.repeat[row] : table.between[row * table.classes + table.class_of[to]];
  }

  /// The index in `cleaning_options` of this method for this succession; kNone if it does not apply.
  [[nodiscard]] int option_named(int vessel, int from, int to, const std::optional<std::string>& method) const;

  [[nodiscard]] std::span<const CleaningOption> options(Succession succession) const {
    return std::span(cleaning_options).subspan(succession.first, succession.count);
  }
};

/// The plant must be valid. `metrics` names the objectives and limited metrics of the run, the objective first: it
/// decides which impact categories are counted, and how many batches are worth considering where the plant sets no
/// limit. Throws InputError if the plant then has no best schedule, or is too large.
Problem compile(const Plant& plant, const std::vector<std::string>& metrics);

}  // namespace batchwright
