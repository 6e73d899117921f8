# Every build compiles the targets and libFuzzer's entry point, so that they cannot rot. Only scripts/fuzz links them to it.
add_library(fuzz_targets OBJECT targets/targets.cpp targets/entry.cpp)
target_link_libraries(fuzz_targets PUBLIC batchwright_io)
batchwright_tests(fuzz LINKS fuzz_targets)

if(BATCHWRIGHT_SANITIZE MATCHES fuzzer)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
