# SPDX-License-Identifier: MIT
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)

nlpum_add_unit_test(NAME adaptive_test
  SOURCES
    cliff_search_test.cpp
    dispatch_test.cpp
    folds_test.cpp
    hidden_test.cpp
    index_test.cpp
    out_of_core_test.cpp
    plate_test.cpp
    solver_test.cpp
    stencil_test.cpp
  LIBRARIES nlpum_test_support Eigen3::Eigen hwy::hwy)
target_include_directories(adaptive_test PRIVATE ${PROJECT_SOURCE_DIR}/core)

if(NOT NLPUM_SANITIZE)  # It would take minutes.
  nlpum_add_unit_test(NAME accuracy_test
    SOURCES
      accuracy/cliffs_test.cpp
      accuracy/gaps_test.cpp
      accuracy/large_survey_test.cpp
      accuracy/sites_test.cpp
      accuracy/smooth_ground_test.cpp
      accuracy/sweep_test.cpp
    LIBRARIES nlpum_test_support Eigen3::Eigen)
endif()
