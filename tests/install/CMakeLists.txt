# A sanitized library links only into sanitized programs.
if(NOT BATCHWRIGHT_SANITIZE)
  foreach(case prefix requirements)
    add_test(NAME install.${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${case}_test.sh ${PROJECT_BINARY_DIR}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endforeach()
endif()
