# find_package(cleave) gives the target cleave::cleave.
include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)
if(NOT TARGET cleave::cleave)
  pkg_check_modules(cleave_pc REQUIRED IMPORTED_TARGET "${CMAKE_CURRENT_LIST_DIR}/../../pkgconfig/cleave.pc")
  add_library(cleave::cleave INTERFACE IMPORTED)
  target_link_libraries(cleave::cleave INTERFACE PkgConfig::cleave_pc)
endif()
