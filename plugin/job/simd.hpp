// SPDX-License-Identifier: MIT
#pragma once

namespace nlpum::plugin {

/// Heeds the configuration option NLPUM_SIMD, with which a new processor can stand in for an old
/// one. The limit holds for the whole process. Throws std::invalid_argument for a bad value.
void limit_simd();

}  // namespace nlpum::plugin
