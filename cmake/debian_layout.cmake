# Run by CPack on the files about to be packed, to put them as Debian expects.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(prefix ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})

# Debian's GDAL loads plugins from this folder alone.
set(native lib/${CPACK_OVERLACE_ARCHITECTURE})
file(MAKE_DIRECTORY ${prefix}/${native})
file(RENAME ${prefix}/${CPACK_OVERLACE_LIBDIR}/gdalplugins ${prefix}/${native}/gdalplugins)

execute_process(COMMAND gzip -9nr ${prefix}/share/man COMMAND_ERROR_IS_FATAL ANY)
