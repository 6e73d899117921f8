batchwright_tests(plant USES plant io)
