batchwright_tests(server USES server)

# These start the program itself, and hold each of its answers to the OpenAPI file.
foreach(name planning robustness)
  add_test(NAME server.${name} COMMAND ${BATCHWRIGHT_SCHEMA_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(server.${name} PROPERTIES ENVIRONMENT BATCHWRIGHT_PROGRAM=$<TARGET_FILE:batchwright>)
  if(NOT BATCHWRIGHT_SCHEMA_PYTHON)
    set_tests_properties(server.${name} PROPERTIES DISABLED TRUE)
  endif()
endforeach()
