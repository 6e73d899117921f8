#pragma once

// List scheduling of a genome: batches are taken in order, and each goes after all that its units hold so far. It
// reaches fewer schedules than the native search, but judges one some thirty times as fast, which a front needs.

#include <memory>
#include <optional>
#include <vector>

#include "front/genome.hpp"

namespace batchwright::front {

/// In place of a unit, a genome's task may have a rule from -1 to -kRules: the unit that ends it soonest, with ever
/// more regard for the burdens of using and cleaning it.
inline constexpr int kRules = 5;
inline int random_rule(Scout& scout) { return -1 - static_cast<int>(scout.below(kRules)); }

class Dispatcher {
 public:
  /// Null if the plant has a rule that list scheduling does not keep, or is too large for its tables.
  static std::shared_ptr<const Dispatcher> make(const Problem& problem, const Tradeoff& tradeoff);

  struct UnitState {
    Tick free = 0;
    int held = 0;
    bool used = false;
  };
  struct Progress {
    Burden burden;
    Tick end = 0;   ///< Of the batch.
    Tick past = 0;  ///< Deadlines, summed so far.
  };

  /// The state before each place in the order and after the last, so that a change is worked out from where it begins.
  struct Trail {
    std::vector<UnitState> units;
    std::vector<Progress> progress;

    void copy_from(const Trail& other, std::size_t first, std::size_t last);
  };

  struct Outcome {
    bool placed = false;  ///< Every batch found units that may follow each other and be cleaned for it.
    Totals totals;
    double past = 0;      ///< Time past deadlines and the horizon.
    double mean_end = 0;  ///< Of the units.
  };

  struct Wash {
    static constexpr Burden kNothing{};

    Tick time = 0;  ///< kNever if the succession cannot be made with this method.
    float weight = 0;
    int option = kNone;
    const Burden* burden = &kNothing;
  };

  /// Scratch memory, one for each thread.
  struct Desk {
    struct Visit {
      const Mode* mode = nullptr;
      const Wash* wash = nullptr;
      Tick load = 0;
      Tick unload = 0;
    };
    std::vector<Visit> visits;
    std::vector<int> made;
    std::vector<Tick> completions;
  };

  Dispatcher(const Problem& problem, const Tradeoff& tradeoff);

  [[nodiscard]] Trail empty_trail() const;
  /// Works a part of the trail out. Returns whether its batches could be placed.
  bool advance(const Genome& genome, std::size_t first, std::size_t end, Trail& trail, Desk& desk,
               Plan* plan = nullptr) const;
  /// Works the trail out from a place on. If there is a plan, which needs place 0, the schedule is written into it.
  Outcome dispatch(const Genome& genome, std::size_t first, Trail& trail, Desk& desk, Plan* plan = nullptr) const;
  [[nodiscard]] Plan plan_of(const Genome& genome) const;

 private:
  [[nodiscard]] Wash resolve(int unit, int from, int to, int method) const;
  [[nodiscard]] const Wash& wash(int unit, int from, int to, int method) const {
    return washes_[((static_cast<std::size_t>(to) * methods_ + method) * problem_.units + unit) * states_ + from];
  }
  [[nodiscard]] double weight_of(const Burden& burden) const;
  bool choose_units(const Genome& genome, int index, int method, const UnitState* units, Desk& desk) const;
  void occupy(int index, UnitState* units, Progress& progress, Desk& desk, Plan* plan) const;
  bool finish(const Genome& genome, const UnitState* units, Outcome& outcome, Plan* plan) const;
  void add_up(const Genome& genome, const Trail& trail, Desk& desk, Totals& totals) const;

  const Problem& problem_;
  int methods_;
  int states_;
  Burden ticks_per_burden_;             // What makes the burdens that matter about as large as the times.
  std::optional<Totals> fixed_totals_;  // Of production, if they are the same for every genome.
  std::vector<Wash> washes_;
  std::vector<std::vector<float>> mode_weights_;  // By product: for each mode of each stage in turn.
};

}  // namespace batchwright::front
