# SPDX-License-Identifier: MIT
target_sources(gdal_NLPUM PRIVATE handlers.cpp)

# GDAL's headers, but not its library: see handlers.hpp.
add_library(nlpum_hook MODULE interpose.cpp)
target_include_directories(nlpum_hook PRIVATE ../..)
target_include_directories(nlpum_hook SYSTEM PRIVATE
  $<TARGET_PROPERTY:GDAL::GDAL,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(nlpum_hook PRIVATE ${CMAKE_DL_LIBS})
target_link_options(nlpum_hook PRIVATE LINKER:--as-needed)
set_target_properties(nlpum_hook PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/nlpum)
add_dependencies(nlpum_hook gdal_NLPUM)
nlpum_set_run_path(nlpum_hook)
install(TARGETS nlpum_hook LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/nlpum)

# One script for the build folder and one to install. Each finds the libraries from its own place.
set(libraries_from_here lib)
configure_file(nlpum_env.in ${PROJECT_BINARY_DIR}/nlpum_env @ONLY)
file(RELATIVE_PATH libraries_from_here ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
configure_file(nlpum_env.in nlpum_env @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/nlpum_env TYPE BIN)
