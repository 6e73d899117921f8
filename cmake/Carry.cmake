# Runs at install time. It copies in the shared libraries that the installed files link, so that these run where the
# Debian packages are absent.
cmake_policy(VERSION 3.25)

# Every Linux has these. Where a process has two copies of one, the copies do not work together.
set(system_libraries "^(ld-linux.*|libc|libm|libdl|librt|libpthread|libstdc\\+\\+|libgcc_s|libz)\\.so")

function(patch_elf)
  find_program(patchelf patchelf NO_CACHE)
  if(NOT patchelf)
    message(FATAL_ERROR "Installing needs patchelf. On Debian or Ubuntu, run:\n  sudo apt-get install patchelf")
  endif()
  execute_process(COMMAND ${patchelf} ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Debian's notice for each package, and for the one that owns each library, with the full texts that they refer to.
function(carry_licences folder packages libraries)
  foreach(library ${libraries})
    file(REAL_PATH ${library} library)
    cmake_path(GET library FILENAME name)
    execute_process(COMMAND dpkg-query --search */${name} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    list(APPEND packages ${owner})
  endforeach()
  foreach(package ${packages})
    if(EXISTS /usr/share/doc/${package}/copyright)
      file(INSTALL /usr/share/doc/${package}/copyright DESTINATION ${folder}/${package} MESSAGE_NEVER)
    endif()
  endforeach()
  file(GLOB texts /usr/share/common-licenses/*)
  file(INSTALL ${texts} DESTINATION ${folder}/common-licenses MESSAGE_NEVER)
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()

# carry_libraries(FOLDER LICENCE_FOLDER BINARIES files... PACKAGES names...), with paths from the prefix.
#
# Each copy gets a name of its own. The loader takes the first library of a name for the whole process, so our libcrypto
# would otherwise stand in for the newer one that some other Python package needs.
function(carry_libraries folder licence_folder)
  cmake_parse_arguments(PARSE_ARGV 2 carry "" "" "BINARIES;PACKAGES")
  get_filename_component(prefix "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  list(TRANSFORM carry_BINARIES PREPEND ${prefix}/)
  file(GET_RUNTIME_DEPENDENCIES MODULES ${carry_BINARIES} RESOLVED_DEPENDENCIES_VAR libraries
       PRE_EXCLUDE_REGEXES ${system_libraries} "^libbatchwright-")

  set(copies "")
  set(renamings "")
  foreach(library ${libraries})
    cmake_path(GET library FILENAME name)
    string(REGEX REPLACE "^(lib)?(.+)" "libbatchwright-\\2" own_name ${name})
    file(REAL_PATH ${library} library)
    file(INSTALL ${library} DESTINATION ${CMAKE_INSTALL_PREFIX}/${folder} RENAME ${own_name} MESSAGE_NEVER)
    patch_elf(--set-soname ${own_name} ${prefix}/${folder}/${own_name})
    list(APPEND copies ${prefix}/${folder}/${own_name})
    list(APPEND renamings --replace-needed ${name} ${own_name})
  endforeach()

  foreach(file ${carry_BINARIES} ${copies})
    cmake_path(GET file PARENT_PATH home)
    file(RELATIVE_PATH way ${home} ${prefix}/${folder})
    if(renamings)
      patch_elf(${renamings} ${file})
    endif()
    patch_elf(--set-rpath "$ORIGIN/${way}" ${file})
  endforeach()
  carry_licences(${CMAKE_INSTALL_PREFIX}/${licence_folder} "${carry_PACKAGES}" "${libraries}")
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()
