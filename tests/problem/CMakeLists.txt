batchwright_tests(problem USES problem io)
