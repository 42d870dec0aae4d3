# SPDX-License-Identifier: MIT
if(NLPUM_SANITIZE)  # These test the scripts, and not the program.
  return()
endif()
nlpum_add_pytest_suites(SUITES benchmark speed)
if(TARGET nlpum_python)
  nlpum_add_pytest_suites(SUITES scale)
endif()
