find_package(Catch2 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC overlace_engine_internals Catch2::Catch2 Boost::headers ${GEOS_C_LIBRARY})

set(OVERLACE_TEST_FLAGS "" CACHE STRING "Compiler flags for the tests' own code, such as -O0")
target_compile_options(test_support PUBLIC ${OVERLACE_TEST_FLAGS})

add_custom_target(engine_tests)
# One program per folder, so that working on one stage rebuilds little.
file(GLOB stages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/engine engine/*)
foreach(stage IN LISTS stages)
  file(GLOB sources CONFIGURE_DEPENDS engine/${stage}/*.cpp)
  add_executable(test_${stage} ${sources})
  target_link_libraries(test_${stage} PRIVATE test_support)
  add_test(NAME ${stage} COMMAND test_${stage})
  set_tests_properties(${stage} PROPERTIES LABELS engine)
  add_dependencies(engine_tests test_${stage})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS processing/*.cpp)
add_executable(test_processing ${sources})
target_link_libraries(test_processing PRIVATE test_support overlace_processing)
add_test(NAME processing COMMAND test_processing)

if(OVERLACE_GDAL)
  add_executable(test_linking linking/api_test.cpp)
  target_link_libraries(test_linking PRIVATE test_support overlace::gdal)
  add_test(NAME linking COMMAND test_linking)

  # Streams pass memory to and fro, so their code is compiled again, under the sanitizers.
  set(driver ${PROJECT_SOURCE_DIR}/gdal_driver)
  file(GLOB sources CONFIGURE_DEPENDS ${driver}/src/arrow/*.cpp ${driver}/src/c_api/*.cpp)
  add_executable(test_arrow linking/arrow_test.cpp ${sources})
  target_include_directories(test_arrow PRIVATE ${driver}/include)
  target_link_libraries(test_arrow PRIVATE test_support overlace_driver)
  if(NOT WIN32)
    target_compile_options(test_arrow PRIVATE -O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(test_arrow PRIVATE -fsanitize=address,undefined)
  endif()
  add_test(NAME arrow COMMAND test_arrow)

  file(GLOB sources CONFIGURE_DEPENDS driver/*.cpp)
  add_executable(test_driver ${sources})
  target_link_libraries(test_driver PRIVATE test_support overlace_driver)
  add_test(NAME driver COMMAND test_driver)
endif()
# Catch2's own code is large, and not under test.
if(NOT MSVC)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS "-O0;-g0;-fno-sanitize=all")
endif()

add_subdirectory(fuzz)
# MSVC cannot count basic blocks this way, and sanitizers would add their own.
if(NOT MSVC AND NOT CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  add_subdirectory(growth)
endif()
