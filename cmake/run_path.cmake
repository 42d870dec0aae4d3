# SPDX-License-Identifier: MIT
# nlpum_set_run_path(TARGET [FOLDER]...)
# Links a target with the run path that it will be installed with. CMake would otherwise keep room
# for that with empty entries, which the loader takes for the working folder.
function(nlpum_set_run_path target)
  set(folders ${ARGN})
  # CMake adds the folders of the other libraries, but none that lies in the checkout.
  if(NOT NLPUM_GDAL_LIBRARY_DIR IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
    list(APPEND folders ${NLPUM_GDAL_LIBRARY_DIR})
  endif()
  set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH ${folders})
  set_target_properties(${target} PROPERTIES
    BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()
