batchwright_tests(solve USES io entry test_support)
