# The Python package. It calls the runtime through ctypes, so building it needs no Python.
set(package_path lib/python3/dist-packages/cleave)
set(package ${CMAKE_BINARY_DIR}/${package_path})

set_target_properties(proto runtime PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(proto PRIVATE -fno-semantic-interposition)
target_compile_options(runtime PRIVATE -fno-semantic-interposition)

add_library(cleave-python MODULE bridge.c)
target_link_libraries(cleave-python PRIVATE -Wl,--whole-archive runtime -Wl,--no-whole-archive)
target_link_options(cleave-python PRIVATE
  LINKER:-Bsymbolic LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(cleave-python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

# A wheel gets its Python files and its cleave-python command from pyproject.toml.
if(SKBUILD)
  install(TARGETS cleave-python DESTINATION cleave)
  return()
endif()

# The build directory has the layout of an installed copy.
file(GLOB files CONFIGURE_DEPENDS cleave/*.py cleave/py.typed)
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${package}/${name} COPYONLY)
endforeach()
if(CLEAVE_SANITIZE)
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE SANITIZER_LIBRARY OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
configure_file(cleave-python.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cleave-python @ONLY)

install(TARGETS cleave-python DESTINATION ${package_path})
install(FILES ${files} DESTINATION ${package_path})
install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cleave-python DESTINATION bin)
