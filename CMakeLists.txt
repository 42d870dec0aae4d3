# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.20)
project(nlpum VERSION 0.1.0 DESCRIPTION "Grids scattered points by NL-PUM" LANGUAGES CXX)

# A project that embeds nlpum gets the core alone, and keeps its own build settings.
set(nlpum_is_top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(nlpum_is_top_level ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Library folder, relative to the prefix")
  include(cmake/conda.cmake)
endif()

option(NLPUM_BUILD_PLUGIN "Build nlpum_grid and the driver, which need GDAL" ${nlpum_is_top_level})
option(NLPUM_BUILD_TESTS "Build the tests, which need Boost.Test and pytest" OFF)
option(NLPUM_WERROR "Treat compiler warnings as errors" OFF)
option(NLPUM_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(NLPUM_SANITIZE_THREADS "Build with ThreadSanitizer, which needs Clang" OFF)

include(GNUInstallDirs)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Most of the compiler's time goes to the headers of Eigen and GDAL, so sources are read in batches.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
endif()

add_compile_options(-Wall -Wextra)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string.
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_UNITY_BUILD)
  add_compile_options(-Wno-subobject-linkage)  # It takes each included source for a header.
endif()
if(NLPUM_WERROR)
  add_compile_options(-Werror)
endif()
if(NLPUM_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(NLPUM_SANITIZE_THREADS)
  # ThreadSanitizer cannot see the barriers of GCC's OpenMP runtime, and would report false races.
  if(NLPUM_SANITIZE OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "NLPUM_SANITIZE_THREADS needs Clang, and cannot go with NLPUM_SANITIZE")
  endif()
  add_compile_options(-fsanitize=thread)
  # Linking as C leaves out the sanitizer's operator new, which would clash with nlpum_grid's own.
  add_link_options(-fsanitize=thread --driver-mode=gcc)
  string(APPEND CMAKE_CXX_STANDARD_LIBRARIES " -lstdc++ -lm")
endif()

add_subdirectory(core)
if(NLPUM_BUILD_PLUGIN)
  include(cmake/gdal.cmake)
  include(cmake/laszip.cmake)
  include(cmake/run_path.cmake)
  add_subdirectory(plugin)
  if(nlpum_is_top_level)
    include(cmake/package.cmake)
  endif()
endif()
if(NLPUM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
