#pragma once

// The values of options, from their text. Each function throws InputError, naming the option.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/solve.hpp"

namespace batchwright::app {

[[noreturn]] void refuse_option(std::string_view option, std::string_view wanted, std::string_view text,
                                std::string fix = "");

/// A finite number, 0 or more.
double amount_option(std::string_view option, std::string_view text);

/// `1e6` counts as a whole number.
std::int64_t count_option(std::string_view option, std::string_view text, std::int64_t least, std::int64_t most);

/// `impact<=50` or `profit>=1000`.
MetricLimit limit_option(std::string_view option, std::string_view text);

/// `a,b,c`.
std::vector<std::string> list_option(std::string_view text);

/// The position of the text among `words`. Letter case does not matter, nor does `_` for `-`.
std::size_t word_option(std::string_view option, std::string_view text, const std::vector<std::string>& words);

}  // namespace batchwright::app
