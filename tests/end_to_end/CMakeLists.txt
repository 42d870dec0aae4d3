# SPDX-License-Identifier: MIT
# The distribution's Python comes first: it is the one that has GDAL's bindings.
find_program(NLPUM_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

set(suites bands command_line coordinates lidar lines machine_faults masks_and_grids memory_cap
  ogr_sources preview rasters repeats several_sources text trust)
if(NOT NLPUM_SANITIZE)
  # An outside project cannot link a sanitized library, and the others would take minutes.
  list(PREPEND suites install against_gdal_grid beyond_gdal_grid layering samples walkthroughs)
endif()

set(environment
  NLPUM_BUILD=${PROJECT_BINARY_DIR} NLPUM_CMAKE=${CMAKE_COMMAND} PYTHONDONTWRITEBYTECODE=1)
foreach(suite IN LISTS suites)
  add_test(NAME ${suite}
    COMMAND ${NLPUM_TEST_PYTHON} -m pytest -q -p no:cacheprovider
            ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
