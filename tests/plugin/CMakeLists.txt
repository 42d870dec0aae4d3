# SPDX-License-Identifier: MIT
nlpum_add_unit_test(NAME plugin_tests
  SOURCES job_test.cpp options_test.cpp released_options_test.cpp task_format_test.cpp
    cluster_test.cpp
    text_reader_test.cpp text_round_trip_test.cpp
  LIBRARIES nlpum_plugin)
target_compile_definitions(plugin_tests PRIVATE
  NLPUM_OPTIONS_PAGE="${PROJECT_SOURCE_DIR}/docs/options.md")
