#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/jobs/job.hpp"

namespace batchwright::server {

/// The jobs that run, and the last few that have ended. Thread-safe.
class Jobs {
 public:
  explicit Jobs(std::optional<std::int64_t> most_megabytes);

  /// The caller holds the scenario. Throws Refusal and InputError.
  std::shared_ptr<Job> start(const std::shared_ptr<Scenario>& scenario, const std::string& request);
  std::shared_ptr<Job> find(const std::string& id);
  std::vector<std::shared_ptr<Job>> running();

  /// The MILP in the format of the file's name. It is built in a process of its own, one at a time.
  Response export_model(const std::string& plant_text, const std::string& file_name);

  /// Gives each job a moment to end with its best result, and takes no more.
  void close();

 private:
  std::int64_t most_megabytes_;
  std::atomic<bool> is_closed_ = false;
  std::mutex export_mutex_;
  std::mutex mutex_;  // Of what follows.
  std::int64_t last_number_;
  std::deque<std::shared_ptr<Job>> jobs_;
};

}  // namespace batchwright::server
