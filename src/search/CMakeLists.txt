option(BATCHWRIGHT_FLOOR_RULES "Search with shifts, crews and hygiene; turned off only to measure what they cost" ON)
find_package(hwy 1.0 REQUIRED)

batchwright_layer(search USES problem LINKS hwy::hwy)
if(NOT BATCHWRIGHT_FLOOR_RULES)
  target_compile_definitions(batchwright_search PRIVATE BATCHWRIGHT_NO_FLOOR_RULES)
endif()
