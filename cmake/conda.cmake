# SPDX-License-Identifier: MIT
# The compiler of a conda environment goes with that environment's libraries and Python. CMake would
# otherwise take some of them from the system.
if(NOT "$ENV{CONDA_PREFIX}" STREQUAL "")
  string(FIND "${CMAKE_CXX_COMPILER}" "$ENV{CONDA_PREFIX}/bin/" position)
  if(position EQUAL 0)
    list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
  endif()
endif()
