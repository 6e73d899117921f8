#pragma once

#include <functional>
#include <vector>

namespace batchwright {

/// Runs each job on a thread of its own and waits for all, calling `watch` on this thread every few milliseconds. If a
/// job or `watch` throws, `stop` is called, which must make the jobs end; the first exception is then thrown here.
void run_threads(const std::vector<std::function<void()>>& jobs, const std::function<void()>& watch,
                 const std::function<void()>& stop);

}  // namespace batchwright
