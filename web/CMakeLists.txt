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
