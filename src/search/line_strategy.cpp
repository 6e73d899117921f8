// Iterated greedy (Ruiz and Stützle, 2007): take a few batches out, put each back at its best place, then move single
// batches while that gains.

#include <algorithm>
#include <limits>
#include <numeric>

#include "search/line_kernel.hpp"
#include "search/strategy.hpp"

namespace batchwright::search {
namespace {

/// Positions times units that one step prices.
constexpr int kStepWork = 20'000;
/// In typical task times.
constexpr double kTemperature = 0.05;
/// Two batches are taken out, and fewer than so many more.
constexpr int kMostExtraTaken = 5;

template <class Time>
class IteratedGreedy final : public Strategy {
 public:
  IteratedGreedy(const Problem& problem, LineTable<Time> table, const Line& line, Dice& dice, int role)
      : problem_(problem),
        table_(std::move(table)),
        dice_(dice),
        whole_(line.whole),
        value_of_tick_(line.value_of_tick),
        temperature_(line.typical_time * kTemperature * (role % 2 == 0 ? 1 : 0.6)),
        blocks_((table_.batches + kBlock - 1) / kBlock),
        waiting_(table_.batches),
        position_(table_.batches) {
    // The longest batch goes in first (Nawaz, Enscore and Ham, 1983).
    std::iota(waiting_.begin(), waiting_.end(), 0);
    dice_.shuffle(waiting_);
    std::vector<Tick> work;
    work.reserve(waiting_.size());
    for (auto busy = table_.busy.begin(); busy != table_.busy.end(); busy += table_.units) {
      work.push_back(std::accumulate(busy, busy + table_.units, Tick{0}));
    }
    std::stable_sort(waiting_.begin(), waiting_.end(), [&](int a, int b) { return work[a] < work[b]; });
  }

  void step(double /*phase*/) override {
    for (int work = 0; work < kStepWork; work += (table_.batches + 8) * (table_.units + 2)) {
      if (!waiting_.empty()) {
        put_back();
      } else if (quiet_blocks_ < blocks_) {
        improve();
      } else {
        decide_and_shake();
      }
    }
  }

  /// Its own first order is better than the general search's.
  void adopt(const Plan& plan) override {
    if (best_.empty()) return;
    waiting_.clear();
    order_.resize(table_.batches);
    std::iota(order_.begin(), order_.end(), 0);
    const auto start = [&](int batch) { return plan.tasks[problem_.batches[batch].first_task].load; };
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return start(a) < start(b); });
    waiting_.push_back(order_.back());
    order_.pop_back();
    kept_makespan_ = kNever;
  }

  std::optional<Plan> proposal(double to_beat) override {
    if (static_cast<double>(best_makespan_) * value_of_tick_ >= to_beat || !std::exchange(unreported_, false))
      return std::nullopt;
    return plan_in_order(problem_, best_);
  }

  [[nodiscard]] Terms terms() const override { return {whole_ ? 1 : 0.75}; }

 private:
  void ask(int block, bool moves) {
    query_.order = order_;
    query_.block = block;
    query_.moves = moves;
    query_.prefer_later = dice_.chance(0.5);
    find_places(table_, query_);
  }

  void put(int batch, int lane) {
    order_.insert(order_.begin() + query_.place[lane], batch);
    makespan_ = query_.makespan[lane];
    if (!waiting_.empty()) return;
    for (int position = 0; position < table_.batches; ++position) position_[order_[position]] = position;
    if (makespan_ < best_makespan_) {
      best_ = order_;
      best_makespan_ = makespan_;
      unreported_ = true;
    }
  }

  void put_back() {
    const int batch = waiting_.back();
    waiting_.pop_back();
    ask(batch / kBlock, false);
    put(batch, batch % kBlock);
    quiet_blocks_ = 0;
  }

  /// Makes the best move of one block's batches. A move that changes nothing is made too, to cross level ground.
  void improve() {
    block_ = (block_ + 1) % blocks_;
    const int lanes = std::min(kBlock, table_.batches - block_ * kBlock);
    for (int lane = 0; lane < kBlock; ++lane)
      query_.place[lane] = static_cast<Time>(position_[block_ * kBlock + std::min(lane, lanes - 1)]);
    ask(block_, true);
    int best = dice_.below(lanes);
    for (int step = 1, first = best; step < lanes; ++step) {
      const int lane = (first + step) % lanes;
      if (query_.makespan[lane] < query_.makespan[best]) best = lane;
    }
    quiet_blocks_ = query_.makespan[best] < makespan_ ? 0 : quiet_blocks_ + 1;
    if (query_.makespan[best] > makespan_) return;
    const int batch = block_ * kBlock + best;
    order_.erase(order_.begin() + position_[batch]);
    put(batch, best);
  }

  void decide_and_shake() {
    if (static_cast<double>(makespan_ - kept_makespan_) <= temperature_ * dice_.tolerance()) {
      kept_ = order_;
      kept_makespan_ = makespan_;
    }
    order_ = kept_;
    const int count = std::min(table_.batches - 1, 2 + dice_.below(kMostExtraTaken));
    const bool in_a_row = dice_.chance(0.5);
    int position = dice_.below(table_.batches - count + 1);
    for (int taken = 0; taken < count; ++taken) {
      if (!in_a_row) position = dice_.below(std::ssize(order_));
      waiting_.push_back(order_[position]);
      order_.erase(order_.begin() + position);
    }
    dice_.shuffle(waiting_);
  }

  const Problem& problem_;
  LineTable<Time> table_;
  LineQuery<Time> query_;
  Dice& dice_;
  bool whole_;
  double value_of_tick_;
  double temperature_;
  int blocks_;
  std::vector<int> waiting_;  // To be put back, from the last.
  std::vector<int> order_;
  std::vector<int> position_;  // By batch, while none is waiting.
  std::vector<int> kept_;
  std::vector<int> best_;
  Tick makespan_ = kNever;
  Tick kept_makespan_ = kNever;
  Tick best_makespan_ = kNever;
  int block_ = 0;
  int quiet_blocks_ = 0;
  bool unreported_ = false;
};

}  // namespace

std::unique_ptr<Strategy> line_strategy(const Problem& problem, Line line, Dice& dice, int role) {
  return std::visit(
      [&]<class Time>(LineTable<Time>& table) -> std::unique_ptr<Strategy> {
        return std::make_unique<IteratedGreedy<Time>>(problem, std::move(table), line, dice, role);
      },
      line.table);
}

}  // namespace batchwright::search
