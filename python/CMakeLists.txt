set(package ${OVERLACE_INSTALL_PYTHONDIR}/overlace)
install(DIRECTORY overlace/ DESTINATION ${package} COMPONENT runtime FILES_MATCHING PATTERN *.py PATTERN py.typed
        PATTERN __pycache__ EXCLUDE)

# Tells the package where the library is.
if(WIN32)
  overlace_path_between(library_folder ${package} ${CMAKE_INSTALL_BINDIR})
else()
  overlace_path_between(library_folder ${package} ${CMAKE_INSTALL_LIBDIR})
endif()
file(GENERATE OUTPUT library.txt CONTENT "${library_folder}/$<TARGET_FILE_NAME:overlace_c>\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/library.txt DESTINATION ${package} COMPONENT runtime)
