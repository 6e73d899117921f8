find_package(hwy 1.0 REQUIRED)

# Built on demand, by the suites that need them.
add_executable(rival_annealer EXCLUDE_FROM_ALL rival_annealer.cpp)
target_link_libraries(rival_annealer PRIVATE batchwright_search batchwright_io Threads::Threads)
add_executable(without_kernel EXCLUDE_FROM_ALL without_kernel.cpp)
target_link_libraries(without_kernel PRIVATE batchwright_search batchwright_io Threads::Threads)
add_executable(vector_kernel EXCLUDE_FROM_ALL vector_kernel.cpp)
target_link_libraries(vector_kernel PRIVATE batchwright_search hwy::hwy)
