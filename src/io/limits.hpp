#pragma once

// How much a YAML or JSON file may hold. docs/limits.md lists every limit.

#include <cstddef>

namespace batchwright::io {

inline constexpr std::size_t kDeepestNesting = 64;
inline constexpr std::size_t kMostNodes = 20'000'000;
inline constexpr std::size_t kMostNodesFromAliases = 4'000'000;

}  // namespace batchwright::io
