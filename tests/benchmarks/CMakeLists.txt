find_package(Boost 1.74 REQUIRED)
find_package(GDAL 3.6 REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)
find_library(CLIPPER_LIBRARY polyclipping REQUIRED)
find_library(QHULL_LIBRARY qhull_r REQUIRED)
# CGAL is all headers, over these two. Its own CMake package would change the compiler's flags.
find_path(CGAL_INCLUDE_DIRECTORY CGAL/version.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(benchmark_support STATIC ${support})
target_include_directories(benchmark_support PUBLIC ..)
target_include_directories(benchmark_support SYSTEM PUBLIC ${CGAL_INCLUDE_DIRECTORY})
target_link_libraries(benchmark_support PUBLIC overlace_engine_internals GDAL::GDAL ${GEOS_C_LIBRARY}
                      ${CLIPPER_LIBRARY} ${QHULL_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})

# NAME_benchmark.cpp is a program. Peers that are slow to compile go beside it, in NAME_peer*.cpp.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_benchmark.cpp)
add_custom_target(benchmarks)
foreach(program IN LISTS programs)
  string(REPLACE _benchmark.cpp "" name ${program})
  file(GLOB peers CONFIGURE_DEPENDS ${name}_peer*.cpp)
  add_executable(${name}_benchmark ${program} ${peers})
  target_link_libraries(${name}_benchmark PRIVATE benchmark_support)
  set_target_properties(${name}_benchmark PROPERTIES UNITY_BUILD OFF)
  add_dependencies(benchmarks ${name}_benchmark)
endforeach()
target_compile_definitions(mesh_benchmark PRIVATE OVERLACE_BENCHMARK_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

add_executable(baselines baselines.cpp)
target_link_libraries(baselines PRIVATE GDAL::GDAL ${GEOS_C_LIBRARY})
add_dependencies(benchmarks baselines)
