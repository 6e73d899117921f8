batchwright_tests(exact USES io solve test_support)
