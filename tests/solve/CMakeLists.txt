batchwright_tests(solve USES io solve test_support)
