# SPDX-License-Identifier: MIT
nlpum_add_unit_test(NAME recipe_test SOURCES recipe_test.cpp LIBRARIES nlpum_dataset_spec)

# GDAL's own programs cannot load sanitized code.
if(NOT NLPUM_SANITIZE)
  nlpum_add_pytest_suites(SUITES driver hook
    ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end
                GDAL_DRIVER_PATH=${PROJECT_BINARY_DIR}/lib/gdalplugins)
endif()
