# SPDX-License-Identifier: MIT
# LASzip is loaded by its path, since a run path to a conda environment would bring in that one's
# libgomp too. This sets NLPUM_LASZIP to that path, or to nothing.
#
# A LASzip that is the system's, or that lies beside GDAL, will outlast the build. Any other is
# installed with nlpum, as a file of its own that users can replace. NLPUM_LASZIP_FILES lists its
# copy and its licence, and NLPUM_LASZIP_COPIES the folders that hold them, as seen from the Python
# module, the driver and the program.
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(LASzip MODULE)
set(NLPUM_LASZIP "")
set(NLPUM_LASZIP_FILES "")
set(NLPUM_LASZIP_COPIES "")
set(laszip_copies ${PROJECT_BINARY_DIR}/laszip)
file(REMOVE_RECURSE ${laszip_copies})  # setup.py takes all that is there.
if(NOT LASzip_FOUND)
  message(STATUS "Building without LAZ: docs/installing.md says how to get LASzip")
  return()
endif()

file(REAL_PATH ${LASzip_LIBRARY} NLPUM_LASZIP)
string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" laszip_major_path ${NLPUM_LASZIP})
if(EXISTS ${laszip_major_path})
  set(NLPUM_LASZIP ${laszip_major_path})
endif()
cmake_path(GET NLPUM_LASZIP PARENT_PATH laszip_folder)
cmake_path(GET NLPUM_LASZIP FILENAME laszip_name)
foreach(folder IN LISTS NLPUM_GDAL_LIBRARY_DIR CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
  file(REAL_PATH ${folder} folder)
  if(folder STREQUAL laszip_folder)
    return()
  endif()
endforeach()

file(STRINGS ${LASzip_INCLUDE_DIR}/laszip/laszip_api.h laszip_is_apache REGEX "Apache")
if(laszip_is_apache)
  set(laszip_licence Apache-2.0)
else()
  set(laszip_licence LGPL-2.1)
endif()
set(laszip_version "")
if(EXISTS ${LASzip_INCLUDE_DIR}/laszip/laszip_api_version.h)
  file(STRINGS ${LASzip_INCLUDE_DIR}/laszip/laszip_api_version.h laszip_version
    REGEX "define LASZIP_API_VERSION_(MAJOR|MINOR|PATCH) ")
  string(REGEX MATCHALL "[0-9]+" laszip_version "${laszip_version}")
  list(JOIN laszip_version . laszip_version)
endif()

configure_file(${NLPUM_LASZIP} ${laszip_copies}/${laszip_name} COPYONLY)
configure_file(${CMAKE_CURRENT_LIST_DIR}/LASzip-NOTICE.in ${laszip_copies}/LASzip-NOTICE @ONLY)
foreach(text /usr/share/common-licenses/${laszip_licence}
             /usr/share/licenses/spdx/${laszip_licence}.txt)
  if(EXISTS ${text})
    configure_file(${text} ${laszip_copies}/LASzip-LICENSE COPYONLY)
  endif()
endforeach()
file(GLOB NLPUM_LASZIP_FILES ${laszip_copies}/*)
install(FILES ${NLPUM_LASZIP_FILES} DESTINATION ${CMAKE_INSTALL_LIBDIR}/nlpum)

file(RELATIVE_PATH laszip_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/nlpum)
set(NLPUM_LASZIP_COPIES "\".\",\"../nlpum\",\"${laszip_from_program}\"")
