# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE
  block_reader.cpp
  column_names.cpp
  columns.cpp
  dialect.cpp
  encoding.cpp
  fields.cpp
  layout.cpp
  lines.cpp
  numbers.cpp
  packing.cpp
  portions.cpp
  reader.cpp
  sample.cpp)
