#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flexible/retimer.hpp"
#include "solve/optimise.hpp"

namespace batchwright::flexible {

struct Outcome {
  std::optional<Search::Attempt> best;  ///< The walkers', even if it breaks a rule.
  std::vector<std::string> notes;
};

/// As `optimise`: a walker on each thread, and the proof in turns on the last. `coarse` is from compile_for_levels.
Outcome run(const Job& job, const Problem& coarse, Board& board, const Attempt& attempt);

}  // namespace batchwright::flexible
