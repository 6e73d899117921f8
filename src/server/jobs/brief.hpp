#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "batchwright/pareto.hpp"
#include "batchwright/reschedule.hpp"
#include "server/store/state.hpp"

namespace batchwright::server {

/// What a job is asked to do. The server reads it to refuse a bad one at once, and the job's process reads it again.
struct Brief {
  enum class Type { solve, reschedule, pareto };

  /// Throws Refusal and InputError.
  Brief(std::string_view request, const State& state);

  [[nodiscard]] std::string_view type_name() const;

  Type type = Type::solve;
  Effort effort;
  std::string objective;  ///< Empty for a front.
  bool fresh = false;
  Events events;
  ChangePrices prices;
  std::vector<std::string> objectives;
  int most_points = 100;
};

}  // namespace batchwright::server
