# SPDX-License-Identifier: MIT
set(suites against_gdal_grid bands classes command_line contours coordinates drainage formats
  groups instruments laz lidar lines machine_faults masks_and_grids netcdf ogr_sources outputs
  preview rasters repeats several_sources summary text tiles values water_polygons)
if(NOT NLPUM_SANITIZE)
  # An outside project cannot link a sanitized library, and the others would take minutes.
  list(PREPEND suites install beyond_gdal_grid canopy drawings globe layering memory_cap
    raster_formats samples surfaces suspicions trust units validation walkthroughs water)
endif()

nlpum_add_pytest_suites(SUITES ${suites})
