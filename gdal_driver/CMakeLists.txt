find_package(GDAL 3.6 REQUIRED)
find_package(fmt REQUIRED)
find_package(SQLite3 3.26 REQUIRED)
# GDAL is built on these two, but not every package of them has files for CMake.
find_path(GEOS_INCLUDE_DIRECTORY geos_c.h REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)
find_path(PROJ_INCLUDE_DIRECTORY geodesic.h REQUIRED)
find_library(PROJ_LIBRARY proj REQUIRED)

# An object library, because nothing refers to a tool's file: a linker would drop it from an archive.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(REMOVE_ITEM sources ${program_sources})
add_library(overlace_driver OBJECT ${sources})
target_include_directories(overlace_driver PUBLIC src)
target_include_directories(overlace_driver SYSTEM PRIVATE ${GEOS_INCLUDE_DIRECTORY} ${PROJ_INCLUDE_DIRECTORY})
target_link_libraries(overlace_driver PUBLIC overlace_engine_internals GDAL::GDAL fmt::fmt SQLite::SQLite3
                      ${GEOS_C_LIBRARY} ${PROJ_LIBRARY})
set_source_files_properties(src/run/usage.cpp PROPERTIES COMPILE_DEFINITIONS OVERLACE_VERSION="${PROJECT_VERSION}")

add_executable(overlace ${program_sources})
target_link_libraries(overlace PRIVATE overlace_driver)
