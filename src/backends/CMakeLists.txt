include(${PROJECT_SOURCE_DIR}/cmake/Wheel.cmake)
find_path(PROTOZERO_INCLUDE_DIR protozero/pbf_writer.hpp REQUIRED)

set(ortools_version 9.15.6755)
set(ortools_folder or-tools-${ortools_version})
fetch_wheel(ortools ${ortools_version} ${ortools_folder} SIZE "30 MB" FILES
            "ortools/.libs/*" "ortools.libs/*" "ortools-*.dist-info/licenses/*")

# CasADi's core, and Ipopt with what it links but METIS. The other solvers stay out: its HiGHS would clash with OR-Tools'.
set(casadi_version 3.8.2)
set(casadi_folder casadi-${casadi_version})
fetch_wheel(casadi ${casadi_version} ${casadi_folder} SIZE "90 MB" FILES
            casadi/libcasadi.so.3.7 casadi/libipopt.so.3 casadi/libcoinmumps.so.3
            casadi/libcasadi-tp-openblas.so.0 "casadi/libgfortran*" "casadi/libquadmath*"
            "casadi/include/casadi/*" "casadi/include/coin-or/Ip*.h" "casadi/include/licenses/*")
add_subdirectory(../nonlinear nonlinear)

batchwright_layer(backends LINKS ${CMAKE_DL_LIBS})
target_include_directories(batchwright_backends SYSTEM PRIVATE ${PROTOZERO_INCLUDE_DIR})
set(folders BATCHWRIGHT_DEPS_FOLDER="${BATCHWRIGHT_DEPS_FOLDER}" BATCHWRIGHT_BUILD_FOLDER="${PROJECT_BINARY_DIR}"
            BATCHWRIGHT_ORTOOLS="${ortools_folder}" BATCHWRIGHT_CASADI="${casadi_folder}")
set_source_files_properties(library.cpp PROPERTIES COMPILE_DEFINITIONS "${folders}")
