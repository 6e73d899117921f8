batchwright_tests(milp USES exact io check test_support)
