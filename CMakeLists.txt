cmake_minimum_required(VERSION 3.18)
project(cleave VERSION 0.3.0 LANGUAGES C
        DESCRIPTION "A distributed runtime for LOCAL-model graph algorithms")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()
option(CLEAVE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CLEAVE_TESTS "Build the unit tests and the test programs" OFF)
option(CLEAVE_FUZZ "Build the libFuzzer targets, with clang" OFF)
option(CLEAVE_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)
add_compile_definitions(_GNU_SOURCE CLEAVE_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers $<$<BOOL:${CLEAVE_WERROR}>:-Werror>)
add_compile_options(-UNDEBUG) # An abort is better than a wrong result, so every build checks its asserts.
if(CLEAVE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()
if(CLEAVE_SANITIZE OR CLEAVE_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(UV REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_search_module(MSGPACK REQUIRED IMPORTED_TARGET msgpack-c msgpack)

# Each target sees its own folder and those of the targets that it links, so node and coordinator
# cannot include each other, and an algorithm can include nothing but the public header.
add_subdirectory(proto)
add_subdirectory(node)
add_subdirectory(coordinator)
add_subdirectory(deploy)
if(CLEAVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
