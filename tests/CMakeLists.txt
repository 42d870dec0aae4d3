# SPDX-License-Identifier: MIT
find_package(Boost REQUIRED CONFIG COMPONENTS unit_test_framework)

add_library(nlpum_test_main STATIC main.cpp)
target_compile_definitions(nlpum_test_main PUBLIC BOOST_TEST_DYN_LINK)
target_link_libraries(nlpum_test_main PUBLIC Boost::unit_test_framework)

# One Boost.Test program, run as one ctest test. The sources need no main and no module name.
function(nlpum_add_unit_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME" "SOURCES;LIBRARIES")
  add_executable(${arg_NAME} ${arg_SOURCES})
  target_link_libraries(${arg_NAME} PRIVATE nlpum_test_main ${arg_LIBRARIES})
  add_test(NAME ${arg_NAME} COMMAND ${arg_NAME} --report_level=short)
endfunction()

# One ctest test for each suite, which runs test_SUITE.py in the caller's folder.
function(nlpum_add_pytest_suites)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "PYTHON" "SUITES;ENVIRONMENT")
  if(NOT arg_PYTHON)
    set(arg_PYTHON ${NLPUM_TEST_PYTHON})
  endif()
  # conda lets PROJ download grids, which would tie the results to the network.
  list(APPEND arg_ENVIRONMENT
    NLPUM_BUILD=${PROJECT_BINARY_DIR} NLPUM_CMAKE=${CMAKE_COMMAND} NLPUM_LASZIP=${NLPUM_LASZIP}
    PROJ_NETWORK=OFF PYTHONDONTWRITEBYTECODE=1)
  if(NLPUM_SANITIZE)
    list(APPEND arg_ENVIRONMENT
      LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/leaks.supp:print_suppressions=0)
  endif()
  foreach(suite IN LISTS arg_SUITES)
    add_test(NAME ${suite}
      COMMAND ${arg_PYTHON} -m pytest -q -p no:cacheprovider
              ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${arg_ENVIRONMENT}")
    # These need QGIS, Dask or packaging tools. scripts/test runs them only under --all.
    if(suite MATCHES "^(cluster_command|lazy_array|python_jobs|.*install|qgis_.*|released_dask|scale)$")
      set_tests_properties(${suite} PROPERTIES LABELS extra)
    endif()
    if(suite MATCHES "^(cluster_command|driver|install|memory_cap)$")
      set_tests_properties(${suite} PROPERTIES COST 100)  # The longest start first.
    endif()
  endforeach()
endfunction()

# Python and GDAL's programs are not sanitized, so to load our modules they get the runtime by
# preloading. It must find libstdc++ already loaded, or it cannot intercept exceptions.
set(host_environment "")
if(NLPUM_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  foreach(library asan stdc++)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib${library}.so
      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    list(APPEND preloads ${path})
  endforeach()
  list(JOIN preloads : preloads)
  # Those hosts have leaks of their own; threads_test looks for the driver's. nlpum_env puts the
  # hook before the runtime, which is harmless, as the hook defines no allocator.
  list(APPEND host_environment
    LD_PRELOAD=${preloads} ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0)
  # A report ends the process, so it would be lost if pytest captured the file descriptors.
  list(APPEND host_environment PYTEST_ADDOPTS=--capture=sys)
endif()

add_subdirectory(core)
if(NLPUM_BUILD_PLUGIN)
  # A conda environment's Python, or else the distribution's, is the one that has GDAL's bindings.
  find_program(NLPUM_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_subdirectory(plugin)
  add_subdirectory(end_to_end)
  add_subdirectory(benchmark)
  add_subdirectory(driver)
  add_subdirectory(fuzz)
  add_subdirectory(python)
  add_subdirectory(qgis)
  add_subdirectory(threads)
endif()
add_subdirectory(released)
