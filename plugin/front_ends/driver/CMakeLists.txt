# SPDX-License-Identifier: MIT
add_library(nlpum_dataset_spec STATIC connection_string.cpp nlpum_file.cpp read_only.cpp)
target_link_libraries(nlpum_dataset_spec PUBLIC nlpum_plugin)

add_library(gdal_NLPUM MODULE band.cpp grid_algorithm.cpp open_request.cpp raster.cpp register.cpp)
target_link_libraries(gdal_NLPUM PRIVATE nlpum_dataset_spec)
target_compile_definitions(gdal_NLPUM PRIVATE NLPUM_VERSION="${PROJECT_VERSION}")
# The host sees none of our symbols, and never unloads the code under OpenMP's idle threads.
target_link_options(gdal_NLPUM PRIVATE LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
set_target_properties(gdal_NLPUM PROPERTIES
  PREFIX ""
  CXX_VISIBILITY_PRESET hidden
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gdalplugins)
nlpum_set_run_path(gdal_NLPUM)
install(TARGETS gdal_NLPUM LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/gdalplugins)

set(NLPUM_GDAL_PLUGIN_DIR ${NLPUM_GDAL_LIBRARY_DIR}/gdalplugins
  CACHE PATH "Where GDAL looks for drivers when GDAL_DRIVER_PATH is not set")
