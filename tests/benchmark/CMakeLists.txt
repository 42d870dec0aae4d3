# SPDX-License-Identifier: MIT
nlpum_add_pytest_suites(SUITES benchmark speed)
if(TARGET nlpum_python)
  nlpum_add_pytest_suites(SUITES scale)
endif()
