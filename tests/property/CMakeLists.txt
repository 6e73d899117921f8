batchwright_tests(property USES entry io test_support)
