batchwright_tests(network USES entry io network test_support)
