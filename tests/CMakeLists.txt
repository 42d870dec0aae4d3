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
  list(APPEND arg_ENVIRONMENT
    NLPUM_BUILD=${PROJECT_BINARY_DIR} NLPUM_CMAKE=${CMAKE_COMMAND} NLPUM_LASZIP=${NLPUM_LASZIP}
    PYTHONDONTWRITEBYTECODE=1)
  foreach(suite IN LISTS arg_SUITES)
    add_test(NAME ${suite}
      COMMAND ${arg_PYTHON} -m pytest -q -p no:cacheprovider
              ${CMAKE_CURRENT_SOURCE_DIR}/test_${suite}.py)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${arg_ENVIRONMENT}")
    # These need QGIS, Dask or packaging tools. scripts/test runs them only under --all.
    if(suite MATCHES "^(cluster_command|lazy_array|.*install|qgis_.*|released_dask|scale)$")
      set_tests_properties(${suite} PROPERTIES LABELS extra)
    endif()
    if(suite MATCHES "^(cluster_command|driver|install|memory_cap)$")
      set_tests_properties(${suite} PROPERTIES COST 100)  # The longest start first.
    endif()
  endforeach()
endfunction()

add_subdirectory(core)
if(NLPUM_BUILD_PLUGIN)
  # The distribution's Python comes first: it is the one that has GDAL's bindings.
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
