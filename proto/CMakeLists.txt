file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(proto STATIC ${sources})
target_include_directories(proto PUBLIC .)
target_link_libraries(proto PUBLIC PkgConfig::UV PkgConfig::SODIUM PkgConfig::MSGPACK m)
