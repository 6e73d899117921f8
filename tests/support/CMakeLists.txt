file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(headers ${PROJECT_BINARY_DIR}/layers/support)
file(MAKE_DIRECTORY ${headers})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/support SYMBOLIC)

add_library(batchwright_test_support STATIC ${sources})
target_include_directories(batchwright_test_support PUBLIC ${headers})
target_link_libraries(batchwright_test_support PUBLIC batchwright_check)
target_compile_options(batchwright_test_support PRIVATE $<$<CONFIG:Sanitize>:-O1>)
