#include "solve/replan/names.hpp"

#include <string_view>
#include <unordered_map>

namespace batchwright::replan {

std::vector<int> name_batches(Problem& problem, const Schedule& schedule) {
  std::unordered_map<std::string_view, int> named;
  std::unordered_map<std::string_view, std::vector<int>> free;  // By order, or by product without one.
  for (int index = static_cast<int>(problem.batches.size()); index-- > 0;) {
    const ProblemBatch& batch = problem.batches[index];
    if (!batch.named.empty()) {
      named[batch.named] = index;
    } else {
      free[batch.order == kNone ? problem.products[batch.product].name : problem.orders[batch.order].id].push_back(
          index);
    }
  }
  std::vector<int> places;
  places.reserve(schedule.batches.size());
  for (const Batch& batch : schedule.batches) {
    std::vector<int>& own = free[batch.order ? *batch.order : batch.product];
    int& place = places.emplace_back(kNone);
    if (const auto known = named.find(batch.id); known != named.end()) {
      place = known->second;
    } else if (!own.empty()) {
      place = own.back();
      problem.batches[place].named = batch.id;
      own.pop_back();
    }
  }
  return places;
}

}  // namespace batchwright::replan
