#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// CP-SAT needs some hundred times a model's bytes in memory.
constexpr std::size_t kMostBytes = std::size_t{24} << 20;
/// It refuses a model whose variables' ranges add up to more than 64 bits.
constexpr double kMostRange = 0x1p59;

}  // namespace

void Model::checkpoint() const {
  if (sat.size() > kMostBytes || static_cast<double>(question.until) * (sat.variables() + 1e3) > kMostRange) {
    throw Abandoned{.too_large = true};
  }
  if (should_stop && should_stop()) throw Abandoned{};
}

void add_rules(Model& model) {
  model.checkpoint();
  add_tasks(model);
  add_transfers(model);
  add_calendars(model);
  add_visits(model);
  add_vessels(model);
  add_resources(model);
}

}  // namespace batchwright::exact
