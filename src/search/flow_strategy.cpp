// A list of batches is built by a beam, and then improved by simulated annealing. A move changes a short stretch of the
// list, and the batches next to the change pick their units anew.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/beam_passes.hpp"
#include "search/flow_list.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

/// Batches timed in one step.
constexpr std::int64_t kStepEffort = 3'000;
/// A tick past a deadline counts as so many of the goal's.
constexpr double kDeadlineWeight = 10;
/// Lists up to this long are changed anywhere, and priced to their end where orders have dates.
constexpr int kShortList = 48;
/// Moves tried before the focus goes on by one batch.
constexpr int kMovesInFocus = 20;
/// The chances of each kind of move.
constexpr double kUnitMoves = 0.2;
constexpr double kBlockMoves = 0.3;
constexpr double kFarMoves = 0.2;
constexpr double kSwaps = 0.25;
constexpr double kKeepUnits = 0.3;
/// In typical task times, at the start of a cycle; so many times more for tardiness; and the share left at its end.
constexpr double kHot = 0.075;
constexpr double kHotterForDates = 4;
constexpr double kCooled = 0.15;
/// In batches: behind a change, in a block, in a near and a far move, and priced past a change where orders have dates.
constexpr int kMostWake = 5;
constexpr int kLongerBlock = 4;
constexpr int kNear = 5;
constexpr int kFar = 120;
constexpr int kLookAhead = 10;
/// The share of a longer path that is taken to reach the late batches past the cut.
constexpr double kDelayPassedOn = 0.7;
/// Steers across level ground, towards less cleaning and faster units.
constexpr double kListWorkGuide = 0.02;

/// Of a round, for a long list and a short one; and the beam's part of that.
constexpr double kLongListShare = 0.7;
constexpr double kShortListShare = 0.4;
constexpr double kBeamShare = 0.7;

/// Each list of the beam keeps a count for every product.
constexpr int kMostKinds = 3'000;

struct Weights {
  double makespan = 0;
  double tardiness = 0;
  double scale = 1;  ///< The goal's value for one tick at a weight of 1.
};

class ListAnnealing final : public Strategy {
 public:
  ListAnnealing(const Problem& problem, FlowModel model, Weights weights, Dice& dice, int role)
      : problem_(problem),
        model_(std::move(model)),
        weights_(weights),
        list_(problem, model_, weights.tardiness, kDeadlineWeight),
        dice_(dice),
        hot_(mean_task_time(problem) * kHot * (role % 2 == 0 ? 1 : 0.7) *
             (weights.tardiness > 0 ? kHotterForDates : 1)),
        dated_(weights.tardiness > 0 || model_.has_hours() ||
               std::any_of(problem.orders.begin(), problem.orders.end(),
                           [](const ProblemOrder& order) { return order.deadline != kNever; })) {
    const auto kinds = std::ranges::count_if(problem.products, [](const ProblemProduct& own) { return own.most > 0; });
    if (kinds <= kMostKinds) beam_.emplace(problem, model_, list_, dice);
  }

  void begin_turn() override {
    if (beam_) beam_->begin_turn();
    annealing_ = false;
  }

  void step(double phase) override {
    if (beam_ && !beam_->done()) return build(phase / kBeamShare);
    if (!std::exchange(annealing_, true)) {
      list_.assign(best_);
      list_.take_stock(late_weights_);
    }
    temperature_ = hot_ * std::pow(kCooled, (phase - kBeamShare) / (1 - kBeamShare));
    for (const std::int64_t until = list_.effort() + kStepEffort; list_.effort() < until;) {
      if (++moves_here_ >= kMovesInFocus) move_focus();
      if (dice_.chance(kUnitMoves)) {
        change_unit();
      } else {
        change_order();
      }
    }
    if (!dated_) note(list_.read(focus_), true);
  }

  /// A list cannot hold what makes a good plan good, where batches overtake each other, so only a first plan is taken.
  void adopt(const Plan& plan) override {
    if (!best_.order.empty()) return;
    const auto key = [&](int batch) {
      // Batches overtake each other in a plan, and the middle of their way is the fairest place to compare them.
      const PlannedTask* first = &plan.tasks[problem_.batches[batch].first_task];
      const std::size_t stages = problem_.products[problem_.batches[batch].product].stages.size();
      return first->load + first[stages / 2].load + first[stages - 1].load;
    };
    FlowList::Choices choices{std::vector<int>(problem_.batches.size()),
                              std::vector<const FlowModel::Way*>(problem_.batches.size() * model_.route_size())};
    std::iota(choices.order.begin(), choices.order.end(), 0);
    std::stable_sort(choices.order.begin(), choices.order.end(), [&](int a, int b) { return key(a) < key(b); });

    list_.assign(std::move(choices));
    copy_stretch(0, list_.size());
    rechoose(0, list_.size());
    list_.try_out(0, entries_, {});
    list_.keep(0, entries_);
    note(list_.read(list_.size()), true);
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (lowest_ * weights_.scale >= to_beat || !std::exchange(unreported_, false)) return std::nullopt;
    return list_.plan_of(best_);
  }

  [[nodiscard]] double share() const override { return list_.size() > kShortList ? kLongListShare : kShortListShare; }

 private:
  void build(double phase) {
    std::optional<FlowList::Choices> built = beam_->advance(kStepEffort, phase);
    if (!built) return;
    list_.assign(std::move(*built));
    const FlowList::Reading reading = list_.read(list_.size());
    beam_->learn(list_.choices(), value_of(reading));
    note(reading, true);
  }

  [[nodiscard]] double value_of(const FlowList::Reading& reading) const {
    return weights_.makespan * reading.makespan + reading.sums.lateness +
           kDeadlineWeight * static_cast<double>(std::max<Tick>(0, reading.makespan - problem_.horizon));
  }

  /// `whole` says that the reading covers all of the list's lateness.
  void note(const FlowList::Reading& reading, bool whole) {
    if (!whole || (!best_.order.empty() && value_of(reading) >= lowest_)) return;
    lowest_ = value_of(reading);
    best_ = list_.choices();
    unreported_ = true;
  }

  void move_focus() {
    moves_here_ = 0;
    if (list_.size() <= kShortList || ++focus_ < list_.size()) return;
    focus_ = 0;
    list_.take_stock(late_weights_);
    note(list_.read(list_.size()), true);
  }

  int near_focus() {
    return list_.size() <= kShortList ? dice_.below(list_.size()) : std::min(list_.size() - 1, focus_ + dice_.below(4));
  }

  void copy_stretch(int first, int end) {
    first_ = first;
    entries_.clear();
    for (int position = first; position < std::min(end, list_.size()); ++position)
      entries_.push_back({list_.batch_at(position)});
  }

  void rechoose(int first, int end) {
    for (int at = first - first_; at < std::min<int>(end - first_, std::ssize(entries_)); ++at)
      entries_[at].rechosen = true;
  }

  /// How many batches behind a change pick their units anew.
  int wake() { return dice_.chance(kKeepUnits) ? 0 : dice_.below(kMostWake); }

  /// The cut at which a change that ends at `end` is priced.
  [[nodiscard]] int cut_for(int end) const {
    return !dated_ ? end : list_.size() <= kShortList ? list_.size() : end + kLookAhead;
  }

  [[nodiscard]] int product_at(int position) const { return problem_.batches[list_.batch_at(position)].product; }

  void change_order() {
    const int size = list_.size();
    int from = near_focus();
    int length = 1;
    if (dice_.chance(kBlockMoves)) {
      length = 2 + dice_.below(kLongerBlock);
    } else if (dice_.chance(0.3)) {
      while (from + length < size && length < kShortList && product_at(from + length) == product_at(from)) ++length;
    }
    length = std::min(length, size - from);
    const int span = dice_.chance(kFarMoves) ? std::min(size, kFar) : kNear;
    const int distance = 1 + dice_.below(span);
    const bool swaps = dice_.chance(kSwaps);
    // Three parts of the stretch, A B C, become C B A. Moving one part past another is the case with no B.
    int other = !swaps ? distance : dice_.chance(0.7) ? length : 1 + dice_.below(length + 1);
    const int between = swaps ? distance - 1 : 0;
    if (dice_.chance(0.5)) {
      from -= between + other;
      std::swap(length, other);
    }
    const int end = from + length + between + other;
    if (from < 0 || end > size) return change_unit();
    const int behind = wake();
    copy_stretch(from, cut_for(end + behind));
    const auto at = entries_.begin();
    std::rotate(at, at + length + between, at + (end - from));
    std::rotate(at + other, at + other + length, at + (end - from));
    if (behind > 0 || dice_.chance(0.5)) {
      constexpr int kLongPart = 8;
      rechoose(from, from + (other > kLongPart ? 0 : other) + behind);
      rechoose(length > kLongPart ? from + other + between : end - length,
               length > kLongPart ? from + other + between + behind : end + behind);
      if (length > kLongPart) rechoose(end, end + behind);
    }
    decide();
  }

  void change_unit() {
    const int position = near_focus();
    const int batch = list_.batch_at(position);
    const int product = problem_.batches[batch].product;
    const int behind = wake();
    copy_stretch(position, cut_for(position + 1 + behind));
    rechoose(position + 1, position + 1 + behind);
    const int stage = dice_.below(std::ssize(problem_.products[product].stages));
    const auto ways = model_.ways(product, stage, false);
    const FlowModel::Way** const route = list_.route(batch);
    const FlowModel::Way** taken = route;
    while (*taken < ways.data() || *taken >= ways.data() + ways.size()) ++taken;
    const FlowModel::Way* const was = *taken;
    const FlowModel::Way* const other = &dice_.pick(ways);
    if (other == was || (taken != route && !model_.connected(taken[-1]->vessel, other->vessel)) ||
        (taken[1] != nullptr && !model_.connected(other->vessel, taken[1]->vessel))) {
      rechoose(position, position + 1);
      decide();
      return;
    }
    const FlowList::Reading before = list_.read(first_ + static_cast<int>(entries_.size()));
    *taken = other;
    if (!decide(before)) *taken = was;
  }

  bool decide() { return decide(list_.read(first_ + static_cast<int>(entries_.size()))); }

  bool decide(const FlowList::Reading& before) {
    const int cut = first_ + static_cast<int>(entries_.size());
    const FlowModel::Taste taste{dice_.below(2), 1 + dice_.below(2)};
    const FlowList::Reading after = list_.try_out(first_, entries_, taste);

    const double loss = value_of(after) - value_of(before) +
                        late_weights_[cut] * kDelayPassedOn * (after.makespan - before.makespan) +

                        kListWorkGuide * static_cast<double>(after.sums.work - before.sums.work);
    if (loss > 0 && (loss > 12 * temperature_ || loss > temperature_ * dice_.tolerance())) return false;
    list_.keep(first_, entries_);
    if (list_.size() <= 4 * kShortList) note(after, !dated_ || cut == list_.size());
    return true;
  }

  const Problem& problem_;
  FlowModel model_;
  Weights weights_;
  FlowList list_;
  Dice& dice_;
  double hot_;
  std::optional<BeamPasses> beam_;
  bool dated_;  // Dates or closed hours: a reading is exact only at the end of the list.
  std::vector<double> late_weights_;
  std::vector<FlowList::Entry> entries_;  // The changed stretch, from position `first_`.
  int first_ = 0;
  int focus_ = 0;  // Long lists are changed here, and it sweeps along them, so that heads and tails stay known.
  int moves_here_ = 0;
  FlowList::Choices best_;
  double lowest_ = 0;
  bool unreported_ = false;
  double temperature_ = 0;
  bool annealing_ = false;
};

}  // namespace

std::unique_ptr<Strategy> flow_strategy(const Problem& problem, const Goal& goal, Dice& dice, int role) {
  constexpr std::size_t kFewestBatches = 10;
  if (goal.terms.size() != 1 || goal.terms[0].weight <= 0 || !goal.limits.empty() ||
      problem.batches.size() < kFewestBatches)
    return nullptr;
  const Metric::Kind kind = goal.terms[0].metric.kind;
  if (kind != Metric::makespan && kind != Metric::tardiness) return nullptr;
  std::optional<FlowModel> model = FlowModel::of(problem);
  if (!model) return nullptr;
  Weights weights{.makespan = 1, .scale = goal.terms[0].weight * problem.clock.time(1)};
  if (kind == Metric::tardiness) {
    double total = 0;
    for (const ProblemOrder& order : problem.orders) total += order.weight;
    if (total <= 0) return nullptr;
    const double mean = total / static_cast<double>(problem.orders.size());
    weights = {0, 1 / mean, weights.scale * mean};
  }
  return std::make_unique<ListAnnealing>(problem, std::move(*model), weights, dice, role);
}

}  // namespace batchwright::search
