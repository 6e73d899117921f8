# The planning board's page, as a few files that the server builds into the program.
set(folder ${CMAKE_CURRENT_BINARY_DIR}/page)
set(files index.html board.js board.css icon.svg)
list(TRANSFORM files PREPEND ${folder}/)
set(BATCHWRIGHT_PAGE_DIR ${folder} PARENT_SCOPE)
set(BATCHWRIGHT_PAGE_FILES ${files} PARENT_SCOPE)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*)
add_custom_command(
  OUTPUT ${files}
  COMMAND ${CMAKE_COMMAND} -P install.cmake
  COMMAND node bundle.js ${folder}
  DEPENDS ${sources} bundle.js package-lock.json tsconfig.json
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Bundling the planning board's page"
  VERBATIM)
add_custom_target(batchwright_page DEPENDS ${files})

# The page is the same in every build, and a browser gains nothing from a sanitized server but slowness.
if(BATCHWRIGHT_TESTS AND NOT BATCHWRIGHT_SANITIZE)
  enable_testing()
  add_test(NAME board.install COMMAND ${CMAKE_COMMAND} -DSCOPE=all -P ${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)
  add_test(NAME board.browser COMMAND npm test WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(board.install PROPERTIES FIXTURES_SETUP board COST 1000)
  # The cost has it start first, since it is the longest test.
  set_tests_properties(board.browser PROPERTIES FIXTURES_REQUIRED board COST 1000
                       ENVIRONMENT BATCHWRIGHT_PROGRAM=$<TARGET_FILE:batchwright>)
endif()
