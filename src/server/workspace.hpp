#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "server/jobs/jobs.hpp"
#include "server/json.hpp"
#include "server/server.hpp"
#include "server/store/scenario.hpp"

namespace batchwright::server {

/// The work folder's scenarios, and the jobs that run on them. Thread-safe.
class Workspace {
 public:
  /// Throws InputError if the folder or the user's plant cannot be used.
  explicit Workspace(const Options& options);

  /// Of scenarios that could not be read.
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }
  Jobs& jobs() { return jobs_; }

  /// A thread holds one scenario at a time.
  Held hold(const std::string& id);
  Held create(const Fields& request);
  void erase(const std::string& id);

  std::string json();

 private:
  void read_scenarios();
  void open_source(const Source& source, const std::string& text);
  /// A name that the user has not chosen gets a number if it is taken.
  Held add(const std::string& name, bool is_chosen, State first, const Source& source = {});
  std::shared_ptr<Scenario> find(const std::string& id);

  std::optional<Folder> folder_;
  std::vector<Diagnostic> warnings_;
  std::string opened_;
  std::mutex mutex_;  // Of the list. A scenario's own is never asked for under it.
  std::map<std::string, std::shared_ptr<Scenario>> scenarios_;
  Jobs jobs_;
};

/// Throws Refusal unless it will do as a scenario's name.
std::string scenario_name(const Fields& request);

}  // namespace batchwright::server
