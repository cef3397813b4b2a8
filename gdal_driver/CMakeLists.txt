find_package(GDAL 3.6 REQUIRED)
find_package(fmt REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(overlace_driver OBJECT ${sources})
target_include_directories(overlace_driver PUBLIC src)
target_link_libraries(overlace_driver PUBLIC overlace_engine_internals GDAL::GDAL fmt::fmt)
