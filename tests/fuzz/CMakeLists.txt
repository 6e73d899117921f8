add_library(fuzz_targets STATIC targets/bundle.cpp targets/mutation.cpp targets/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC batchwright_io batchwright_check PRIVATE fmt::fmt ${BATCHWRIGHT_LIB_zip})
# Every build compiles libFuzzer's entry point, so that it cannot rot. Only scripts/fuzz links it.
add_library(fuzz_entry OBJECT targets/entry.cpp)
target_link_libraries(fuzz_entry PUBLIC fuzz_targets)

if(BATCHWRIGHT_SANITIZE MATCHES fuzzer)
  # The rest of the recipe layer would bring in the solvers, and triple the build.
  set(recipe ${PROJECT_SOURCE_DIR}/src/recipe)
  add_executable(fuzzer ${recipe}/fits.cpp ${recipe}/from_batches.cpp ${recipe}/stage.cpp)
  target_include_directories(fuzzer PRIVATE ${PROJECT_BINARY_DIR}/layers/recipe)
  target_link_libraries(fuzzer PRIVATE fuzz_entry fmt::fmt)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
  target_link_libraries(fuzz_targets PUBLIC batchwright_recipe)
  batchwright_tests(fuzz USES test_support LINKS fuzz_targets)
endif()
