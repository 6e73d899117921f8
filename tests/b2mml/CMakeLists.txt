batchwright_tests(b2mml USES io)
