#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "server/jobs/brief.hpp"
#include "server/jobs/process.hpp"
#include "server/store/scenario.hpp"

namespace batchwright::server {

/// Follows a job's process on a thread of its own, and makes its result a step of the scenario. Thread-safe.
class Job {
 public:
  /// The caller holds the scenario, which is the job's until that ends.
  Job(std::string id, std::shared_ptr<Scenario> scenario, const Brief& brief, std::string request,
      std::int64_t most_megabytes);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() { cancel(); }

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] bool is_running() const;
  [[nodiscard]] std::string json() const;
  /// Throws Refusal if there is none.
  [[nodiscard]] std::string chart() const;

  void stop() { is_stopped_ = true; }
  /// These two wait for the job's end, so the caller must not hold the scenario.
  void cancel();
  void wait_until(std::chrono::steady_clock::time_point latest) const;

 private:
  struct Sample {
    double seconds = 0;
    std::optional<double> best;
    std::optional<double> bound;
  };

  void run(const State& state, const std::string& request, std::int64_t most_megabytes);
  void show(Frame frame);
  [[nodiscard]] State result_of(const State& state, const Process::Frames& frames) const;
  void finish(std::optional<State> result, std::string error);
  [[nodiscard]] double seconds() const;

  const std::string id_;
  const std::string scenario_id_;
  const Brief::Type type_;
  const std::string_view type_name_;
  const std::string objective_;
  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::shared_ptr<Scenario> scenario_;
  std::atomic<bool> is_stopped_ = false;
  std::atomic<bool> is_cancelled_ = false;

  mutable std::mutex mutex_;  // Of what follows.
  mutable std::condition_variable ended_;
  std::string_view state_ = "running";
  std::optional<double> took_;
  std::vector<Sample> trace_;
  int points_ = 0;
  int charts_ = 0;
  std::string chart_;
  std::string error_;

  std::jthread thread_;
};

}  // namespace batchwright::server
