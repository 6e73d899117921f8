#pragma once

#include <future>
#include <vector>

namespace batchwright {

/// Calls `work` with each thread's number, all at once, and waits for them all. Number 0 is the caller's thread.
template <typename Work>
void in_parallel(int threads, const Work& work) {
  std::vector<std::future<void>> others;
  for (int thread = 1; thread < threads; ++thread) others.push_back(std::async(std::launch::async, work, thread));
  work(0);
  for (std::future<void>& other : others) other.get();
}

}  // namespace batchwright
