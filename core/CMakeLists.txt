# SPDX-License-Identifier: MIT
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_package(Eigen3 REQUIRED NO_MODULE)  # Eigen 5 refuses any request for 3.x.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy REQUIRED)

add_library(nlpum STATIC
  base/amended.cpp
  base/derivative.cpp
  base/extent.cpp
  base/remembered.cpp
  channel/beds.cpp
  channel/centre_line.cpp
  channel/channels.cpp
  channel/sections.cpp
  channel/survey.cpp
  footprint/footprint.cpp
  footprint/seam.cpp
  footprint/squares.cpp
  footprint/trace.cpp
  ground/ceiling.cpp
  ground/densify.cpp
  ground/facets.cpp
  ground/ground.cpp
  ground/labels.cpp
  ground/land_cover.cpp
  ground/local_plane.cpp
  ground/low_outliers.cpp
  ground/lowest_points.cpp
  ground/min_cut.cpp
  ground/objects.cpp
  ground/outlines.cpp
  ground/underpasses.cpp
  index/bins.cpp
  index/merge.cpp
  index/point_tree.cpp
  line/network.cpp
  line/segment_tree.cpp
  out_of_core/out_of_core.cpp
  paper/bins.cpp
  paper/frame.cpp
  paper/neighbours.cpp
  paper/paper_interpolator.cpp
  paper/patch.cpp
  stream/cells.cpp
  stream/cuts.cpp
  stream/flow.cpp
  stream/streams.cpp
  surface/charts.cpp
  surface/checks.cpp
  surface/evaluate.cpp
  surface/globe.cpp
  surface/prepare.cpp
  surface/projection.cpp
  surface/surface.cpp
  surface/tiles.cpp
  top/binned_points.cpp
  top/canopy.cpp
  top/hidden.cpp
  top/top.cpp
  values/combined.cpp
  values/contrasts.cpp
  values/directions.cpp
  values/learn.cpp
  values/neighbours.cpp
  values/regression.cpp
  values/restored.cpp
  values/sample.cpp
  values/trend.cpp
  values/zeros.cpp)
add_library(nlpum::nlpum ALIAS nlpum)

set_target_properties(nlpum PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(nlpum PUBLIC cxx_std_20)
target_include_directories(nlpum
  PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(nlpum PRIVATE OpenMP::OpenMP_CXX hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
target_compile_definitions(nlpum PRIVATE EIGEN_DONT_PARALLELIZE)
# A multiply-add fused in one copy of a loop and not in another would tie a cell to its tiling.
target_compile_options(nlpum PRIVATE -ffp-contract=off -fno-math-errno)
# Highway includes it again for every instruction set.
set_source_files_properties(top/hidden.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

set(package_dir lib/cmake/nlpum)
configure_package_config_file(nlpum-config.cmake.in nlpum-config.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(nlpum-config-version.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS nlpum EXPORT nlpum-targets ARCHIVE DESTINATION lib)
install(DIRECTORY include/nlpum DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT nlpum-targets NAMESPACE nlpum:: DESTINATION ${package_dir})
install(FILES
    ${CMAKE_CURRENT_BINARY_DIR}/nlpum-config.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/nlpum-config-version.cmake
  DESTINATION ${package_dir})

add_subdirectory(adaptive)
add_subdirectory(water)
