# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE
  outliers.cpp
  report.cpp
  residual_file.cpp
  trust_files.cpp
  validation.cpp)
