# SPDX-License-Identifier: MIT
nlpum_add_pytest_suites(SUITES benchmark speed)
