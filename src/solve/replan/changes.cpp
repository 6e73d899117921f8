#include "solve/replan/changes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <unordered_map>

#include "search/search.hpp"

namespace batchwright::replan {
namespace {

constexpr double kLeastMove = 1e-6;

struct Pair {
  const Batch* batch;
  int stage;
  const Task* now;
  const Task* was;  // Null for a new batch.
};

}  // namespace

Changes changes_between(const Schedule& before, const Schedule& after, const ChangePrices& prices) {
  Changes changes;
  std::unordered_map<std::string_view, const Batch*> unmatched;
  for (const Batch& batch : before.batches) unmatched[batch.id] = &batch;
  std::vector<Pair> pairs;
  for (const Batch& batch : after.batches) {
    const auto old = unmatched.extract(batch.id);
    if (old.empty()) changes.added.push_back(batch.id);
    for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) {
      pairs.push_back({&batch, stage, &batch.tasks[stage], old.empty() ? nullptr : &old.mapped()->tasks[stage]});
    }
  }
  for (const Batch& batch : before.batches) {
    if (unmatched.contains(batch.id)) changes.dropped.push_back(batch.id);
  }

  std::stable_sort(pairs.begin(), pairs.end(), [](const Pair& a, const Pair& b) {
    return std::tie(a.now->unit, a.now->load, a.now->end) < std::tie(b.now->unit, b.now->load, b.now->end);
  });
  ChangeCount count;
  for (auto pair = pairs.begin(); pair != pairs.end(); ++pair) {
    if (pair->was == nullptr) continue;
    const Task& now = *pair->now;
    const Task& was = *pair->was;
    const Task* behind = pair + 1 != pairs.end() && (pair + 1)->now->unit == now.unit ? (pair + 1)->was : nullptr;
    const bool overtakes = behind != nullptr && behind->unit == was.unit && behind->load < was.load - kLeastMove;
    const double shift = std::abs(now.start - was.start) > kLeastMove ? now.start - was.start : 0;
    count.add(shift, now.unit != was.unit, overtakes);
    if (shift != 0 || now.unit != was.unit || overtakes) {
      changes.moved.push_back({pair->batch->id, pair->stage + 1, was.unit, now.unit, was.start, now.start, overtakes});
    }
  }
  std::stable_sort(changes.moved.begin(), changes.moved.end(),
                   [](const MovedTask& a, const MovedTask& b) { return a.new_start < b.new_start; });
  changes.moved_starts = count.moved_starts;
  changes.moved_time = count.moved_time;
  changes.changed_units = count.changed_units;
  changes.changed_orders = count.changed_orders;
  changes.price = count.price(prices);
  return changes;
}

}  // namespace batchwright::replan
