batchwright_tests(app USES io)
add_dependencies(test_app batchwright)
target_compile_definitions(test_app PRIVATE BATCHWRIGHT_PROGRAM="$<TARGET_FILE:batchwright>")
