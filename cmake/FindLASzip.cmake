# SPDX-License-Identifier: MIT
# Finds LASzip under LASzip_ROOT, CMAKE_PREFIX_PATH or the system's folders. Before version 3.5 it
# has no CMake package. Sets LASzip_FOUND, LASzip_INCLUDE_DIR and LASzip_LIBRARY.
find_path(LASzip_INCLUDE_DIR laszip/laszip_api.h)
find_library(LASzip_LIBRARY NAMES ${CMAKE_SHARED_LIBRARY_PREFIX}laszip${CMAKE_SHARED_LIBRARY_SUFFIX})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(LASzip REQUIRED_VARS LASzip_LIBRARY LASzip_INCLUDE_DIR)
