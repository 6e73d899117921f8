#pragma once

// Names in messages: quoting them, and guessing which one was meant.

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace batchwright {

/// In single quotes, cut short if it is long, with control characters and no-break spaces made visible.
std::string in_quotes(std::string_view text);

/// ASCII letters only; the rest stays as it is.
std::string lower_case(std::string_view text);

/// The known word that is a slip of the keyboard away, if there is one.
std::optional<std::string_view> nearest_word(std::string_view word, std::span<const std::string_view> known);

/// A sentence that lists the first few known words. Empty if there are none.
std::string choices(std::span<const std::string_view> known);

/// A sentence with the nearest known word, or else `choices`.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

}  // namespace batchwright
