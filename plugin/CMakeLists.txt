# SPDX-License-Identifier: MIT
find_package(GDAL 3.5 REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED)
# Debian ships fast_float without its CMake package.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

# All that the front ends share. It is linked into each of them, and is not installed.
add_library(nlpum_plugin STATIC
  job/grid_layout.cpp
  job/job.cpp
  job/simd.cpp
  options/help.cpp
  options/parse.cpp
  options/table.cpp
  options/values.cpp
  read/block_reader.cpp
  read/ogr_reader.cpp
  read/source.cpp
  read/text_layout.cpp
  read/text_lines.cpp
  read/text_reader.cpp
  support/gdal.cpp
  support/text.cpp
  write/raster_format.cpp
  write/raster_writer.cpp
  write/staging.cpp)
target_include_directories(nlpum_plugin PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(nlpum_plugin SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(nlpum_plugin
  PUBLIC nlpum::nlpum GDAL::GDAL
  PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
set_target_properties(nlpum_plugin PROPERTIES CXX_VISIBILITY_PRESET hidden)

add_executable(nlpum_grid cli/main.cpp)
target_link_libraries(nlpum_grid PRIVATE nlpum_plugin)
target_compile_definitions(nlpum_grid PRIVATE NLPUM_VERSION="${PROJECT_VERSION}")
set_target_properties(nlpum_grid PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
install(TARGETS nlpum_grid)

add_executable(nlpum_write_page EXCLUDE_FROM_ALL options/write_page.cpp)
target_link_libraries(nlpum_write_page PRIVATE nlpum_plugin)
add_custom_target(options_page COMMAND nlpum_write_page ${PROJECT_SOURCE_DIR}/docs/options.md)
