batchwright_tests(check USES check io test_support)
