batchwright_tests(replan USES entry io test_support)
