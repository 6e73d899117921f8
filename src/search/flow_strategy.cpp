// In each turn, a list of batches is built by a beam, and then improved by annealing.

#include <algorithm>
#include <numeric>
#include <utility>

#include "search/beam_passes.hpp"
#include "search/list_annealing.hpp"
#include "search/mirror.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

/// Batches timed in one step.
constexpr std::int64_t kStepEffort = 3'000;

/// The list's part of a round, and the beam's part of that. Where routes cross, a good schedule is far from any list,
/// and a change to a list upsets all that follows.
constexpr double kOneWayShare = 0.75;
constexpr double kOneWayBeamShare = 0.5;
constexpr double kLongListBeamShare = 0.7;
constexpr double kCrossingShare = 0.7;
constexpr double kShortCrossingShare = 0.3;
constexpr double kCrossingBeamShare = 0.9;
/// In steps for the square of the batches. Past this, two rounds do better than one of twice the length.
constexpr double kOneWayRound = 6;
/// Of the general search's usual heat, which would melt a good list.
constexpr double kOneWayHeat = 0.25;
constexpr double kCrossingHeat = 0.5;

/// Each list of the beam keeps a count for every product.
constexpr int kMostKinds = 3'000;

/// Whether the units can be ranked so that every batch goes from lower to higher.
bool runs_one_way(const Problem& problem) {
  std::vector<int> rank(problem.units);
  for (int pass = 0; pass <= problem.units; ++pass) {
    bool raised = false;
    for (const ProblemProduct& product : problem.products) {
      for (int least = 0; const ProblemStage& stage : product.stages) {
        int highest = least;
        for (const Mode& mode : stage.modes) {
          raised = raised || rank[mode.unit] < least;
          highest = std::max(highest, rank[mode.unit] = std::max(rank[mode.unit], least));
        }
        if (highest >= problem.units) return false;
        least = highest + 1;
      }
    }
    if (!raised) return true;
  }
  return false;
}

struct Weights {
  double tardiness = 0;  ///< 0 for the makespan.
  double scale = 1;      ///< The goal's value for one tick at a weight of 1.
};

class ListTurns final : public Strategy {
 public:
  /// The model is of the mirror, if there is one.
  ListTurns(const Problem& problem, std::unique_ptr<const Problem> mirror, FlowModel model, Weights weights, Dice& dice)
      : mirror_(std::move(mirror)),
        problem_(mirror_ != nullptr ? *mirror_ : problem),
        model_(std::move(model)),
        scale_(weights.scale),
        one_way_(runs_one_way(problem)),
        short_(std::ssize(problem.batches) <= ListAnnealing::kShortList),
        list_(problem_, model_, weights.tardiness, ListAnnealing::kDeadlineWeight),
        annealing_(problem_, model_, list_, weights.tardiness == 0, dice) {
    const auto kinds = std::ranges::count_if(problem.products, [](const ProblemProduct& own) { return own.most > 0; });
    if (kinds <= kMostKinds) beam_.emplace(problem_, model_, list_, dice);
  }

  void begin_turn() override {
    if (beam_) beam_->begin_turn();
    fresh_ = std::exchange(annealed_, false) && short_;
  }

  void step(double phase) override {
    const double beam_share = !beam_      ? 0
                              : !one_way_ ? kCrossingBeamShare
                              : short_    ? kOneWayBeamShare
                                          : kLongListBeamShare;
    if (beam_ && !beam_->done()) return build(phase / beam_share);
    if (!std::exchange(annealed_, true)) annealing_.begin();
    annealing_.advance(kStepEffort, (phase - beam_share) / (1 - beam_share));
  }

  /// A list cannot hold what makes a good plan good, where batches overtake each other, so only a first plan is taken.
  void adopt(const Plan& plan) override {
    if (!annealing_.best().order.empty()) return;
    const auto key = [&](int batch) {
      // The middle of their way is the fairest place to compare batches.
      const PlannedTask* first = &plan.tasks[problem_.batches[batch].first_task];
      const std::size_t stages = problem_.products[problem_.batches[batch].product].stages.size();
      return (mirror_ != nullptr ? -1 : 1) * (first->load + first[stages / 2].load + first[stages - 1].load);
    };
    std::vector<int> order(problem_.batches.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, key);
    list_.assign(std::move(order));
    annealing_.note();
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (annealing_.lowest() * scale_ >= to_beat || annealing_.lowest() == proposed_) return std::nullopt;
    proposed_ = annealing_.lowest();
    Plan plan = list_.plan_of(annealing_.best());
    return mirror_ != nullptr ? mirror_of(problem_, plan) : std::move(plan);
  }

  [[nodiscard]] Terms terms() const override {
    const auto squared = static_cast<double>(problem_.batches.size() * problem_.batches.size());
    if (one_way_) return {kOneWayShare, kOneWayRound * squared, kOneWayHeat};
    if (short_) return {.share = kShortCrossingShare, .on_trial = true};
    return {.share = kCrossingShare, .heat = kCrossingHeat};
  }

 private:
  void build(double phase) {
    std::optional<FlowList::Choices> built = beam_->advance(kStepEffort, phase);
    if (!built) return;
    list_.assign(std::move(*built));
    if (std::exchange(fresh_, false)) annealing_.forget();
    beam_->learn(list_.choices(), list_.workloads(), annealing_.note());
  }

  std::unique_ptr<const Problem> mirror_;
  const Problem& problem_;
  FlowModel model_;
  double scale_;
  bool one_way_;
  bool short_;
  FlowList list_;
  ListAnnealing annealing_;
  std::optional<BeamPasses> beam_;
  bool annealed_ = false;  // In this turn.
  bool fresh_ = false;     // Annealing does not leave the valley that it starts in, so a short list starts over.
  double proposed_ = -1;
};

}  // namespace

std::unique_ptr<Strategy> flow_strategy(const Problem& problem, const Goal& goal, Dice& dice, int role) {
  constexpr std::size_t kFewestBatches = 10;
  if (goal.terms.size() != 1 || goal.terms[0].weight <= 0 || !goal.limits.empty() ||
      problem.batches.size() < kFewestBatches)
    return nullptr;
  const Metric::Kind kind = goal.terms[0].metric.kind;
  if (kind != Metric::makespan && kind != Metric::tardiness) return nullptr;
  Weights weights{.scale = goal.terms[0].weight * problem.clock.time(1)};
  if (kind == Metric::tardiness) {
    double total = 0;
    for (const ProblemOrder& order : problem.orders) total += order.weight;
    if (total <= 0) return nullptr;
    const double mean = total / static_cast<double>(problem.orders.size());
    weights = {1 / mean, weights.scale * mean};
  }
  std::optional<Problem> turned = kind == Metric::makespan && role % 2 == 1 ? mirror_of(problem) : std::nullopt;
  auto mirror = turned ? std::make_unique<const Problem>(std::move(*turned)) : nullptr;
  std::optional<FlowModel> model = FlowModel::of(mirror != nullptr ? *mirror : problem);
  if (!model) return nullptr;
  return std::make_unique<ListTurns>(problem, std::move(mirror), std::move(*model), weights, dice);
}

}  // namespace batchwright::search
