batchwright_tests(property USES solve io test_support)
