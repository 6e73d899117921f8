batchwright_tests(events USES network io check test_support)
