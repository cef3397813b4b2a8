find_package(GDAL 3.6 REQUIRED)
find_package(fmt REQUIRED)
# Its package accepts only its own minor version, so none is named. Version 3 or later will do.
find_package(simdjson REQUIRED)
find_path(FLATBUFFERS_INCLUDE_DIRECTORY flatbuffers/flatbuffers.h REQUIRED)  # only its headers are used
find_package(SQLite3 3.26 REQUIRED)
# GDAL is built on these two, but not every package of them has files for CMake.
find_path(GEOS_INCLUDE_DIRECTORY geos_c.h REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)
find_path(PROJ_INCLUDE_DIRECTORY geodesic.h REQUIRED)
find_library(PROJ_LIBRARY proj REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
foreach(way_in c_api ogr)
  file(GLOB ${way_in}_sources CONFIGURE_DEPENDS src/${way_in}/*.cpp)
  list(REMOVE_ITEM sources ${${way_in}_sources})
endforeach()
add_library(overlace_driver STATIC ${sources})
target_include_directories(overlace_driver PUBLIC src)
target_include_directories(overlace_driver SYSTEM PRIVATE ${GEOS_INCLUDE_DIRECTORY} ${PROJ_INCLUDE_DIRECTORY}
                           ${FLATBUFFERS_INCLUDE_DIRECTORY})
target_link_libraries(overlace_driver PUBLIC overlace_processing GDAL::GDAL fmt::fmt SQLite::SQLite3
                      ${GEOS_C_LIBRARY} ${PROJ_LIBRARY} PRIVATE simdjson::simdjson)

# The previews' font becomes a list of numbers, so that the program needs no file beside it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS font/glyphs.bin)
file(READ font/glyphs.bin glyphs HEX)
string(REGEX REPLACE "(..)(..)" "0x\\2\\1,\n" glyphs "${glyphs}")
file(CONFIGURE OUTPUT generated/glyphs.inc CONTENT "${glyphs}")
target_include_directories(overlace_driver PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_library(overlace_c SHARED ${c_api_sources})
add_library(overlace::c ALIAS overlace_c)
target_include_directories(overlace_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(overlace_c PRIVATE overlace_driver)
set_target_properties(overlace_c PROPERTIES OUTPUT_NAME overlace EXPORT_NAME c VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})
overlace_export_only(overlace_c "overlace_*" OVERLACE_${PROJECT_VERSION_MAJOR})

add_library(overlace_gdal INTERFACE)
add_library(overlace::gdal ALIAS overlace_gdal)
target_link_libraries(overlace_gdal INTERFACE overlace_c overlace_engine GDAL::GDAL)
set_target_properties(overlace_gdal PROPERTIES EXPORT_NAME gdal)

# It needs no other file of ours, so it can be copied into any folder of GDAL plugins.
add_library(ogr_OVERLACE MODULE ${ogr_sources})
target_link_libraries(ogr_OVERLACE PRIVATE overlace_driver)
set_target_properties(ogr_OVERLACE PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gdalplugins)
overlace_export_only(ogr_OVERLACE RegisterOGROVERLACE "")
