#pragma once

// A line as a finite automaton over max-plus algebra.
//
// A schedule is a path of moves, each of which adds one batch. What the path so far means for the rest is its node (how
// many batches of each kind are made, and a situation: what each unit held last) and a few clocks (the starts of the
// blocks that the units' ends are tied to). A move sets each clock to the latest of some earlier clocks plus lags.

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "line/concerns.hpp"
#include "line/layout.hpp"

namespace batchwright::line {

/// Batches that the run does not tell apart.
struct Kind {
  int product = 0;
  std::vector<int> batches;  ///< In Problem::batches, the required ones first.
  int fewest = 0;
  int most = 0;
  Tick release = 0;
  Tick deadline = kNever;
  Tick due = kNever;  ///< kNever unless tardiness matters.
  double weight = 0;
  int stride = 0;  ///< Of its count, in the index of all counts.

  [[nodiscard]] int made(int counts) const { return counts / stride % static_cast<int>(batches.size() + 1); }
};

enum class Leg : std::uint8_t {
  whole,   ///< A batch from its first stage to its last.
  head,    ///< A batch as far as the siding, where it stays.
  tail,    ///< The batch in the siding, from there on.
  finish,  ///< The final cleanings. The one clock that it sets is the makespan.
};

/// The stages that a leg of a batch covers.
std::span<const Step> steps_of(const Layout& layout, int product, Leg leg);

/// Clock `to` after a move is at least clock `from` before it, plus the lag. Clock 0 is always time 0.
struct Arc {
  int to = 0;
  int from = 0;
  double lag = 0;  ///< In ticks.
};

struct Move {
  Leg leg = Leg::whole;
  int kind = kNone;
  int target = kNone;           ///< A situation.
  std::vector<Arc> arcs;        ///< By `from`.
  std::vector<Arc> completion;  ///< To the batch's end; empty unless it has a due date or a deadline.
  std::vector<double> tallies;  ///< As Concerns::tallies.
  std::vector<int> options;     ///< For each unit cleaned, in turn: in Problem::cleaning_options, or kNone.
};

struct Situation {
  int clocks = 1;
  bool parked = false;  ///< A batch is in the siding.
  std::vector<Move> moves;
};

using Path = std::vector<const Move*>;

struct Model {
  const Problem* problem = nullptr;
  Layout layout;
  Concerns concerns;
  std::vector<Kind> kinds;
  int count_vectors = 1;
  std::vector<Situation> situations;  ///< The first is that of the empty line.
  int most_clocks = 1;

  /// By index of counts: a bit for each kind of which more may be made, and kEnough if none is short.
  std::vector<std::uint32_t> open;
  static constexpr std::uint32_t kEnough = 1U << 31;
  /// By node: where its clocks begin in a table with a row for each clock of each node; kNone if no path leads to it.
  std::vector<int> first_row;
  int rows = 0;
  std::int64_t arcs = 0;  ///< Of all the moves from all nodes.

  [[nodiscard]] int node(int counts, int situation) const {
    return counts * static_cast<int>(situations.size()) + situation;
  }
  [[nodiscard]] bool allows(int counts, const Move& move) const {
    if (move.leg == Leg::tail) return true;
    return (open[counts] & (move.leg == Leg::finish ? kEnough : 1U << move.kind)) != 0;
  }
  [[nodiscard]] int counts_after(int counts, const Move& move) const {
    return move.leg == Leg::tail ? counts : counts + kinds[move.kind].stride;
  }
  /// The amount, the revenue and the burdens but for cleaning, shortfall penalties included.
  [[nodiscard]] Totals production(int counts) const;
};

/// Null if the programme does not apply, or its tables would be too large. The problem outlives the model. Without
/// `passing` no batch waits in the siding to be passed, which leaves a smaller model of some of the schedules.
std::shared_ptr<const Model> model_of(const Problem& problem, const Goal& goal, bool passing = true);

inline constexpr std::size_t kMostParts = 16;
using Parts = std::vector<std::shared_ptr<const Model>>;

/// Models that share out the schedules by how many batches they make: as many as are affordable, up to one for each
/// vector of counts. A bound over a whole range of counts is that of a fraction of a batch, and so is weak.
Parts parts_of(const std::shared_ptr<const Model>& model, std::size_t most);

/// The path's schedule, with every task as early as it can be.
Plan plan_of(const Model& model, const Path& path);

}  // namespace batchwright::line
