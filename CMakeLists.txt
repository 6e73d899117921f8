cmake_minimum_required(VERSION 3.25)
project(Batchwright VERSION 0.1.0 LANGUAGES NONE)

option(BATCHWRIGHT_TESTS "Build the tests" ON)
option(BATCHWRIGHT_PYTHON "Build the Python package, for the Python that Python_EXECUTABLE names" OFF)
option(BATCHWRIGHT_WERROR "Treat compiler warnings as errors" OFF)
set(BATCHWRIGHT_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

include(cmake/Requirements.cmake)
enable_language(CXX)
include(cmake/Compiler.cmake)
include(cmake/Layer.cmake)

find_package(Threads REQUIRED)
find_package(fmt 9.1 REQUIRED)

add_subdirectory(web)
foreach(layer plant io check problem search line backends exact report solve flexible dynamics recipe network entry front move server)
  add_subdirectory(src/${layer})
endforeach()
add_subdirectory(app)
add_subdirectory(bench)

if(BATCHWRIGHT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BATCHWRIGHT_PYTHON)
  add_subdirectory(python)
endif()

include(cmake/Install.cmake)
