batchwright_tests(io USES io)
