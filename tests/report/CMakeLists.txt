batchwright_tests(report USES report io entry test_support)
