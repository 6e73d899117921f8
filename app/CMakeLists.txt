find_package(CLI11 2.1 REQUIRED)

# All of the library, for programs of one's own.
add_library(batchwright_library INTERFACE)
add_library(Batchwright::batchwright ALIAS batchwright_library)
target_include_directories(batchwright_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(batchwright_library INTERFACE cxx_std_20)
foreach(layer io check exact solve entry report front recipe)
  target_link_libraries(batchwright_library INTERFACE $<LINK_ONLY:batchwright_${layer}>)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(batchwright ${sources})
target_link_libraries(batchwright PRIVATE Batchwright::batchwright $<LINK_ONLY:batchwright_server> CLI11::CLI11 fmt::fmt)
target_include_directories(batchwright PRIVATE ${PROJECT_BINARY_DIR}/layers/server)
set_target_properties(batchwright PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Parsing a command line takes no time, but optimising CLI11 does. Never -O0: the linker would take this file's copies of
# std::string's members for the whole program.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1
                            COMPILE_DEFINITIONS BATCHWRIGHT_VERSION="${PROJECT_VERSION}")
