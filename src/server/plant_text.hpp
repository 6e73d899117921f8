#pragma once

// Changing a plant's text without losing what its author put there.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/store/state.hpp"

namespace batchwright::server {

/// Makes the change from `was` to `now` in `text`. All three are YAML in blocks, and `was` says what `text` does,
/// though perhaps in other words. Entries that have not changed keep their lines, and every comment is kept. It goes by
/// indentation alone, so the caller must read the result to be sure of it.
std::string patched(std::string_view text, std::string_view was, std::string_view now);

/// Gives the state this plant, in its present text as far as that can be done, and else in a new one.
void rewrite(State& state, const Plant& plant);

/// Column -> cell. Empty cells are left out.
using OrderRow = std::map<std::string, std::string>;

const std::vector<std::string>& order_columns();

/// As they are written. Nothing if the text has errors, or is a network's.
std::optional<std::vector<OrderRow>> order_rows(const PlantFile& file);

/// As `rewrite`. Throws InputError if the plant would have errors.
void rewrite_orders(State& state, const std::vector<OrderRow>& rows);

}  // namespace batchwright::server
