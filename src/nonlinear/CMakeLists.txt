# The only code that sees CasADi and Ipopt: a module that backends/nonlinear.cpp loads on first use.
set(wheel ${BATCHWRIGHT_DEPS_FOLDER}/${casadi_folder}/casadi)

add_library(batchwright_nonlinear MODULE casadi.cpp ipopt.cpp)
target_include_directories(batchwright_nonlinear PRIVATE ${PROJECT_BINARY_DIR}/layers/backends)
target_include_directories(batchwright_nonlinear SYSTEM PRIVATE ${wheel}/include)
# As the wheel was built.
target_compile_definitions(batchwright_nonlinear PRIVATE CASADI_SNPRINTF=snprintf CASADI_WITH_THREAD
                                                         CASADI_WITH_THREADSAFE_SYMBOLICS)
target_link_libraries(batchwright_nonlinear PRIVATE ${wheel}/libcasadi.so.3.7 ${wheel}/libipopt.so.3
                                                    ${wheel}/libcasadi-tp-openblas.so.0)
# It has no run path, so that it can be moved: the wheel's libraries are loaded ahead of it.
set_target_properties(batchwright_nonlinear PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                                       SKIP_BUILD_RPATH ON UNITY_BUILD OFF)

add_library(batchwright_no_metis SHARED no_metis.cpp)
set_target_properties(batchwright_no_metis PROPERTIES OUTPUT_NAME coinmetis SUFFIX .so.2
                                                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(batchwright_nonlinear batchwright_no_metis)
