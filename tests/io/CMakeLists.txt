batchwright_tests(io USES io test_support)
