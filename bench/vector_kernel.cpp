// Times the line kernel on each instruction set that this processor has, the widest first, and fails if they disagree.

// As in the kernel, so that only the instruction sets that it is built for are listed.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#include <hwy/targets.h>

#include <chrono>
#include <iostream>
#include <numeric>

#include "search/dice.hpp"
#include "search/line_kernel.hpp"

namespace batchwright::search {
namespace {

constexpr int kBatches = 112;
constexpr int kUnits = 20;
constexpr int kOrders = 300;
constexpr int kRepeats = 5;

/// A line with no storage.
LineTable<std::uint16_t> drawn_line() {
  Dice dice(1);
  LineTable<std::uint16_t> table{.batches = kBatches, .units = kUnits, .blocks = std::vector<char>(kUnits, 1)};
  for (int task = 0; task < kBatches * kUnits; ++task) table.busy.push_back(1 + dice.below(99));
  for (int first = 0; first < kBatches; first += kBlock) {
    for (int unit = 0; unit < kUnits; ++unit) {
      for (int lane = 0; lane < kBlock; ++lane) table.lane_busy.push_back(table.busy[(first + lane) * kUnits + unit]);
    }
  }
  return table;
}

/// The best move of every batch, in many orders.
std::vector<int> answers_for(const LineTable<std::uint16_t>& table) {
  Dice dice(2);
  std::vector<int> order(kBatches);
  std::iota(order.begin(), order.end(), 0);
  std::vector<int> position(kBatches);
  LineQuery<std::uint16_t> query{.order = order, .moves = true};
  std::vector<int> answers;
  for (int round = 0; round < kOrders; ++round) {
    dice.shuffle(order);
    for (int place = 0; place < kBatches; ++place) position[order[place]] = place;
    for (query.block = 0; query.block < kBatches / kBlock; ++query.block) {
      for (int lane = 0; lane < kBlock; ++lane) query.place[lane] = position[query.block * kBlock + lane];
      find_places(table, query);
      answers.insert(answers.end(), query.place.begin(), query.place.end());
      answers.insert(answers.end(), query.makespan.begin(), query.makespan.end());
    }
  }
  return answers;
}

int run() {
  const LineTable<std::uint16_t> table = drawn_line();
  const std::vector<int> expected = answers_for(table);
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    for (const std::int64_t target : targets) {
      hwy::SetSupportedTargetsForTest(target);
      const auto began = std::chrono::steady_clock::now();
      const bool same = answers_for(table) == expected;
      std::cout << hwy::TargetName(target) << ' '
                << std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() << '\n';
      if (same) continue;
      std::cout << "Its answers differ from the others'.\n";
      return 1;
    }
  }
  return 0;
}

}  // namespace
}  // namespace batchwright::search

int main() { return batchwright::search::run(); }
