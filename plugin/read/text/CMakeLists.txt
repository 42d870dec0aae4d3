# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE
  ../block_reader.cpp
  ../text_layout.cpp
  ../text_lines.cpp
  ../text_reader.cpp)
