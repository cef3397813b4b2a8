# The plugin's folder is not called overlace, because QGIS imports it beside the Python package.
set(plugin overlace_qgis)

# The QGIS plugin repository demands these four. Whoever publishes there sets them.
set(git_author "The Overlace contributors;maintainers@example.org")
find_package(Git QUIET)
if(GIT_FOUND AND EXISTS ${PROJECT_SOURCE_DIR}/.git)
  execute_process(COMMAND ${GIT_EXECUTABLE} log -1 "--format=%an;%ae" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  OUTPUT_VARIABLE last_author OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(last_author)
    set(git_author "${last_author}")
  endif()
endif()
list(GET git_author 0 name)
list(GET git_author -1 email)
set(OVERLACE_QGIS_AUTHOR "${name}" CACHE STRING "Author in the QGIS plugin's metadata")
set(OVERLACE_QGIS_EMAIL "${email}" CACHE STRING "E-mail address in the QGIS plugin's metadata")
set(OVERLACE_QGIS_REPOSITORY "https://example.org/overlace" CACHE STRING "Source code and home page of the QGIS plugin")
set(OVERLACE_QGIS_TRACKER "https://example.org/overlace/issues" CACHE STRING "Bug tracker of the QGIS plugin")
configure_file(metadata.txt.in metadata.txt @ONLY)

file(GLOB files CONFIGURE_DEPENDS ${plugin}/*.py ${plugin}/*.svg)
list(APPEND files ${CMAKE_CURRENT_BINARY_DIR}/metadata.txt ${PROJECT_SOURCE_DIR}/LICENSE)
# The help panels show the manual's small pictures, which algorithm.py finds by the tools' names.
file(GLOB images CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/images/*.png)
foreach(image ${images})
  file(SIZE ${image} bytes)
  if(bytes LESS 100000)
    list(APPEND files ${image})
  endif()
endforeach()

set(zip ${PROJECT_BINARY_DIR}/${plugin}.zip)
add_custom_command(
  OUTPUT ${zip}
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${plugin}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${plugin}
  COMMAND ${CMAKE_COMMAND} -E copy ${files} ${plugin}
  COMMAND ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip ${plugin}
  DEPENDS ${files}
  COMMENT "Packing the QGIS plugin"
  VERBATIM)
add_custom_target(qgis_zip ALL DEPENDS ${zip})

# QGIS looks here under its own prefix, and program.py finds bin/overlace from here.
if(OVERLACE_INSTALL)
  install(FILES ${files} DESTINATION share/qgis/python/plugins/${plugin})
endif()
