#include "exact/milp/labels.hpp"

namespace batchwright::milp {
namespace {

/// The longest name has four labels, and must stay under the 255 characters that CPLEX allows.
constexpr std::size_t kLongest = 32;

}  // namespace

std::string Labeller::operator()(std::string_view text, const std::string& suffix) {
  std::string stem;
  for (const char letter : text) {
    const bool plain =
        (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    if (stem.size() < kLongest && (plain || !stem.ends_with('_'))) stem += plain ? letter : '_';
  }
  if (stem.empty()) stem = "_";
  stem += suffix;
  std::string label = stem;
  while (!copies_.try_emplace(label, 1).second) label = stem + "__" + std::to_string(++copies_[stem]);
  return label;
}

Labels::Labels(const Problem& problem) {
  Labeller vessel_label;
  Labeller order_label;
  Labeller method_label;
  Labeller batch_label;
  for (const ProblemVessel& vessel : problem.vessels) vessels.push_back(vessel_label(vessel.name));
  for (const ProblemOrder& order : problem.orders) orders.push_back(order_label(order.id));
  for (const std::string& method : problem.methods) methods.push_back(method_label(method));
  for (int index = 0; index < std::ssize(problem.batches); ++index) {
    const ProblemBatch& batch = problem.batches[index];
    const ProblemProduct& product = problem.products[batch.product];
    const bool ordered = batch.order != kNone;
    const int number = index + 1 - (ordered ? problem.orders[batch.order].first_batch : product.first_batch);
    batches.push_back(
        batch_label(ordered ? problem.orders[batch.order].id : product.name, "_" + std::to_string(number)));
  }
  for (const ProblemTask& task : problem.tasks)
    tasks.push_back(name({batches[task.batch], std::to_string(task.stage + 1)}));
}

std::string name(std::initializer_list<std::string_view> parts) {
  std::string joined;
  for (const std::string_view part : parts) {
    if (!joined.empty()) joined += '.';
    joined += part;
  }
  return joined;
}

}  // namespace batchwright::milp
