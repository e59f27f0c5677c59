add_library(public_header INTERFACE)
target_include_directories(public_header INTERFACE include)

file(GLOB sources CONFIGURE_DEPENDS agent/*.c process/*.c engine/*.c engine/api/*.c)
add_library(runtime STATIC ${sources})
target_include_directories(runtime PUBLIC .)
target_link_libraries(runtime PUBLIC public_header proto)
# Fibers do not switch shadow stacks. An executable claims to support those only if all its objects
# do, so this object must not, and must not be merged with the others by link-time optimisation.
include(CheckCCompilerFlag)
check_c_compiler_flag(-fcf-protection=none HAS_CF_PROTECTION)
set_source_files_properties(engine/fiber.c PROPERTIES COMPILE_OPTIONS
                            "-fno-lto;$<$<BOOL:${HAS_CF_PROTECTION}>:-fcf-protection=none>")
# Symbols are bound once, before the fork, so that vertex processes share those pages.
target_link_options(runtime INTERFACE LINKER:-z,now)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS algorithms/*.c)
add_library(algorithms STATIC ${sources} built_in.c)
set_source_files_properties(built_in.c PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/proto)
target_include_directories(algorithms PUBLIC algorithms)
target_link_libraries(algorithms PUBLIC public_header m)

add_library(cleave_library INTERFACE)
target_link_libraries(cleave_library INTERFACE algorithms runtime)

add_executable(cleave-node main.c exec/compact.c exec/exec.c exec/peer.c)
target_link_libraries(cleave-node PRIVATE cleave_library PkgConfig::JANSSON)

# The library for users is one object in which only the cleave_ names are global, so that no other name
# can clash with theirs. The compiler joins the objects, so that -flto leaves machine code in it.
separate_arguments(flags UNIX_COMMAND "${CMAKE_C_FLAGS}")
list(FILTER flags INCLUDE REGEX "^-(flto|fuse-ld|m)")
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  list(APPEND flags -flinker-output=nolto-rel)
endif()
add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/libcleave.a
  COMMAND ${CMAKE_C_COMPILER} ${flags} -r -nostdlib
          -fPIC -Wl,--build-id=none,--whole-archive $<TARGET_FILE:algorithms> $<TARGET_FILE:runtime>
          $<TARGET_FILE:proto> -o cleave.o
  COMMAND ${CMAKE_OBJCOPY} --strip-debug --wildcard --keep-global-symbol=cleave_* cleave.o
  COMMAND ${CMAKE_AR} rcs libcleave.a cleave.o
  DEPENDS algorithms runtime proto VERBATIM COMMAND_EXPAND_LISTS)
add_custom_target(user_library ALL DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/libcleave.a)

add_subdirectory(python)
