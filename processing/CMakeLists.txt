find_package(fmt REQUIRED)

# An object library, because nothing refers to a tool's file: a linker would drop it from an archive.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(overlace_processing_objects OBJECT ${sources})
target_include_directories(overlace_processing_objects PUBLIC src)
target_link_libraries(overlace_processing_objects PUBLIC overlace_engine fmt::fmt)
set_source_files_properties(src/request/version.cpp PROPERTIES COMPILE_DEFINITIONS OVERLACE_VERSION="${PROJECT_VERSION}")

# CMake hands an object library's files only to those that link it directly. This hands them on.
add_library(overlace_processing INTERFACE)
target_link_libraries(overlace_processing INTERFACE overlace_processing_objects $<TARGET_OBJECTS:overlace_processing_objects>)
