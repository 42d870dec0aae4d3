# SPDX-License-Identifier: MIT
# scripts/fuzz builds the fuzzers. This target only gives clang-tidy their compile commands.
add_library(nlpum_fuzzers OBJECT EXCLUDE_FROM_ALL formats.cpp las.cpp options.cpp recipe.cpp text.cpp)
target_link_libraries(nlpum_fuzzers PRIVATE nlpum_plugin)
set_target_properties(nlpum_fuzzers PROPERTIES UNITY_BUILD OFF)  # Each has its own try_input().
