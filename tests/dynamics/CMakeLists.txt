batchwright_tests(dynamics USES io entry dynamics)
