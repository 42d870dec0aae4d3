# SPDX-License-Identifier: MIT
execute_process(COMMAND ${NLPUM_TEST_PYTHON} -c "import qgis.core"
  RESULT_VARIABLE qgis_is_missing OUTPUT_QUIET ERROR_QUIET)
if(qgis_is_missing OR NLPUM_SANITIZE)
  message(STATUS "Skipping the QGIS plugin's tests: they need PyQGIS, and no sanitizers")
  return()
endif()

nlpum_add_pytest_suites(SUITES qgis_algorithm qgis_recipe
  ENVIRONMENT QT_QPA_PLATFORM=offscreen PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end)
