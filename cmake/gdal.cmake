# SPDX-License-Identifier: MIT
# GDAL's own package keeps its headers and its library together, where CMake's module may take them
# from two installations. Only a GDAL 3.5 that was built by autotools has no package. No version is
# asked for, since the package would accept that minor release alone.
find_package(GDAL CONFIG QUIET)
if(NOT GDAL_FOUND)
  find_package(GDAL MODULE REQUIRED)
endif()
if(GDAL_VERSION VERSION_LESS 3.5)
  message(FATAL_ERROR "nlpum needs GDAL 3.5 or later, and found ${GDAL_VERSION}")
endif()
message(STATUS "Using GDAL ${GDAL_VERSION}")
get_target_property(gdal_library GDAL::GDAL LOCATION)
cmake_path(GET gdal_library PARENT_PATH NLPUM_GDAL_LIBRARY_DIR)

# In a Debug build, a recent GDAL would define GDAL_DEBUG, which changes the types of OGR's handles.
set_target_properties(GDAL::GDAL PROPERTIES INTERFACE_COMPILE_DEFINITIONS "")
