// A genetic algorithm on tours. Each run goes on until its population is all alike, and the next has a larger one.

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/line_table.hpp"
#include "search/strategy.hpp"
#include "search/tour.hpp"

namespace batchwright::search {
namespace {

/// Stops passed in one step.
constexpr std::int64_t kTourStepWork = 15'000;
constexpr int kMostStops = 1'500;
constexpr int kFirstPopulation = 30;
constexpr int kLargestPopulation = 600;
constexpr int kMostChildren = 20;
/// Generations with no child taken that end a run.
constexpr int kIdleGenerations = 4;

class TourBreeding final : public Strategy {
 public:
  TourBreeding(const Problem& problem, double value_of_tick, Distances distances, Dice& dice, int role)
      : problem_(problem),
        value_of_tick_(value_of_tick),
        distances_(std::move(distances)),
        crossover_(distances_),
        dice_(dice),
        size_(role % 2 == 0 ? kFirstPopulation : kFirstPopulation * 3 / 2),
        uses_(static_cast<std::size_t>(distances_.stops()) * distances_.stops()) {
    spread_.push_back(0);
    for (int uses = 1; uses <= kLargestPopulation + 1; ++uses) spread_.push_back(-uses * std::log(uses));
  }

  void step(double /*phase*/) override {
    for (work_left_ += kTourStepWork; work_left_ > 0;) {
      if (const std::int64_t work = distances_.prepare(dice_); work > 0) {
        work_left_ -= work;
      } else if (std::ssize(tours_) < size_) {
        enter(tours_.emplace_back(distances_.greedy_tour(dice_)), 1);
        work_left_ -= std::int64_t{30} * distances_.stops();
      } else {
        breed();
      }
    }
  }

  /// A tour from outside would soon crowd out the others.
  void adopt(const Plan& /*plan*/) override {}

  std::optional<Plan> proposal(double to_beat) override {
    if (static_cast<double>(best_.length) * value_of_tick_ >= to_beat || !std::exchange(unreported_, false))
      return std::nullopt;
    std::vector<int> order;
    const int idle = distances_.stops() - 1;
    for (int batch = best_.next[idle]; batch != idle; batch = best_.next[batch]) order.push_back(batch);
    return plan_in_order(problem_, order);
  }

  [[nodiscard]] Terms terms() const override { return {1}; }

 private:
  std::int16_t& uses(int from, int to) { return uses_[static_cast<std::size_t>(from) * distances_.stops() + to]; }

  void enter(const Tour& tour, int count) {
    for (int stop = 0; stop < distances_.stops(); ++stop) uses(stop, tour.next[stop]) += count;
    if (tour.length >= best_.length) return;
    best_ = tour;
    unreported_ = true;
  }

  /// The child's gain for each unit of the population's entropy that it takes away.
  double merit(const Tour& mother, const Tour& child) {
    double lost = 0;
    for (int stop = 0; stop < distances_.stops(); ++stop) {
      if (mother.next[stop] == child.next[stop]) continue;
      const int dropped = uses(stop, mother.next[stop]);
      const int taken = uses(stop, child.next[stop]);
      lost += spread_[dropped] - spread_[dropped - 1] + spread_[taken] - spread_[taken + 1];
    }
    return static_cast<double>(mother.length - child.length) / std::max(lost, 1e-6);
  }

  void breed() {
    Tour& mother = tours_[turn_];
    const int children = std::min(kMostChildren, crossover_.pair(mother, tours_[(turn_ + 1) % size_], dice_));
    double highest = 0;
    for (int cycle = 0; cycle < children; ++cycle) {
      const Tour& child = crossover_.child(cycle);
      if (child.length >= mother.length) continue;
      if (const double own = merit(mother, child); own > highest) {
        highest = own;
        heir_ = child;
      }
    }
    work_left_ -= std::int64_t{4} * (children + 1) * (distances_.stops() + 20);
    if (highest > 0) {
      enter(mother, -1);
      enter(mother = heir_, 1);
      idle_generations_ = 0;
    }
    if (++turn_ == size_) end_generation();
  }

  void end_generation() {
    turn_ = 0;
    dice_.shuffle(tours_);
    if (++idle_generations_ <= kIdleGenerations) return;
    idle_generations_ = 0;
    for (const Tour& tour : tours_) enter(tour, -1);
    tours_.clear();
    size_ = std::min(2 * size_, kLargestPopulation);
  }

  const Problem& problem_;
  double value_of_tick_;
  Distances distances_;
  Crossover crossover_;
  Dice& dice_;
  int size_;
  std::vector<std::int16_t> uses_;  // [from][to]: the tours with this step.
  std::vector<double> spread_;      // By uses: a step's part in the entropy.
  std::vector<Tour> tours_;
  Tour heir_;
  Tour best_{.length = kNever};
  std::int64_t work_left_ = 0;
  int turn_ = 0;
  int idle_generations_ = 0;
  bool unreported_ = false;
};

/// The batches, and last the idle plant.
template <class Time>
Distances distances_of(const LineTable<Time>& table) {
  std::vector<std::int32_t> lengths;
  const auto kind = [&](int stop) { return stop < table.batches ? table.kind[stop] : table.kinds - 1; };
  for (int from = 0; from <= table.batches; ++from) {
    const std::int32_t busy = from < table.batches ? table.busy[from] : 0;
    for (int to = 0; to <= table.batches; ++to)
      lengths.push_back(busy + table.gap[kind(from) * table.kinds + kind(to)]);
  }
  return {table.batches + 1, std::move(lengths)};
}

}  // namespace

std::unique_ptr<Strategy> tour_strategy(const Problem& problem, const Line& line, Dice& dice, int role) {
  return std::visit(
      [&](const auto& table) -> std::unique_ptr<Strategy> {
        if (table.units > 1 || table.kinds == 0 || table.batches >= kMostStops) return nullptr;
        return std::make_unique<TourBreeding>(problem, line.value_of_tick, distances_of(table), dice, role);
      },
      line.table);
}

}  // namespace batchwright::search
