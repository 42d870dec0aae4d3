# SPDX-License-Identifier: MIT
find_package(GDAL 3.5 REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED)
# Debian ships fast_float without its CMake package.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

# All that the front ends share. It is linked into each of them, and is not installed.
add_library(nlpum_plugin STATIC
  cloud/cloud.cpp
  cloud/part.cpp
  cloud/pile.cpp
  cloud/shuffle.cpp
  fit/blunders.cpp
  fit/fit.cpp
  fit/merge_bucket.cpp
  fit/planar.cpp
  fit/stored_patchwork.cpp
  fit/stored_tree.cpp
  job/bands.cpp
  job/crew_tiles.cpp
  job/destination.cpp
  job/fit_scene.cpp
  job/gdal_algorithm.cpp
  job/job.cpp
  job/request_files.cpp
  job/scene.cpp
  job/stored_raster.cpp
  layout/grid_choice.cpp
  layout/grid_layout.cpp
  mask/cutline.cpp
  mask/hull.cpp
  mask/outline.cpp
  options/algorithm.cpp
  options/help.cpp
  options/option.cpp
  options/parse.cpp
  options/programs.cpp
  options/settings.cpp
  options/source_flags.cpp
  options/table.cpp
  options/terrain_flags.cpp
  options/values.cpp
  prepare/crew_reading.cpp
  prepare/gather.cpp
  prepare/intake.cpp
  prepare/longitudes.cpp
  prepare/mark_repeats.cpp
  prepare/repeats.cpp
  prepare/reproject.cpp
  prepare/sentinels.cpp
  read/account.cpp
  read/area.cpp
  read/layer.cpp
  read/line_sampler.cpp
  read/ogr_reader.cpp
  read/open.cpp
  read/raster_reader.cpp
  read/read_job.cpp
  read/source.cpp
  store/budget.cpp
  store/crew.cpp
  store/file.cpp
  store/pages.cpp
  store/store.cpp
  support/gdal.cpp
  support/new_layer.cpp
  support/paths.cpp
  support/simd.cpp
  support/temporary_folder.cpp
  support/text.cpp
  write/cells.cpp
  write/raster_format.cpp
  write/raster_writer.cpp
  write/staging.cpp)
# cloud/ and fit/ build the core's index in pieces, so they need its inner headers.
target_include_directories(nlpum_plugin PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core)
set_source_files_properties(store/crew.cpp PROPERTIES
  COMPILE_DEFINITIONS NLPUM_VERSION="${PROJECT_VERSION}")
target_include_directories(nlpum_plugin SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(nlpum_plugin
  PUBLIC nlpum::nlpum GDAL::GDAL
  PRIVATE OpenMP::OpenMP_CXX hwy::hwy)
set_target_properties(nlpum_plugin PROPERTIES CXX_VISIBILITY_PRESET hidden)
# Parsing these would take half of the build's time.
target_precompile_headers(nlpum_plugin PRIVATE
  <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional> <random>
  <span> <stdexcept> <string> <vector> <cpl_string.h> <gdal.h> <ogr_api.h>)
add_subdirectory(lines)
add_subdirectory(preview)
add_subdirectory(read/las)
add_subdirectory(read/text)
add_subdirectory(trust)

add_subdirectory(cli)
add_subdirectory(driver)
add_subdirectory(hook)
add_subdirectory(python)
add_subdirectory(qgis)

add_executable(nlpum_write_page options/write_page.cpp)
target_link_libraries(nlpum_write_page PRIVATE nlpum_plugin)
target_compile_definitions(nlpum_write_page PRIVATE NLPUM_VERSION="${PROJECT_VERSION}")
add_custom_target(options_page
  COMMAND nlpum_write_page markdown ${PROJECT_SOURCE_DIR}/docs/options.md)

set(man_page ${PROJECT_BINARY_DIR}/nlpum_grid.1)
add_custom_command(OUTPUT ${man_page}
  COMMAND nlpum_write_page man ${man_page}
  DEPENDS nlpum_write_page)
add_custom_target(man_page ALL DEPENDS ${man_page})
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
