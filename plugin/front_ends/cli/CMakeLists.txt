# SPDX-License-Identifier: MIT
# What nlpum_grid shares with nlpum_dask.
add_library(nlpum_command STATIC command.cpp ../../platform/signals.cpp)
target_link_libraries(nlpum_command PUBLIC nlpum_plugin)
target_compile_definitions(nlpum_command PRIVATE NLPUM_VERSION="${PROJECT_VERSION}")
set_target_properties(nlpum_command PROPERTIES CXX_VISIBILITY_PRESET hidden)

add_executable(nlpum_grid main.cpp operator_new.cpp ../../platform/spill.cpp)
target_link_libraries(nlpum_grid PRIVATE nlpum_command)
set_target_properties(nlpum_grid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
nlpum_set_run_path(nlpum_grid "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
install(TARGETS nlpum_grid)
