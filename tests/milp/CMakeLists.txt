batchwright_tests(milp USES entry exact io check test_support)
