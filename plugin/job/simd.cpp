// SPDX-License-Identifier: MIT
#include "job/simd.hpp"

#include <cpl_conv.h>
#include <hwy/targets.h>

#include <cstdint>
#include <stdexcept>
#include <string>

#include "support/text.hpp"

namespace nlpum::plugin {

void limit_simd() {
  const std::string setting = CPLGetConfigOption("NLPUM_SIMD", "");
  if (setting.empty()) return;
  const std::string name = lower_case(setting);
  if (name != "avx2" && name != "baseline") {
    throw std::invalid_argument("NLPUM_SIMD must be avx2 or baseline, not '" + setting + "'");
  }
  const std::int64_t target = name == "avx2" ? HWY_AVX2 : HWY_STATIC_TARGET;
  hwy::DisableTargets(0);
  if ((hwy::SupportedTargets() & target) == 0) {
    throw std::invalid_argument("NLPUM_SIMD=" + setting + ": this processor does not support it");
  }
  hwy::DisableTargets(target - 1);  // The better targets have the lower bits.
  // Chosen now, since threads that race to choose can briefly see the disabled targets.
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

}  // namespace nlpum::plugin
