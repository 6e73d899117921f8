#pragma once

// Numbers, times and lists as a planner reads them.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::report {

/// At most so many decimals, and no trailing zeros. A value under 1 keeps one more significant digit than that.
std::string number(double value, int decimals = 2);

/// A share from 0 to 1, such as "82%".
std::string percent(double share);

/// "1 batch", "2 batches".
std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// "A, B and C", or "A, B and 7 more" when `total` is more than the items.
std::string listed(const std::vector<std::string>& items, std::size_t total = 0);

/// As `listed`, of the first `most`; but "and 1 more" would save nothing, so that one is named.
std::string first_few(const std::vector<std::string>& items, std::size_t most);

std::string_view unit_symbol(TimeUnit unit);
double seconds_per(TimeUnit unit);

/// "1 h 20 min" if the plant has a `start`, else "1.33 h".
std::string duration_text(const Plant& plant, double length);

/// The wall clock at an instant, to the minute, by a pattern of `strftime`. The plant must have a `start`.
std::string clock_text(const Plant& plant, double instant, const char* pattern);

/// "Tue 3 Mar 14:00" if the plant has a `start`, else "32 h".
std::string instant_text(const Plant& plant, double instant);

/// A metric's name, with its unit in brackets where one is known.
std::string metric_heading(const Plant& plant, const std::string& metric);

/// A metric's value, with its unit where one is known.
std::string metric_text(const Plant& plant, const std::string& metric, double value);

/// The plant's name, or a stand-in.
std::string title_of(const Plant& plant);

}  // namespace batchwright::report
