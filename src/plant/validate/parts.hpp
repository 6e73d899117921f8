#pragma once

// The parts of `validate`. Those that take `top` are given the top of the plant file.

#include "batchwright/plant.hpp"
#include "plant/validate/place.hpp"

namespace batchwright::validation {

/// Everything, with the findings left in the survey.
void validate_plant(Survey& survey);

void validate_equipment(const Place& top);
void validate_products(const Place& top);
void validate_models(const Place& top);
/// `stage` counts from 0, and `place` is its `dynamics`.
void validate_dynamics(const Place& place, const Dynamics& dynamics, const Product& product, std::size_t stage);
void validate_changeovers(const Place& top);
/// Orders, pins and progress.
void validate_batches(const Place& top);

/// All of an order but its id.
void validate_order(const Place& place, const Order& order);

}  // namespace batchwright::validation
