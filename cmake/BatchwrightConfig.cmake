# find_package(Batchwright) gives the target Batchwright::batchwright.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt 9.1)
find_dependency(hwy 1.0)
find_dependency(nlohmann_json 3.11)

if(NOT TARGET Batchwright::batchwright)
  include(${CMAKE_CURRENT_LIST_DIR}/BatchwrightTargets.cmake)
  # The library looks for its solvers along the run path of what it is linked into.
  get_filename_component(Batchwright_SOLVERS_DIR ${CMAKE_CURRENT_LIST_DIR}/../../batchwright ABSOLUTE)
  set_property(TARGET Batchwright::batchwright APPEND PROPERTY INTERFACE_LINK_OPTIONS
                                                               "LINKER:-rpath,${Batchwright_SOLVERS_DIR}")
endif()
