batchwright_tests(bounds USES problem io test_support)
