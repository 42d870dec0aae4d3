# SPDX-License-Identifier: MIT
set(suites bands checkpoints classes coordinates delivery envelope footprint groups instruments laz lidar netcdf
  ogr_sources outputs preview rasters several_sources text values)
if(NOT NLPUM_SANITIZE)
  # An outside project cannot link a sanitized library, and the others would take minutes.
  list(PREPEND suites install against_gdal_grid beyond_gdal_grid canopy command_line contours
    drainage drawings formats globe layering lines machine_faults masks_and_grids memory_cap
    raster_formats repeats samples summary supersede surfaces suspicions tiles trust units
    validation walkthroughs water water_polygons)
endif()

nlpum_add_pytest_suites(SUITES ${suites})
