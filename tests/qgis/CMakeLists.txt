# SPDX-License-Identifier: MIT
find_program(NLPUM_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
execute_process(COMMAND ${NLPUM_TEST_PYTHON} -c "import qgis.core"
  RESULT_VARIABLE qgis_is_missing OUTPUT_QUIET ERROR_QUIET)
if(qgis_is_missing OR NLPUM_SANITIZE)
  message(STATUS "Skipping the QGIS plugin's tests: they need PyQGIS, and no sanitizers")
  return()
endif()

set(environment
  NLPUM_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1 QT_QPA_PLATFORM=offscreen
  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end)
foreach(suite qgis_algorithm qgis_recipe)
  add_test(NAME ${suite}
    COMMAND ${NLPUM_TEST_PYTHON} -m pytest -q -p no:cacheprovider
            ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
