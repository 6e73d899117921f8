#include "server/jobs/jobs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace batchwright::server {
namespace {

constexpr int kMostRunning = 2;
constexpr std::size_t kMostRemembered = 20;
constexpr std::chrono::seconds kTimeToStop{3};

std::int64_t half_of_memory() { return ::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE) / 2 / (1 << 20); }

/// A page that outlives a server must not take another's job for its own.
std::int64_t first_number() {
  return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch()).count();
}

}  // namespace

Jobs::Jobs(std::optional<std::int64_t> most_megabytes)
    : most_megabytes_(most_megabytes.value_or(half_of_memory())), last_number_(first_number()) {}

std::shared_ptr<Job> Jobs::start(const std::shared_ptr<Scenario>& scenario, const std::string& request) {
  const Brief brief(request, scenario->state());
  if (!scenario->job.empty())
    throw Refusal(Code::conflict, "A job is running on this scenario.", "Stop it first, or work on a copy.");
  const std::lock_guard lock(mutex_);
  if (is_closed_) throw Refusal(Code::busy, "The server is shutting down.");
  if (std::ranges::count_if(jobs_, &Job::is_running) >= kMostRunning)
    throw Refusal(Code::busy, fmt::format("{} jobs are running, which is the most.", kMostRunning),
                  "Wait for one, or stop it.");
  if (jobs_.size() >= kMostRemembered) jobs_.erase(std::ranges::find_if_not(jobs_, &Job::is_running));
  return jobs_.emplace_back(
      std::make_shared<Job>(fmt::format("{:x}", ++last_number_), scenario, brief, request, most_megabytes_));
}

std::shared_ptr<Job> Jobs::find(const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto job = std::ranges::find(jobs_, id, &Job::id);
  if (job == jobs_.end())
    throw Refusal(Code::not_found, "There is no such job.", "Its scenario has the result, if there was one.");
  return *job;
}

std::vector<std::shared_ptr<Job>> Jobs::running() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Job>> jobs;
  std::ranges::copy_if(jobs_, std::back_inserter(jobs), &Job::is_running);
  return jobs;
}

Response Jobs::export_model(const std::string& plant_text, const std::string& file_name) {
  const std::unique_lock lock(export_mutex_, std::try_to_lock);
  if (!lock) throw Refusal(Code::busy, "Another model is being written.", "Try again in a moment.");
  Process process(most_megabytes_);
  process.send("plant", plant_text);
  process.send("schedule");
  process.send("model", file_name);
  auto frames = process.follow([this] { return !is_closed_; }, [](const Frame& /*frame*/) {});
  if (!frames) throw Refusal(Code::busy, "The server is shutting down.");
  if (frames->contains("refused")) return refusal_in(frames->at("refused"));
  return {.body = std::move(frames->at("model")), .type = media_type_of(file_name)};
}

void Jobs::close() {
  is_closed_ = true;
  const std::vector<std::shared_ptr<Job>> jobs = running();
  for (const auto& job : jobs) job->stop();
  const auto latest = std::chrono::steady_clock::now() + kTimeToStop;
  for (const auto& job : jobs) {
    job->wait_until(latest);
    job->cancel();
  }
}

}  // namespace batchwright::server
