// libFuzzer's way in. BATCHWRIGHT_FUZZ_TARGET names the target.

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("BATCHWRIGHT_FUZZ_TARGET");
  batchwright::fuzz::feed(target != nullptr ? target : "plant", {reinterpret_cast<const char*>(data), size});
  return 0;
}
