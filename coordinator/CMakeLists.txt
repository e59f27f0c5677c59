file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c)
add_library(coordinator STATIC ${sources})
target_include_directories(coordinator PUBLIC .)
target_link_libraries(coordinator PUBLIC proto PkgConfig::JANSSON PkgConfig::ZLIB PkgConfig::EXPAT m)

add_executable(cleave main.c)
target_link_libraries(cleave PRIVATE coordinator)
