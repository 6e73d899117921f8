#include "plant/defaults.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright {

double hours_per(TimeUnit unit) { return unit == TimeUnit::minutes ? 1.0 / 60 : unit == TimeUnit::days ? 24 : 1; }

double load_time(const Product& product, std::size_t stage) {
  const Stage& own = product.recipe[stage];
  return own.load.value_or(stage > 0 && own.sync == Sync::unload ? product.recipe[stage - 1].unload : 0);
}

int batches_covering(double amount, const Product& product) {
  return static_cast<int>(std::clamp(std::ceil(amount / product.batch_size - 1e-9), 0.0, 1e9));
}

int batches_of(const Order& order, const Product& product) {
  if (order.batches) return *order.batches;
  return order.amount ? batches_covering(*order.amount, product) : 1;
}

}  // namespace batchwright
