#pragma once

#include <cstddef>

#include "problem/problem.hpp"

namespace batchwright {

/// A proof is likely for a small plant, such as 10 batches of 10 stages or 20 of 3, and out of the question for a
/// large.
enum class ProofSize { small, medium, large };

inline ProofSize proof_size_of(const Problem& problem) {
  const std::size_t size = problem.tasks.size() * problem.batches.size();
  return size <= 1'200 ? ProofSize::small : size <= 20'000 ? ProofSize::medium : ProofSize::large;
}

}  // namespace batchwright
