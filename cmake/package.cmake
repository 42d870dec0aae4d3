# SPDX-License-Identifier: MIT
# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The nlpum authors")
set(CPACK_PACKAGE_DESCRIPTION
  "nlpum_grid, nlpum_dask, a GDAL raster driver, a hook for gdal_grid, and the C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdal-bin, libhwy-dev, python3-distributed, python3-numpy")

# dpkg-shlibdeps cannot see a library that is loaded by its path.
if(NLPUM_LASZIP AND NOT NLPUM_LASZIP_FILES)
  execute_process(COMMAND dpkg-query --search ${NLPUM_LASZIP} OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX MATCH "^[^:]+:" owner "${owner}")
  string(REPLACE ":" "" CPACK_DEBIAN_PACKAGE_DEPENDS "${owner}")
endif()

set(CPACK_NLPUM_DRIVER /usr/${CMAKE_INSTALL_LIBDIR}/gdalplugins/gdal_NLPUM.so)
set(CPACK_NLPUM_GDAL_PLUGIN_DIR ${NLPUM_GDAL_PLUGIN_DIR})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/link_driver.cmake)

install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
include(CPack)
