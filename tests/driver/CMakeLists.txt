# SPDX-License-Identifier: MIT
nlpum_add_unit_test(NAME recipe_test SOURCES recipe_test.cpp LIBRARIES nlpum_dataset_spec)

if(NLPUM_SANITIZE AND NOT host_environment)
  message(STATUS "Skipping the driver's tests in stock programs: they preload GCC's libasan")
  return()
endif()

set(suites driver hook)
if(GDAL_VERSION VERSION_GREATER_EQUAL 3.11)
  list(APPEND suites algorithm)
endif()
nlpum_add_pytest_suites(SUITES ${suites}
  ENVIRONMENT ${host_environment} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end
              GDAL_DRIVER_PATH=${PROJECT_BINARY_DIR}/lib/gdalplugins)
