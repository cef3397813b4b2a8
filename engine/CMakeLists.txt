find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(overlace_engine STATIC ${sources})
add_library(overlace::engine ALIAS overlace_engine)
set_target_properties(overlace_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(overlace_engine PUBLIC cxx_std_20)
target_include_directories(overlace_engine PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(overlace_engine PRIVATE $<BUILD_INTERFACE:Boost::headers> TBB::tbb)

# For the engine's own tests and benchmarks, which may include the headers under src/.
add_library(overlace_engine_internals INTERFACE)
target_include_directories(overlace_engine_internals INTERFACE src)
target_link_libraries(overlace_engine_internals INTERFACE overlace_engine Boost::headers TBB::tbb)

if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize=thread")
  set_source_files_properties(src/kernel/parallel.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread
                              COMPILE_DEFINITIONS OVERLACE_THREAD_SANITIZER)
endif()
