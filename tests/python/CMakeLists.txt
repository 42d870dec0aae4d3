# SPDX-License-Identifier: MIT
if(NOT TARGET nlpum_python)
  message(STATUS "Skipping the Python module's tests, as it is not built")
  return()
endif()

set(suites python_module)
if(NOT NLPUM_SANITIZE)  # These would take minutes.
  list(APPEND suites cluster_command lazy_array python_install python_jobs)
endif()
nlpum_add_pytest_suites(SUITES ${suites}
  PYTHON ${Python_EXECUTABLE}
  ENVIRONMENT ${host_environment}
              PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/end_to_end)
