#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/jobs/jobs.hpp"
#include "server/message.hpp"
#include "server/store/state.hpp"

namespace batchwright::server {

struct Download {
  std::string_view name;
  std::string_view title;
};

/// Those that the state has.
std::vector<Download> downloads_of(const State& state);

Response download(const State& state, const std::string& name, Jobs& jobs);

}  // namespace batchwright::server
