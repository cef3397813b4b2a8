# Included into the projects of GEOS and GDAL, to build them in a fraction of the time.

# GEOS has 500 small files that read the same headers. Those of a folder compile as one, unless their names clash.
function(join_geos_files)
  set_target_properties(geos PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources geos SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "/src/(geom|geom/prep|io|operation/overlayng|operation/union|operation/valid|precision)/[^/]*$")
  foreach(source IN LISTS sources)
    string(REGEX REPLACE ".*/src/(.*)/[^/]*" "\\1" folder ${source})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# These parts of GDAL cannot be left out, though they are for rasters and for its own programs.
function(leave_raster_code_unoptimised)
  foreach(target alg appslib gcore)
    target_compile_options(${target} PRIVATE -O0)
  endforeach()
  if(WIN32)
    target_compile_options(appslib PRIVATE -Wa,-mbig-obj)
  endif()
endfunction()

if(PROJECT_NAME STREQUAL "GEOS")
  cmake_language(DEFER CALL join_geos_files)
else()
  cmake_language(DEFER CALL leave_raster_code_unoptimised)
endif()
