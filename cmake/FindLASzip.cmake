# SPDX-License-Identifier: MIT
# Finds LASzip under LASzip_ROOT, CMAKE_PREFIX_PATH or the system's folders, or else where the
# scripts put it. Before version 3.5 it has no CMake package. Sets LASzip_FOUND, LASzip_INCLUDE_DIR,
# LASzip_LIBRARY and LASzip_COMPILE_OPTIONS.
find_path(LASzip_INCLUDE_DIR laszip/laszip_api.h PATHS ${PROJECT_SOURCE_DIR}/build-laszip/include)
find_library(LASzip_LIBRARY NAMES ${CMAKE_SHARED_LIBRARY_PREFIX}laszip${CMAKE_SHARED_LIBRARY_SUFFIX}
  PATHS ${PROJECT_SOURCE_DIR}/build-laszip/lib)

# These folders are searched last, since they may hold other libraries' headers too. The header of
# version 3.5.0 includes <laszip_common.h> from its own folder.
set(LASzip_COMPILE_OPTIONS -idirafter${LASzip_INCLUDE_DIR} -idirafter${LASzip_INCLUDE_DIR}/laszip)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(LASzip REQUIRED_VARS LASzip_LIBRARY LASzip_INCLUDE_DIR)
