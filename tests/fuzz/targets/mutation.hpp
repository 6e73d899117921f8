#pragma once

// Changes to a text by whole words and lines. Most changes of single bytes end at the syntax; these get past it.

#include <random>
#include <string>
#include <string_view>

namespace batchwright::fuzz {

using Random = std::minstd_rand;

/// Puts in an awkward value, or moves, repeats or drops a word or some lines.
void mutate(std::string& text, Random& random);

/// Puts in a word or some lines of `other`.
void splice(std::string& text, std::string_view other, Random& random);

}  // namespace batchwright::fuzz
