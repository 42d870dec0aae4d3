# SPDX-License-Identifier: MIT
nlpum_add_unit_test(NAME recipe_test SOURCES recipe_test.cpp LIBRARIES nlpum_dataset_spec)

set(suites driver hook)
set(environment PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/end_to_end
                GDAL_DRIVER_PATH=${PROJECT_BINARY_DIR}/lib/gdalplugins)

if(NLPUM_SANITIZE)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    message(STATUS "Skipping the driver's tests in stock programs: they preload GCC's libasan")
    return()
  endif()
  # Python and GDAL's programs are not sanitized, so they get the runtime by preloading. It must
  # find libstdc++ already loaded, or it cannot intercept exceptions.
  foreach(library asan stdc++)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib${library}.so
      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    list(APPEND preloads ${path})
  endforeach()
  list(JOIN preloads : preloads)
  # Those hosts have leaks of their own; threads_test looks for the driver's. nlpum_env puts the
  # hook before the runtime, which is harmless, as the hook defines no allocator.
  list(APPEND environment
    LD_PRELOAD=${preloads} ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0)
  # The hook finds the driver through $ORIGIN, which the runtime's own dlopen() resolves wrongly.
  list(REMOVE_ITEM suites hook)
  # A report ends the process, so it would be lost if pytest captured the file descriptors.
  list(APPEND environment PYTEST_ADDOPTS=--capture=sys)
endif()

nlpum_add_pytest_suites(SUITES ${suites} ENVIRONMENT ${environment})
