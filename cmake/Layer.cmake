# batchwright_layer(NAME [USES layers...] [LINKS libraries...] [HOT])
#
# Makes the current folder the library batchwright_NAME. Its headers are included as "NAME/file.hpp", through a link in
# an include folder of its own, so only the layers that name it under USES can see them.
# Optimising sanitized code takes far longer than most of it runs in the tests, so only HOT layers get that.
function(batchwright_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "HOT" "" "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(headers ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)
  list(TRANSFORM layer_USES PREPEND batchwright_)

  add_library(batchwright_${name} STATIC ${sources})
  set_property(GLOBAL APPEND PROPERTY BATCHWRIGHT_LAYERS batchwright_${name})
  target_include_directories(batchwright_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                        $<BUILD_INTERFACE:${headers}>)
  target_link_libraries(batchwright_${name} PUBLIC ${layer_USES} PRIVATE fmt::fmt Threads::Threads ${layer_LINKS})
  if(layer_HOT)
    target_compile_options(batchwright_${name} PRIVATE $<$<CONFIG:Sanitize>:-O1>)
  endif()
endfunction()

# batchwright_tests(NAME [USES layers...] [LINKS libraries...])
#
# Makes the current folder the test program test_NAME.
function(batchwright_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "USES;LINKS")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(TRANSFORM tests_USES PREPEND batchwright_)

  add_executable(test_${name} ${sources})
  # Test bodies compile several times faster unoptimised; the work is in the libraries.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE ${tests_USES} ${tests_LINKS} fmt::fmt GTest::gtest_main GTest::gmock)
  # Tests run in the project's root, so "examples/..." names a file.
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
