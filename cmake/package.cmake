# `cpack` in the build folder makes a Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Overlace contributors" CACHE STRING "Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "Union, intersection and other overlays of vector maps, always valid.
It comes as a program, C and C++ libraries, a GDAL driver, a Python package
and a QGIS plugin.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3 (>= 3.9)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "gdal-bin, libboost-dev, libgdal-dev, libtbb-dev, python3-distributed, python3-geopandas, qgis")

set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake)
set(CPACK_OVERLACE_LIBDIR ${CMAKE_INSTALL_LIBDIR})
set(CPACK_OVERLACE_ARCHITECTURE ${CMAKE_LIBRARY_ARCHITECTURE})
include(CPack)
