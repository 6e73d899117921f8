# What `cmake --install` puts in a prefix, which may then be moved. A wheel has the same within its package's folder,
# with the Python module in place of the C++ library.
#
#   bin/batchwright
#   lib/batchwright/            the solvers, and the shared libraries that the program links
#   share/doc/batchwright/      their licences
#   include/, lib/batchwright/static/, lib/cmake/Batchwright/    for find_package
set(private lib/batchwright)
set(licences share/doc/batchwright)

install(TARGETS batchwright RUNTIME DESTINATION bin)
install(TARGETS batchwright_nonlinear batchwright_no_metis LIBRARY DESTINATION ${private})
get_directory_property(deps DIRECTORY src/backends DEFINITION BATCHWRIGHT_DEPS_FOLDER)
get_directory_property(ortools DIRECTORY src/backends DEFINITION ortools_folder)
get_directory_property(casadi DIRECTORY src/backends DEFINITION casadi_folder)
install(DIRECTORY ${deps}/${ortools} DESTINATION ${private} MESSAGE_NEVER)
# METIS may not be passed on, and a folder that an older build fetched still has it.
install(DIRECTORY ${deps}/${casadi} DESTINATION ${private} MESSAGE_NEVER
        PATTERN include EXCLUDE PATTERN "libcoinmetis*" EXCLUDE)
install(DIRECTORY ${deps}/${casadi}/casadi/include/licenses/ DESTINATION ${licences}/${casadi}
        MESSAGE_NEVER PATTERN "metis*" EXCLUDE)
install(FILES LICENSE docs/licences.md DESTINATION ${licences})

set(binaries bin/batchwright)
if(SKBUILD)
  install(TARGETS batchwright_python LIBRARY DESTINATION .)
  list(APPEND binaries $<TARGET_FILE_NAME:batchwright_python>)
endif()
list(TRANSFORM BATCHWRIGHT_LIBRARY_PACKAGES REPLACE ":.*" "" OUTPUT_VARIABLE packages)
install(CODE "include([[${CMAKE_CURRENT_LIST_DIR}/Carry.cmake]])
              carry_libraries(${private} ${licences} BINARIES ${binaries} PACKAGES ${packages})")
if(SKBUILD)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package lib/cmake/Batchwright)
get_property(layers GLOBAL PROPERTY BATCHWRIGHT_LAYERS)
# The server is the program's, not the library's.
list(REMOVE_ITEM layers batchwright_move batchwright_server)
set_target_properties(batchwright_library PROPERTIES EXPORT_NAME batchwright)
install(TARGETS batchwright_library ${layers} EXPORT Batchwright ARCHIVE DESTINATION ${private}/static
        INCLUDES DESTINATION include)
install(DIRECTORY include/batchwright DESTINATION include MESSAGE_NEVER)
install(EXPORT Batchwright NAMESPACE Batchwright:: FILE BatchwrightTargets.cmake DESTINATION ${package})
write_basic_package_version_file(BatchwrightConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/BatchwrightConfig.cmake ${PROJECT_BINARY_DIR}/BatchwrightConfigVersion.cmake DESTINATION ${package})
