# SPDX-License-Identifier: MIT
if(NOT TARGET nlpum_python)
  message(STATUS "Skipping the Python module's tests, as it is not built")
  return()
endif()

nlpum_add_pytest_suites(SUITES cluster_command lazy_array python_module python_install
  PYTHON ${Python_EXECUTABLE}
  ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/end_to_end)
