#include "solve/threads.hpp"

#include <chrono>
#include <future>

namespace batchwright {

void run_threads(const std::vector<std::function<void()>>& jobs, const std::function<void()>& watch,
                 const std::function<void()>& stop) {
  const auto guarded = [&stop](const std::function<void()>& work) {
    try {
      work();
    } catch (...) {
      stop();
      throw;
    }
  };
  // A future from std::async waits for its thread when it is destroyed.
  std::vector<std::future<void>> running;
  running.reserve(jobs.size());
  guarded([&] {
    for (const auto& job : jobs) running.push_back(std::async(std::launch::async, guarded, std::cref(job)));
    for (const std::future<void>& job : running) {
      while (job.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) watch();
    }
  });
  for (std::future<void>& job : running) job.get();
}

}  // namespace batchwright
