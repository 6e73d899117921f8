# Fetches the OR-Tools wheel, which holds CP-SAT and HiGHS as shared libraries, and sets BATCHWRIGHT_SOLVER_FOLDER to
# where they are. Nothing of Python's is used at run time, so any Python with pip can fetch the one pinned wheel.

set(ortools_version 9.15.6755)
if(DEFINED ENV{BATCHWRIGHT_DEPS})
  get_filename_component(deps "$ENV{BATCHWRIGHT_DEPS}" ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
else()
  set(deps ${PROJECT_SOURCE_DIR}/.deps)
endif()
file(MAKE_DIRECTORY ${deps})
file(REAL_PATH ${deps} deps)
set(BATCHWRIGHT_SOLVER_FOLDER ${deps}/or-tools-${ortools_version})

function(fetch_ortools)
  # Several build folders may share one download.
  file(LOCK ${deps}/fetch.lock GUARD FUNCTION)
  if(EXISTS ${BATCHWRIGHT_SOLVER_FOLDER}/ortools/.libs/libortools.so.9)
    return()
  endif()

  set(scratch ${deps}/download)
  file(REMOVE_RECURSE ${scratch})
  file(GLOB wheel ${deps}/ortools-${ortools_version}-*.whl)
  if(NOT wheel)
    message(STATUS "Fetching OR-Tools ${ortools_version} (30 MB) into ${deps}")
    set(platform manylinux_2_28_${CMAKE_SYSTEM_PROCESSOR})
    execute_process(
      COMMAND python3 -m pip download --quiet --no-deps --only-binary=:all: --implementation cp --python-version 3.11
              --platform ${platform} --dest ${scratch} ortools==${ortools_version}
      RESULT_VARIABLE status ERROR_VARIABLE complaint)
    file(GLOB wheel ${scratch}/*.whl)
    if(NOT status EQUAL 0 OR NOT wheel)
      message(FATAL_ERROR "Could not fetch ortools==${ortools_version} with `python3 -m pip` (${status}).\n"
                          "${complaint}\nInstall python3-pip and check the network. Without one, copy that version's "
                          "${platform} wheel into ${deps} and configure again.")
    endif()
  endif()

  # The libraries find each other by the wheel's layout. The folder appears in one rename, so an interrupted run
  # leaves nothing that looks complete.
  list(GET wheel 0 wheel)
  file(ARCHIVE_EXTRACT INPUT ${wheel} DESTINATION ${scratch}/libraries PATTERNS "ortools/.libs/*" "ortools.libs/*")
  file(REMOVE_RECURSE ${BATCHWRIGHT_SOLVER_FOLDER})
  file(RENAME ${scratch}/libraries ${BATCHWRIGHT_SOLVER_FOLDER})
  file(REMOVE_RECURSE ${scratch})
endfunction()

fetch_ortools()
