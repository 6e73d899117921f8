# cmake [-DSCOPE=all] -P web/install.cmake
#
# Brings web/node_modules in line with the lock file: what the bundle needs, or with SCOPE=all the tools for testing and
# linting too. All build folders of a checkout share the one install.
cmake_minimum_required(VERSION 3.25)

set(web ${CMAKE_CURRENT_LIST_DIR})
set(receipt ${web}/node_modules/.receipt)
find_program(node node)
find_program(npm npm)
if(NOT node OR NOT npm)
  message(FATAL_ERROR "The planning board's page is built with Node.js 18 or later and npm, and they are not both on "
                      "PATH. On Debian: apt-get install nodejs npm")
endif()
if(NOT SCOPE STREQUAL "all")
  set(SCOPE bundle)
endif()

file(LOCK ${web}/.install.lock)
file(SHA256 ${web}/package-lock.json locked)
set(installed "")
if(EXISTS ${receipt})
  file(READ ${receipt} installed)
endif()
if(installed STREQUAL "${locked} all" OR installed STREQUAL "${locked} ${SCOPE}")
  return()
endif()

# A changed lock file does not take the tools away from a checkout that had them.
if(SCOPE STREQUAL "all" OR installed MATCHES " all$")
  set(SCOPE all)
  set(selection --include=dev)
else()
  set(selection --omit=dev)
endif()
message(STATUS "Installing web/package-lock.json into web/node_modules")
execute_process(COMMAND ${npm} ci ${selection} --prefer-offline --loglevel=error
                WORKING_DIRECTORY ${web} RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "`npm ci` failed in ${web} (${status}). It needs the network the first time.")
endif()
file(WRITE ${receipt} "${locked} ${SCOPE}")
