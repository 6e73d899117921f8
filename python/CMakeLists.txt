# The Python package. pyproject.toml builds it as a wheel. For the tests it is laid out in the build folder, with links
# to its sources.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nlohmann_json 3.11 REQUIRED)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind 3 CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "${Python_EXECUTABLE} lacks nanobind 3. `pip install .` and scripts/test both provide it.")
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/batchwright)
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(batchwright_python NB_STATIC NB_SUPPRESS_WARNINGS ${sources})
# Our warnings are not for nanobind's own sources.
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(batchwright_python PRIVATE Batchwright::batchwright batchwright_io batchwright_report
                                                 batchwright_front fmt::fmt nlohmann_json::nlohmann_json)
set_target_properties(batchwright_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
set_source_files_properties(native/module.cpp PROPERTIES COMPILE_DEFINITIONS BATCHWRIGHT_VERSION="${PROJECT_VERSION}")
add_dependencies(batchwright_python batchwright)
if(SKBUILD)
  return()
endif()

file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/batchwright batchwright/*)
list(REMOVE_ITEM entries __pycache__)
file(MAKE_DIRECTORY ${package}/bin)
foreach(entry ${entries})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/batchwright/${entry} ${package}/${entry} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/batchwright ${package}/bin/batchwright SYMBOLIC)

if(BATCHWRIGHT_TESTS)
  # A test for each file, so that ctest runs them side by side.
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(file ${tests})
    string(REGEX REPLACE ".*/test_(.*)\\.py" "python.\\1" name ${file})
    add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -m pytest --quiet ${file} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR})
  endforeach()
endif()
