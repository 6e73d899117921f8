batchwright_tests(exact USES io solve support)
