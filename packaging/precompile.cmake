# Included into a library's own project. Most of the time for its many small files goes to these headers.
set(precompiled algorithm array cmath functional map memory mutex set sstream string unordered_map vector)
list(TRANSFORM precompiled REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
cmake_language(DEFER CALL target_precompile_headers ${PRECOMPILED_TARGET} PRIVATE ${precompiled})
