# SPDX-License-Identifier: MIT
# Code that was written for release 250e01e must keep working. Add tests here; never edit one to
# make it pass. The flags are held in tests/plugin, and the .nlpum format in tests/driver.
nlpum_add_unit_test(NAME released_library_test SOURCES library_test.cpp LIBRARIES nlpum::nlpum)

if(TARGET nlpum_python)
  nlpum_add_pytest_suites(SUITES released_python released_dask
    PYTHON ${Python_EXECUTABLE}
    ENVIRONMENT ${host_environment}
                PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/end_to_end)
endif()
