# SPDX-License-Identifier: MIT
find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED)
# Debian ships fast_float without its CMake package.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

# All that the front ends share. It is linked into each of them, and is not installed.
add_library(nlpum_plugin STATIC
  cloud/cloud.cpp
  cloud/part.cpp
  cloud/shuffle.cpp
  delivery/covered_area.cpp
  delivery/mosaic.cpp
  delivery/run_record.cpp
  delivery/scheme_tiles.cpp
  delivery/source_tiles.cpp
  delivery/square_tiles.cpp
  delivery/tile_folder.cpp
  filter/clip_area.cpp
  filter/cloud_footprint.cpp
  filter/cloud_loader.cpp
  filter/groups.cpp
  filter/height_units.cpp
  filter/known_lines.cpp
  filter/longitudes.cpp
  filter/point_filter.cpp
  filter/repeats.cpp
  filter/reproject.cpp
  filter/sentinels.cpp
  filter/surface/classes.cpp
  filter/surface/ground_filter.cpp
  filter/surface/sites.cpp
  filter/surface/sorted_clouds.cpp
  filter/surface/surface.cpp
  filter/surface/tiles.cpp
  filter/surface/top_filter.cpp
  filter/surface/uses.cpp
  filter/surface/water_finder.cpp
  filter/worker_reading.cpp
  job/band_set.cpp
  job/bands.cpp
  job/canopy_lines.cpp
  job/checkpoint_figures.cpp
  job/checkpoints.cpp
  job/classified_file.cpp
  job/creases.cpp
  job/drainage.cpp
  job/envelope.cpp
  job/error_stats.cpp
  job/far_outside.cpp
  job/fit_check.cpp
  job/fitted_job.cpp
  job/gdal_algorithm.cpp
  job/job.cpp
  job/layer_job.cpp
  job/mask.cpp
  job/outputs.cpp
  job/raster_shape.cpp
  job/render.cpp
  job/report.cpp
  job/shots.cpp
  job/stored_raster.cpp
  job/summary.cpp
  job/supersede.cpp
  job/surface_layers.cpp
  job/tile_files.cpp
  job/tiled_output.cpp
  job/validation.cpp
  job/water.cpp
  layout/cutline.cpp
  layout/given_edges.cpp
  layout/grid_layout.cpp
  layout/layout.cpp
  layout/outline.cpp
  layout/strays.cpp
  model/charts.cpp
  model/cross_validation.cpp
  model/file_storage.cpp
  model/model.cpp
  model/open_models.cpp
  model/outliers.cpp
  model/stored_tree.cpp
  options/algorithm.cpp
  options/combinations.cpp
  options/help.cpp
  options/option.cpp
  options/parse.cpp
  options/programs.cpp
  options/settings.cpp
  options/source_flags.cpp
  options/table.cpp
  options/terrain_flags.cpp
  options/values.cpp
  platform/file.cpp
  platform/limits.cpp
  platform/memory.cpp
  platform/shared_library.cpp
  platform/temporary_folder.cpp
  read/common/cf_packing.cpp
  read/common/grouping.cpp
  read/common/line_sampler.cpp
  read/common/read_stats.cpp
  read/common/reader.cpp
  read/drawing/drawing.cpp
  read/drawing/entities.cpp
  read/drawing/labels.cpp
  read/drawing/symbols.cpp
  read/drawing/zero_heights.cpp
  read/formats/gpx.cpp
  read/formats/landxml.cpp
  read/formats/line_reader.cpp
  read/formats/netcdf_points.cpp
  read/formats/netcdf_table.cpp
  read/formats/nmea.cpp
  read/formats/nmea_sentence.cpp
  read/formats/ply.cpp
  read/formats/ptx.cpp
  read/formats/record_table.cpp
  read/formats/stated_crs.cpp
  read/formats/xml_parser.cpp
  read/gdal/dataset_reader.cpp
  read/gdal/raster_reader.cpp
  read/gdal/unpacked_layers.cpp
  read/gdal/vector_reader.cpp
  read/las/attributes.cpp
  read/las/copc.cpp
  read/las/geo_keys.cpp
  read/las/las_crs.cpp
  read/las/las_file.cpp
  read/las/las_reader.cpp
  read/las/las_writer.cpp
  read/las/laszip.cpp
  read/las/laz_file.cpp
  read/las/point_blocks.cpp
  read/las/provenance.cpp
  read/lines/bln_reader.cpp
  read/lines/ogr_lines.cpp
  read/lines/polygon_file.cpp
  read/source.cpp
  read/text/angles.cpp
  read/text/axis_names.cpp
  read/text/block_reader.cpp
  read/text/column_names.cpp
  read/text/columns.cpp
  read/text/dialect.cpp
  read/text/encoding.cpp
  read/text/fields.cpp
  read/text/foreign_formats.cpp
  read/text/geosoft.cpp
  read/text/gslib.cpp
  read/text/layout.cpp
  read/text/lines.cpp
  read/text/numbers.cpp
  read/text/packing.cpp
  read/text/pcd.cpp
  read/text/petrel.cpp
  read/text/preamble.cpp
  read/text/row_filter.cpp
  read/text/sample.cpp
  read/text/text_reader.cpp
  read/text/zmap.cpp
  read/tiles/tile_index.cpp
  read/tiles/tile_names.cpp
  read/tiles/tile_set.cpp
  support/crs.cpp
  support/dates.cpp
  support/gdal.cpp
  support/paths.cpp
  support/simd.cpp
  support/text.cpp
  support/vector_layer.cpp
  value_model/covariate.cpp
  value_model/own_values.cpp
  value_model/refit.cpp
  value_model/value_fit.cpp
  value_model/value_model.cpp
  value_model/value_source.cpp
  value_model/value_stats.cpp
  workspace/batches.cpp
  workspace/budget.cpp
  workspace/executor.cpp
  workspace/workspace.cpp
  write/cache_room.cpp
  write/cells.cpp
  write/commit.cpp
  write/cube.cpp
  write/format_quirks.cpp
  write/preview/picture.cpp
  write/preview/preview.cpp
  write/preview/relief.cpp
  write/raster_format.cpp
  write/raster_writer.cpp
  write/read_back.cpp
  write/residual_file.cpp
  write/sidecars.cpp
  write/staging.cpp
  write/vector_file.cpp)
# The core's folder is here for the private headers that test_layering.py lists.
target_include_directories(nlpum_plugin PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core)
# A cluster's workers compare it. It is made here too, for tools that read the sources and build nothing.
set(source_hash ${CMAKE_CURRENT_BINARY_DIR}/source_hash.inc)
set(write_source_hash ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${source_hash}
  -P ${PROJECT_SOURCE_DIR}/cmake/source_hash.cmake)
execute_process(COMMAND ${write_source_hash} COMMAND_ERROR_IS_FATAL ANY)
add_custom_target(nlpum_source_hash COMMAND ${write_source_hash} BYPRODUCTS ${source_hash} VERBATIM)
add_dependencies(nlpum_plugin nlpum_source_hash)
set_source_files_properties(workspace/executor.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(nlpum_plugin SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(nlpum_plugin
  PUBLIC nlpum::nlpum GDAL::GDAL
  PRIVATE OpenMP::OpenMP_CXX hwy::hwy BZip2::BZip2 EXPAT::EXPAT LibLZMA::LibLZMA)

# LASzip's header puts all of std in the global namespace.
set_source_files_properties(read/las/laszip.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NLPUM_LASZIP)
  set_source_files_properties(read/las/laszip.cpp PROPERTIES
    COMPILE_DEFINITIONS "NLPUM_LASZIP=\"${NLPUM_LASZIP}\";NLPUM_LASZIP_COPIES=${NLPUM_LASZIP_COPIES}"
    COMPILE_OPTIONS "${LASzip_COMPILE_OPTIONS}")
endif()
target_link_libraries(nlpum_plugin PRIVATE ${CMAKE_DL_LIBS})

set_target_properties(nlpum_plugin PROPERTIES CXX_VISIBILITY_PRESET hidden)
# Parsing these would take half of the build's time.
target_precompile_headers(nlpum_plugin PRIVATE
  <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <numeric> <optional> <random>
  <span> <stdexcept> <string> <vector> <cpl_string.h> <gdal.h> <ogr_api.h>)

add_subdirectory(front_ends/cli)
add_subdirectory(front_ends/driver)
add_subdirectory(front_ends/hook)
add_subdirectory(front_ends/python)
add_subdirectory(front_ends/qgis)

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
