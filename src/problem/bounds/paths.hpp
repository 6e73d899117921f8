#pragma once

// How soon each batch could pass its stages if it had the plant to itself.

#include <optional>
#include <vector>

#include "problem/bounds/changeovers.hpp"
#include "problem/problem.hpp"

namespace batchwright::bounds {

/// Like batches that must be made, at one stage.
struct Visit {
  int order = kNone;
  int batches = 0;
  Tick load = 0;  ///< At the earliest.
};

/// A stage of a product. Its tasks keep their unit to themselves from `load - lead` until `unload + trail`: two stages
/// of one stay overlap in the phases outside that.
struct Step {
  const ProblemStage* stage = nullptr;
  int product = 0;
  Tick lead = 0;
  Tick trail = 0;
  bool opens_stay = true;    ///< It cannot go on in the unit of the stage before it.
  Tick first_load = kNever;  ///< Of any batch, required or not.
  Tick tail = 0;             ///< The least time from `unload + trail` to the end of the schedule.
  /// The same, to the end of the batch's last stage. Negative where that may come first; absent if by any amount.
  std::optional<Tick> tail_to_finish;
  std::vector<Visit> visits;

  [[nodiscard]] Tick occupies(const Mode& mode) const { return lead + stage->load + mode.time + trail; }
};

/// The plant with its rules loosened to what surely holds, whatever was rounded, assumed or waived in compiling it.
class Paths {
 public:
  explicit Paths(const Problem& compiled);

  const Problem& problem;
  /// How many ticks rounding may have added to any instant.
  const Tick slack;
  const Tick horizon;
  /// Nothing is known of calendars and capacities from here on.
  const Tick known_until;
  const ChangeoverFloor cleaning_times;

  std::vector<Hours> unit_hours;  ///< Open, available and not down.
  std::vector<Step> steps;        ///< By product, then stage.
  std::vector<Tick> first_end;    ///< By product: no schedule with a batch of it ends sooner.
  std::vector<Tick> completion;   ///< By order.
  Tick makespan = 0;              ///< kNever if a required batch cannot be made.

  [[nodiscard]] Tick deadline(int order) const;

 private:
  struct Passage {
    Tick load = kNever;
    Tick unload = kNever;
  };
  struct Ends {
    Tick batch = 0;
    Tick schedule = 0;
  };

  void lay_out(int product);
  [[nodiscard]] Passage pass(const Step& step, const Mode& mode, Tick ready) const;
  Ends walk(int product, const ProblemBatch* batch, int copies);
  void walk_under_way(std::vector<bool>& under_way);

  std::vector<int> first_step_;   // By product.
  std::vector<Tick> to_finish_;   // By step: the least time from its `load` to the end of the last stage.
  std::vector<Hours> calendars_;  // As Problem::hours.
};

}  // namespace batchwright::bounds
