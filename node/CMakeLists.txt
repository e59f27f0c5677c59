add_library(public_header INTERFACE)
target_include_directories(public_header INTERFACE include)

file(GLOB sources CONFIGURE_DEPENDS agent/*.c process/*.c vertex/*.c vertex/api/*.c)
add_library(runtime STATIC ${sources})
target_include_directories(runtime PUBLIC .)
target_link_libraries(runtime PUBLIC public_header proto)
# Symbols are bound once, before the fork, so that vertex processes share those pages.
target_link_options(runtime INTERFACE LINKER:-z,now)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS algorithms/*.c)
add_library(algorithms STATIC ${sources})
target_include_directories(algorithms PUBLIC algorithms)
target_link_libraries(algorithms PUBLIC public_header m)

add_library(cleave_library INTERFACE)
target_link_libraries(cleave_library INTERFACE algorithms runtime)

add_executable(cleave-node main.c exec/compact.c exec/exec.c exec/peer.c)
target_link_libraries(cleave-node PRIVATE cleave_library PkgConfig::JANSSON)

# The library for users is one object in which only the cleave_ names are global, so that no other name
# can clash with theirs.
add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/libcleave.a
  COMMAND ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:algorithms> $<TARGET_FILE:runtime>
          $<TARGET_FILE:proto> -o cleave.o
  COMMAND ${CMAKE_OBJCOPY} --strip-debug --wildcard --keep-global-symbol=cleave_* cleave.o
  COMMAND ${CMAKE_AR} rcs libcleave.a cleave.o
  DEPENDS algorithms runtime proto VERBATIM)
add_custom_target(user_library ALL DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/libcleave.a)

add_subdirectory(python)
