set(package ${OVERLACE_INSTALL_PYTHONDIR}/overlace)
install(DIRECTORY overlace/ DESTINATION ${package} COMPONENT runtime FILES_MATCHING PATTERN *.py PATTERN *.pyi PATTERN py.typed
        PATTERN __pycache__ EXCLUDE)

# Tells the package where the library is.
if(WIN32)
  overlace_path_between(library_folder ${package} ${CMAKE_INSTALL_BINDIR})
else()
  overlace_path_between(library_folder ${package} ${CMAKE_INSTALL_LIBDIR})
endif()
file(GENERATE OUTPUT library.txt CONTENT "${library_folder}/$<TARGET_FILE_NAME:overlace_c>\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/library.txt DESTINATION ${package} COMPONENT runtime)

# The Dask runner, and where it finds the package and the program. Debian's Dask is for the system's Python.
find_program(OVERLACE_PYTHON python3 HINTS /usr/bin DOC "The Python that runs overlace-dask")
if(NOT OVERLACE_PYTHON)
  set(OVERLACE_PYTHON "/usr/bin/env python3")
endif()
overlace_path_between(python_folder ${CMAKE_INSTALL_BINDIR} ${OVERLACE_INSTALL_PYTHONDIR})
configure_file(overlace-dask.in overlace-dask @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/overlace-dask TYPE BIN COMPONENT runtime)
overlace_path_between(program_folder ${package} ${CMAKE_INSTALL_BINDIR})
file(GENERATE OUTPUT program.txt CONTENT "${program_folder}/$<TARGET_FILE_NAME:overlace>\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/program.txt DESTINATION ${package} COMPONENT runtime)
