# SPDX-License-Identifier: MIT
if(NOT TARGET nlpum_python)
  message(STATUS "Skipping the Python module's tests, as it is not built")
  return()
endif()

set(environment
  NLPUM_BUILD=${PROJECT_BINARY_DIR} NLPUM_CMAKE=${CMAKE_COMMAND} PYTHONDONTWRITEBYTECODE=1
  PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/end_to_end)
foreach(suite python_module python_install)
  add_test(NAME ${suite}
    COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider
            ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
