# SPDX-License-Identifier: MIT
if(NLPUM_SANITIZE AND NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  message(STATUS "Skipping the Python module: Python loads it sanitized only with GCC's libasan")
  return()
endif()

# As in the tests, the Python of CMAKE_PREFIX_PATH comes first, and then the distribution's. pip
# names its own.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  message(STATUS "Skipping the Python module: it needs pybind11, and Python 3.10+ with headers")
  return()
endif()

# With PYTHONPATH=BUILD/python, the package can be imported where it is built.
set(package ${PROJECT_BINARY_DIR}/python/nlpum)
set(files __init__.py _arrays.py _command.py _core.pyi _cube.py _executor.py _files.py
  _geometries.py _job.py _rasters.py _settings.py dask.py py.typed)
list(TRANSFORM files PREPEND nlpum/)
foreach(file IN LISTS files)
  configure_file(${file} ${PROJECT_BINARY_DIR}/python/${file} COPYONLY)
endforeach()

Python_add_library(nlpum_python MODULE WITH_SOABI arrays.cpp cluster.cpp jobs.cpp module.cpp)
target_link_libraries(nlpum_python PRIVATE nlpum_command pybind11::headers)
target_compile_definitions(nlpum_python PRIVATE NLPUM_VERSION="${PROJECT_VERSION}")
target_compile_options(nlpum_python PRIVATE -O1)  # Only glue, and much quicker to compile so.
set_target_properties(nlpum_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  UNITY_BUILD ON)  # pybind11's headers take most of the time.
nlpum_set_run_path(nlpum_python)

# Debian's Python searches another folder under each of its prefixes, and --prefix comes late.
set(python python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
install(CODE "set(nlpum_site ${CMAKE_INSTALL_LIBDIR}/${python}/site-packages)")
if(Python_SITEARCH MATCHES "dist-packages")
  install(CODE "
    if(CMAKE_INSTALL_PREFIX MATCHES \"/usr/?$\")
      set(nlpum_site lib/python3/dist-packages)
    elseif(CMAKE_INSTALL_PREFIX MATCHES \"/usr/local/?$\")
      set(nlpum_site lib/${python}/dist-packages)
    endif()")
endif()
install(TARGETS nlpum_python LIBRARY DESTINATION "\${nlpum_site}/nlpum")
install(FILES ${files} ${NLPUM_LASZIP_FILES} DESTINATION "\${nlpum_site}/nlpum")

configure_file(nlpum_dask.in ${PROJECT_BINARY_DIR}/nlpum_dask @ONLY)
install(PROGRAMS ${PROJECT_BINARY_DIR}/nlpum_dask TYPE BIN)
