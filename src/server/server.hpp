#pragma once

// The planning board's server, as the program sees it.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/error.hpp"

namespace batchwright::server {

struct Options {
  std::filesystem::path folder = "batchwright-board";
  std::optional<std::filesystem::path>
      plant;  ///< The user's own file: the only one outside the folder that is touched.
  std::string host = "127.0.0.1";
  int port = 8750;  ///< 0: any that is free.
  std::string token;
  std::optional<std::int64_t> job_megabytes;  ///< Absent: half of the machine's memory.
};

/// Serves until SIGINT or SIGTERM. `on_listening` gets the address to open, and what could not be read in the folder.
/// Throws InputError if it cannot begin.
void serve(
    const Options& options,
    const std::function<void(const std::string& address, const std::vector<Diagnostic>& warnings)>& on_listening);

/// Each job runs in a process of its own: the same program, with this as its only argument. It must then call `work`.
inline constexpr std::string_view kWorkerWord = "serve-one-job";

/// False if the process was not started by a server.
bool work();

}  // namespace batchwright::server
