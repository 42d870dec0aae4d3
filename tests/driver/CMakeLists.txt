# SPDX-License-Identifier: MIT
nlpum_add_unit_test(NAME recipe_test SOURCES recipe_test.cpp LIBRARIES nlpum_recipe)

# GDAL's own programs cannot load sanitized code.
if(NOT NLPUM_SANITIZE)
  set(environment NLPUM_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1
    PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end
    GDAL_DRIVER_PATH=${PROJECT_BINARY_DIR}/lib/gdalplugins)
  foreach(suite driver hook)
    add_test(NAME ${suite}
      COMMAND ${NLPUM_TEST_PYTHON} -m pytest -q -p no:cacheprovider
              ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
  endforeach()
endif()
