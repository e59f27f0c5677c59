file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c */*/*/*.c)
file(GLOB page_parts page/*.html page/*.css page/*.js page/*.cmake)
add_custom_command(OUTPUT page_template.c DEPENDS ${page_parts}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=page_template.c -P ${CMAKE_CURRENT_SOURCE_DIR}/page/embed.cmake)
find_package(Threads REQUIRED)
add_library(coordinator STATIC ${sources} page_template.c)
target_include_directories(coordinator PUBLIC .)
target_link_libraries(coordinator PUBLIC proto PkgConfig::JANSSON PkgConfig::ZLIB PkgConfig::EXPAT
                      PkgConfig::ARCHIVE PkgConfig::UTF8PROC Threads::Threads m)

add_executable(cleave main.c)
target_link_libraries(cleave PRIVATE coordinator)
