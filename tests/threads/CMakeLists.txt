# SPDX-License-Identifier: MIT
# Small jobs that reach the parallel code. scripts/test-threads runs them under ThreadSanitizer.
find_package(Threads REQUIRED)

nlpum_add_unit_test(NAME threads_test SOURCES threads_test.cpp
  LIBRARIES nlpum_test_support GDAL::GDAL Threads::Threads)
add_dependencies(threads_test gdal_NLPUM)
set_tests_properties(threads_test PROPERTIES
  LABELS threads ENVIRONMENT GDAL_DRIVER_PATH=${PROJECT_BINARY_DIR}/lib/gdalplugins)

if(NOT NLPUM_SANITIZE)  # For AddressSanitizer, tests/end_to_end already runs such jobs.
  nlpum_add_pytest_suites(SUITES threaded_jobs
    ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end)
  set_tests_properties(threaded_jobs PROPERTIES LABELS threads)
endif()
