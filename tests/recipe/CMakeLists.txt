batchwright_tests(recipe USES recipe report)
