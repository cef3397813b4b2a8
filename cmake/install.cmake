# What `cmake --install` lays down. Installed files refer to each other only by relative paths, so the
# prefix can be chosen at install time, and moved later. The component `runtime` is what a wheel holds.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(OVERLACE_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING "Folder for the Python package, within the prefix")

# The way from one install folder to another.
function(overlace_path_between result from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE)
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE)
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from} OUTPUT_VARIABLE way)
  set(${result} ${way} PARENT_SCOPE)
endfunction()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/overlace)
configure_package_config_file(cmake/overlace-config.cmake.in overlace-config.cmake INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(overlace-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/overlace-config.cmake ${PROJECT_BINARY_DIR}/overlace-config-version.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC RENAME copyright)

# A file of targets for each component, since each needs other packages.
function(overlace_install_library component)
  install(TARGETS overlace_${component} EXPORT overlace-${component} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}
          RUNTIME COMPONENT runtime LIBRARY COMPONENT runtime NAMELINK_COMPONENT Unspecified)
  install(EXPORT overlace-${component} NAMESPACE overlace:: DESTINATION ${package_folder})
endfunction()

overlace_install_library(engine)
install(DIRECTORY engine/include/overlace TYPE INCLUDE PATTERN internal EXCLUDE)
if(NOT OVERLACE_GDAL)
  return()
endif()

# For a GDAL that is not the system's.
set_target_properties(overlace overlace_c ogr_OVERLACE PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
overlace_install_library(c)
overlace_install_library(gdal)
install(DIRECTORY gdal_driver/include/overlace TYPE INCLUDE)
install(TARGETS overlace COMPONENT runtime)
install(FILES gdal_driver/font/LICENSE TYPE DOC RENAME copyright-font COMPONENT runtime)
install(TARGETS ogr_OVERLACE DESTINATION ${CMAKE_INSTALL_LIBDIR}/gdalplugins)
install(FILES ${PROJECT_BINARY_DIR}/overlace.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/overlace.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME overlace)

overlace_path_between(headers_from_pkgconfig ${CMAKE_INSTALL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_INCLUDEDIR})
if(NOT WIN32)
  set(run_path [[-Wl,-rpath,${libdir}]])
endif()
configure_file(cmake/overlace.pc.in overlace.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/overlace.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_subdirectory(python)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()
