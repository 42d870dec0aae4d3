# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE picture.cpp preview.cpp relief.cpp sketches.cpp)
