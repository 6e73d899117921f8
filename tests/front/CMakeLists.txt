batchwright_tests(front USES front io test_support)
