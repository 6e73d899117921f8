# Names every missing package at once, before anything is fetched or compiled. scripts/packages.sh installs the same.

# The libraries, each as its Debian package and one of its headers.
set(BATCHWRIGHT_LIBRARY_PACKAGES
    libcli11-dev:CLI/App.hpp
    libcpp-httplib-dev:httplib.h
    libexpat1-dev:expat.h
    libfmt-dev:fmt/core.h
    libhwy-dev:hwy/highway.h
    libprotozero-dev:protozero/pbf_writer.hpp
    libuchardet-dev:uchardet/uchardet.h
    libxlsxwriter-dev:xlsxwriter.h
    libyaml-dev:yaml.h
    libzip-dev:zip.h
    nlohmann-json3-dev:nlohmann/json.hpp)

# Adds PACKAGE to `missing` unless `find_KIND` finds one of the names.
function(look_for package kind)
  cmake_language(CALL find_${kind} found NAMES ${ARGN} NO_CACHE)
  if(NOT found)
    set(missing ${missing} ${package} PARENT_SCOPE)
  endif()
endfunction()

block()
  set(missing "")
  if(NOT CMAKE_CXX_COMPILER)
    separate_arguments(chosen NATIVE_COMMAND "$ENV{CXX}")
    look_for(g++ program ${chosen} c++ g++ clang++)
  endif()
  foreach(entry ${BATCHWRIGHT_LIBRARY_PACKAGES})
    string(REPLACE ":" ";" entry ${entry})
    list(POP_FRONT entry package)
    look_for(${package} path ${entry})
  endforeach()
  look_for(pkgconf program pkg-config pkgconf)
  look_for(nodejs program node)
  look_for(npm program npm)
  # Only installing needs it, and to build a wheel is to install.
  if(SKBUILD)
    look_for(patchelf program patchelf)
  endif()
  if(BATCHWRIGHT_TESTS)
    look_for(libgtest-dev path gtest/gtest.h)
    look_for(libgmock-dev path gmock/gmock.h)
  endif()
  if(BATCHWRIGHT_PYTHON AND Python_EXECUTABLE)
    execute_process(COMMAND ${Python_EXECUTABLE} -c "import sysconfig; print(sysconfig.get_path('include'), end='')"
                    OUTPUT_VARIABLE headers)
    if(NOT EXISTS ${headers}/Python.h)
      list(APPEND missing python3-dev)
    endif()
  endif()

  if(missing)
    list(JOIN missing " " missing)
    message(FATAL_ERROR "Batchwright cannot be built without some packages. On Debian or Ubuntu, run:\n"
                        "  sudo apt-get install ${missing}\n"
                        "Elsewhere, install their equivalents.")
  endif()
endblock()
