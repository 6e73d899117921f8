batchwright_tests(line USES line io test_support)
