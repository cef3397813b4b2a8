# The overlay's stages once more, compiled so that each basic block calls a counter. The product's own code
# needs no counters that way, and no loop can be left out by mistake. Other stages come from the library.
set(counted)
foreach(stage kernel noding dcel labelling selection tracing snapping overlay sheets)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/engine/src/${stage}/*.cpp)
  list(APPEND counted ${sources})
endforeach()
add_library(counted_engine OBJECT ${counted})
target_link_libraries(counted_engine PRIVATE overlace_engine_internals)
target_compile_options(counted_engine PRIVATE -O0 -fsanitize-coverage=trace-pc)
set_target_properties(counted_engine PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(test_growth growth_test.cpp)
target_link_libraries(test_growth PRIVATE counted_engine test_support)
add_test(NAME growth COMMAND test_growth)
