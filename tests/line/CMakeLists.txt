batchwright_tests(line USES line entry io test_support)
