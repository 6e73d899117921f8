#pragma once

// What the plant file means where it leaves a value out.

#include <cstddef>
#include <string_view>

#include "batchwright/plant.hpp"

namespace batchwright {

/// In a changeover: the state of a vessel before its first batch and after its last.
inline constexpr std::string_view kIdle = "idle";

double hours_per(TimeUnit unit);

/// `stage` counts from 0.
double load_time(const Product& product, std::size_t stage);

inline Storage storage_after(const Plant& plant, const Stage& stage) { return stage.storage.value_or(plant.storage); }

/// The fewest whole batches that hold the amount.
int batches_covering(double amount, const Product& product);

int batches_of(const Order& order, const Product& product);

}  // namespace batchwright
