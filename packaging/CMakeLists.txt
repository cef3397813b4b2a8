# A bundle: the program and the C library with GDAL and PROJ linked in, and all that they need beside them.
set(prefix ${CMAKE_PREFIX_PATH})

target_compile_definitions(overlace_driver PRIVATE OVERLACE_BUNDLE PROJ_DLL=)
# What the static libraries need in turn.
foreach(name proj sqlite3 tiff kmlbase uriparser expat z)
  target_link_libraries(overlace_driver PUBLIC ${prefix}/lib/lib${name}.a)
endforeach()
if(WIN32)
  target_link_libraries(overlace_driver PUBLIC ws2_32 psapi wbemuuid)
  set_target_properties(overlace_c PROPERTIES PREFIX "")
  # Wine maps only sections that start at a page of the file, and would otherwise read the whole program first.
  target_link_options(overlace_driver PUBLIC LINKER:--file-alignment,4096)
  install(FILES ${prefix}/bin/overlace_geos.dll TYPE BIN)
else()
  target_link_libraries(overlace_driver PUBLIC ${CMAKE_DL_LIBS})
  set_target_properties(overlace overlace_c PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  # One file under the name that programs ask for, since a ZIP holds no links.
  set_target_properties(overlace_c PROPERTIES VERSION ${PROJECT_VERSION_MAJOR})
  # The older kind of run path goes before LD_LIBRARY_PATH, which other software sets.
  target_link_options(overlace_driver PUBLIC LINKER:--disable-new-dtags,--no-undefined)
  install(FILES ${prefix}/lib/liboverlace_geos.so DESTINATION lib)
endif()
target_link_options(overlace_driver PUBLIC LINKER:--gc-sections)

install(TARGETS overlace overlace_c RUNTIME DESTINATION bin LIBRARY DESTINATION lib ARCHIVE DESTINATION lib)
install(FILES ${PROJECT_SOURCE_DIR}/gdal_driver/include/overlace/overlace.h DESTINATION include/overlace)
install(FILES ${prefix}/share/proj/proj.db ${prefix}/share/proj/proj.ini DESTINATION share/overlace/proj)
install(DIRECTORY ${prefix}/share/gdal DESTINATION share/overlace REGEX "\\.(svg|png)$" EXCLUDE)
