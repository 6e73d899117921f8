batchwright_tests(flexible USES io entry flexible test_support)
# For property/trial.hpp.
target_include_directories(test_flexible PRIVATE ${PROJECT_SOURCE_DIR}/tests)
