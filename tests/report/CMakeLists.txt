batchwright_tests(report USES report io)
