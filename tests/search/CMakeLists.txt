find_package(hwy 1.0 REQUIRED)

batchwright_tests(search USES search check io test_support LINKS hwy::hwy)
