# The solvers come as shared libraries inside Python wheels. Nothing of Python's is used at run time, so any Python with
# pip can fetch them. BATCHWRIGHT_DEPS_FOLDER is where they go.
include_guard()

if(DEFINED ENV{BATCHWRIGHT_DEPS})
  get_filename_component(BATCHWRIGHT_DEPS_FOLDER "$ENV{BATCHWRIGHT_DEPS}" ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
else()
  set(BATCHWRIGHT_DEPS_FOLDER ${PROJECT_SOURCE_DIR}/.deps)
endif()
file(MAKE_DIRECTORY ${BATCHWRIGHT_DEPS_FOLDER})
file(REAL_PATH ${BATCHWRIGHT_DEPS_FOLDER} BATCHWRIGHT_DEPS_FOLDER)

# fetch_wheel(PACKAGE VERSION FOLDER SIZE text FILES patterns...)
#
# Leaves the files of the wheel that match in FOLDER, under BATCHWRIGHT_DEPS_FOLDER, unless it is there already.
function(fetch_wheel package version folder)
  cmake_parse_arguments(PARSE_ARGV 3 wheel "" "SIZE" "FILES")
  set(deps ${BATCHWRIGHT_DEPS_FOLDER})
  # Several build folders may share one download.
  file(LOCK ${deps}/fetch.lock GUARD FUNCTION)
  if(EXISTS ${deps}/${folder})
    return()
  endif()

  set(scratch ${deps}/download)
  file(REMOVE_RECURSE ${scratch})
  file(GLOB wheel ${deps}/${package}-${version}-*.whl)
  if(NOT wheel)
    message(STATUS "Fetching ${package} ${version} (${wheel_SIZE}) into ${deps}")
    set(platform manylinux_2_28_${CMAKE_SYSTEM_PROCESSOR})
    set(python python3)
    if(SKBUILD)
      # An isolated build has pip only in the Python that runs it.
      set(python ${Python_EXECUTABLE})
    endif()
    execute_process(
      COMMAND ${python} -m pip download --quiet --no-deps --only-binary=:all: --implementation cp --python-version 3.11
              --platform ${platform} --dest ${scratch} ${package}==${version}
      RESULT_VARIABLE status ERROR_VARIABLE complaint)
    file(GLOB wheel ${scratch}/*.whl)
    if(NOT status EQUAL 0 OR NOT wheel)
      message(FATAL_ERROR "Could not fetch ${package}==${version} with `python3 -m pip` (${status}).\n"
                          "${complaint}\nInstall python3-pip and check the network. Without one, copy that version's "
                          "${platform} wheel into ${deps} and configure again.")
    endif()
  endif()

  # The libraries find each other by the wheel's layout. The folder appears in one rename, so an interrupted run
  # leaves nothing that looks complete.
  list(GET wheel 0 wheel)
  file(ARCHIVE_EXTRACT INPUT ${wheel} DESTINATION ${scratch}/files PATTERNS ${wheel_FILES})
  file(RENAME ${scratch}/files ${deps}/${folder})
  file(REMOVE_RECURSE ${scratch})
endfunction()
