# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE geo_keys.cpp las_crs.cpp las_file.cpp las_reader.cpp)
