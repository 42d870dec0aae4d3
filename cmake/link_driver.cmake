# SPDX-License-Identifier: MIT
# Run by CPack on the staged files: links the driver into the folder that GDAL searches unasked.
if(CPACK_GENERATOR STREQUAL "DEB" AND
   NOT CPACK_NLPUM_DRIVER STREQUAL "${CPACK_NLPUM_GDAL_PLUGIN_DIR}/gdal_NLPUM.so")
  set(folder "${CPACK_TEMPORARY_DIRECTORY}${CPACK_NLPUM_GDAL_PLUGIN_DIR}")
  file(RELATIVE_PATH driver "${CPACK_NLPUM_GDAL_PLUGIN_DIR}" "${CPACK_NLPUM_DRIVER}")
  file(MAKE_DIRECTORY "${folder}")
  file(CREATE_LINK "${driver}" "${folder}/gdal_NLPUM.so" SYMBOLIC)
endif()
