add_test(NAME stored COMMAND ${BATCHWRIGHT_SCHEMA_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/stored_test.py)
set_tests_properties(stored PROPERTIES ENVIRONMENT
                     "BATCHWRIGHT_PROGRAM=$<TARGET_FILE:batchwright>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/server")
if(NOT BATCHWRIGHT_SCHEMA_PYTHON)
  set_tests_properties(stored PROPERTIES DISABLED TRUE)
endif()
