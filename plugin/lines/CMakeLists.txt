# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE bln_reader.cpp cliff_file.cpp guides.cpp ogr_lines.cpp)
