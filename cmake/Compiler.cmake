set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The libraries may be linked into a shared one.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_SANITIZE "-O0 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS")
# The sanitizer presets compile this many files of a target as one, since most of their time goes on shared headers.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

# No fused multiply-add: a seed must give the same schedule on every processor.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # g++ 12 raises these falsely inside std::string and std::optional (GCC bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(BATCHWRIGHT_WERROR)
  add_compile_options(-Werror)
endif()
if(BATCHWRIGHT_SANITIZE)
  add_compile_options(-fsanitize=${BATCHWRIGHT_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${BATCHWRIGHT_SANITIZE})
endif()
if(BATCHWRIGHT_SANITIZE MATCHES fuzzer)
  add_compile_options(-O1)
endif()

find_program(BATCHWRIGHT_CCACHE ccache)
if(BATCHWRIGHT_CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
                                  ${BATCHWRIGHT_CCACHE})
endif()
