# SPDX-License-Identifier: MIT
target_sources(nlpum_plugin PRIVATE)
