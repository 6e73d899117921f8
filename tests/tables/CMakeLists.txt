batchwright_tests(tables USES io report entry test_support LINKS ${BATCHWRIGHT_LIB_zip})
