batchwright_tests(report USES report io solve test_support)
