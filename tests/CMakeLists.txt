pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
add_compile_options(-Wno-conversion)

file(GLOB sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE coordinator PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
foreach(name test_alarms test_engine test_fiber test_post)
  target_link_libraries(${name} PRIVATE runtime)
endforeach()
target_link_libraries(test_schedules PRIVATE cleave_library)

# Vertex programs that the system tests run.
file(GLOB sources CONFIGURE_DEPENDS programs/*.c ../node/examples/*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE cleave_library)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin/programs)
endforeach()

# Without libFuzzer these are only compiled, so that they keep up with the code.
file(GLOB sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  if(CLEAVE_FUZZ)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE coordinator)
endforeach()

# The benchmarks build their baselines themselves. This keeps them compiling.
add_library(baselines OBJECT bench/bare_rounds.c bench/flat_rounds.c bench/mpi_flood.c)
