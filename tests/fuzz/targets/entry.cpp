// libFuzzer's way in. BATCHWRIGHT_FUZZ_TARGET names the target.
//
// libFuzzer's own limits are on wall time, which says little on a busy machine. Here a run ends at the soft limit on
// processor time (`ulimit -S -t`), and an input that takes ten seconds of it is a finding.

#include <sys/time.h>

#include <algorithm>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <string>

#include "mutation.hpp"
#include "targets.hpp"

namespace fuzz = batchwright::fuzz;

// NOLINTBEGIN(readability-identifier-naming): libFuzzer gives the names.
#pragma GCC visibility push(default)
extern "C" {

std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t room);

int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  std::signal(SIGXCPU, [](int) { std::raise(SIGUSR1); });
  std::signal(SIGPROF, [](int) { std::abort(); });
  return 0;
}

int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const itimerval longest{.it_value = {.tv_sec = 10}};
  ::setitimer(ITIMER_PROF, &longest, nullptr);
  static const char* const target = std::getenv("BATCHWRIGHT_FUZZ_TARGET");
  fuzz::feed(target != nullptr ? target : "plant", {data, size});
  return 0;
}

std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t room, unsigned seed) {
  fuzz::Random random(seed);
  if (random() % 3 == 0) return LLVMFuzzerMutate(data, size, std::min(room, 2 * size + 16));
  std::string text(data, size);
  fuzz::mutate(text, random);
  return text.copy(data, room);
}

std::size_t LLVMFuzzerCustomCrossOver(const char* data, std::size_t size, const char* other, std::size_t other_size,
                                      char* out, std::size_t room, unsigned seed) {
  fuzz::Random random(seed);
  // It is called as often as the mutator. Returning 0 makes libFuzzer choose again.
  if (random() % 3 != 0) return 0;
  std::string text(data, size);
  fuzz::splice(text, {other, other_size}, random);
  return text.copy(out, room);
}
}
#pragma GCC visibility pop
// NOLINTEND(readability-identifier-naming)
