batchwright_tests(exact USES io entry test_support)
