# SPDX-License-Identifier: MIT
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_library(nlpum_test_support STATIC support/measure.cpp support/points.cpp)
target_include_directories(nlpum_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(nlpum_test_support PUBLIC nlpum::nlpum)

nlpum_add_unit_test(NAME surface_test
  SOURCES
    surface/arguments_test.cpp
    surface/degenerate_test.cpp
    surface/fields_test.cpp
    surface/guides_test.cpp
    surface/invariants_test.cpp
    surface/stream_test.cpp
    surface/wanted_cells_test.cpp
  LIBRARIES nlpum_test_support)
target_include_directories(surface_test PRIVATE ${PROJECT_SOURCE_DIR}/core)

nlpum_add_unit_test(NAME paper_test
  SOURCES paper/jumps_test.cpp paper/smooth_test.cpp
  LIBRARIES nlpum_test_support)

nlpum_add_unit_test(NAME filters_test
  SOURCES filters/ground_test.cpp filters/min_cut_test.cpp
  LIBRARIES nlpum::nlpum OpenMP::OpenMP_CXX)
target_include_directories(filters_test PRIVATE ${PROJECT_SOURCE_DIR}/core)

add_subdirectory(adaptive)
