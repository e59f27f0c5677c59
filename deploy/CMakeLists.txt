# What `cmake --install` installs, and the .deb that `cpack` makes of it.
# A wheel has only the commands and the Python package.
if(SKBUILD)
  install(TARGETS cleave cleave-node DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

include(GNUInstallDirs)
install(TARGETS cleave cleave-node)

foreach(program cleave cleave-node)
  add_custom_command(OUTPUT ${program}.1
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/make-man $<TARGET_FILE:${program}> ${program}.1
    DEPENDS ${program} packaging/make-man)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${program}.1 TYPE MAN RENAME man1/${program}.1)
  install(FILES packaging/completion.bash TYPE DATA RENAME bash-completion/completions/${program})
endforeach()
add_custom_target(manuals ALL DEPENDS cleave.1 cleave-node.1)
install(FILES ../README.md sample-graph.txt small-graph.txt timetable.csv TYPE DOC)
install(DIRECTORY ../docs TYPE DOC)
install(DIRECTORY ../node/examples TYPE DOC PATTERN __pycache__ EXCLUDE)

include(CMakePackageConfigHelpers)
file(RELATIVE_PATH LIBDIR_TO_PREFIX /prefix/${CMAKE_INSTALL_LIBDIR} /prefix)
configure_file(packaging/cleave.pc.in cleave.pc @ONLY)
write_basic_package_version_file(cleave-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ../node/include/ TYPE INCLUDE)
install(FILES ${CMAKE_BINARY_DIR}/node/libcleave.a TYPE LIB)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cleave.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES packaging/cleave-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/cleave-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cleave)

set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "pkgconf | pkg-config, libuv1-dev, libsodium-dev, libmsgpack-c-dev | libmsgpack-dev, python3, python3-cloudpickle")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cleave project")
set(CPACK_PACKAGE_DESCRIPTION "Every vertex is a process and every edge an encrypted TCP connection.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
