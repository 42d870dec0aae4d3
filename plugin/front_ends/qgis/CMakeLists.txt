# SPDX-License-Identifier: MIT
# The plugin is Python that runs nlpum_grid, so making its zip needs nothing of QGIS.
set(files __init__.py algorithm.py command.py delivery.py lines.py provider.py)
set(copies ${CMAKE_CURRENT_BINARY_DIR}/nlpum_qgis)
foreach(name IN LISTS files)
  configure_file(nlpum_qgis/${name} ${copies}/${name} COPYONLY)
endforeach()
configure_file(metadata.txt.in ${copies}/metadata.txt @ONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${copies}/LICENSE COPYONLY)
list(APPEND files metadata.txt LICENSE)
list(TRANSFORM files PREPEND ${copies}/)

set(zip ${PROJECT_BINARY_DIR}/nlpum_qgis.zip)
add_custom_command(OUTPUT ${zip}
  COMMAND ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip ${files}
  DEPENDS ${files} VERBATIM)
add_custom_target(nlpum_qgis ALL DEPENDS ${zip})
install(FILES ${zip} DESTINATION ${CMAKE_INSTALL_DATADIR}/nlpum)
