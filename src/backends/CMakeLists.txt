include(${PROJECT_SOURCE_DIR}/cmake/OrTools.cmake)
find_path(PROTOZERO_INCLUDE_DIR protozero/pbf_writer.hpp REQUIRED)

batchwright_layer(backends LINKS ${CMAKE_DL_LIBS})
target_include_directories(batchwright_backends SYSTEM PRIVATE ${PROTOZERO_INCLUDE_DIR})
set_source_files_properties(library.cpp PROPERTIES COMPILE_DEFINITIONS
                            BATCHWRIGHT_SOLVER_FOLDER="${BATCHWRIGHT_SOLVER_FOLDER}")
