# SPDX-License-Identifier: MIT
add_test(NAME benchmark
  COMMAND ${NLPUM_TEST_PYTHON} -m pytest -q -p no:cacheprovider
          ${CMAKE_CURRENT_SOURCE_DIR}/test_benchmark.py
          ${CMAKE_CURRENT_SOURCE_DIR}/test_speed.py)
set_tests_properties(benchmark PROPERTIES
  ENVIRONMENT "NLPUM_BUILD=${PROJECT_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
