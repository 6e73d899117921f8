batchwright_tests(move USES move entry io test_support)
# For property/trial.hpp.
target_include_directories(test_move PRIVATE ${PROJECT_SOURCE_DIR}/tests)
