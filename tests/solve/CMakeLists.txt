batchwright_tests(solve USES io solve support)
