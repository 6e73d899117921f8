option(BATCHWRIGHT_FLOOR_RULES "Search with shifts, crews and hygiene; turned off only to measure what they cost" ON)
find_package(hwy 1.0 REQUIRED)

batchwright_layer(search USES problem LINKS hwy::hwy HOT)
# Highway includes the vector code once for each instruction set, so that file is compiled on its own.
set_source_files_properties(line_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT BATCHWRIGHT_FLOOR_RULES)
  target_compile_definitions(batchwright_search PRIVATE BATCHWRIGHT_NO_FLOOR_RULES)
endif()
