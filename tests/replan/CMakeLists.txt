batchwright_tests(replan USES solve io test_support)
