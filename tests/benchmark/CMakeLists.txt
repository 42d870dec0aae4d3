# SPDX-License-Identifier: MIT
nlpum_add_pytest_suites(SUITES benchmark speed)
if(TARGET nlpum_python AND NOT NLPUM_SANITIZE)
  nlpum_add_pytest_suites(SUITES scale)
endif()
