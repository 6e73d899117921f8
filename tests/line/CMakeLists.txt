batchwright_tests(line USES line solve io test_support)
