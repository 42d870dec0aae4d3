// SPDX-License-Identifier: MIT
#include "support/simd.hpp"

#include <cpl_conv.h>
#include <hwy/targets.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Asked once, since asking resets Highway's choice under any thread that is at work.
std::int64_t supported_sets() {
  constexpr std::int64_t kNotBuilt = HWY_AVX3 - 1;  // The later kinds of AVX-512.
  static const std::int64_t sets = hwy::SupportedTargets() & HWY_TARGETS & ~kNotBuilt;
  return sets;
}

void use_at_best(InstructionSet set) {
  hwy::GetChosenTarget().Update(supported_sets() & ~(set - 1));
}

struct SharedChoice {
  std::mutex mutex;
  std::condition_variable ended;
  InstructionSet set = 0;
  int users = 0;
};

SharedChoice& shared_choice() {
  static SharedChoice choice;
  return choice;
}

}  // namespace

InstructionSet best_instructions() {
  const std::string setting = CPLGetConfigOption("NLPUM_SIMD", "");
  if (setting.empty()) return supported_sets() & -supported_sets();
  const std::string name = lower_case(setting);
  if (name != "avx2" && name != "baseline") {
    throw std::invalid_argument("NLPUM_SIMD must be avx2 or baseline, not '" + setting + "'");
  }
  const InstructionSet set = name == "avx2" ? HWY_AVX2 : HWY_STATIC_TARGET;
  if ((supported_sets() & set) == 0) {
    throw std::invalid_argument("NLPUM_SIMD=" + setting + ": this processor does not support it");
  }
  return set;
}

void limit_simd() { use_at_best(best_instructions()); }

ScopedInstructionSet::ScopedInstructionSet(InstructionSet wanted) : wanted_(wanted) {
  const InstructionSet set = std::max(wanted_, own_);
  SharedChoice& choice = shared_choice();
  std::unique_lock lock(choice.mutex);
  choice.ended.wait(lock, [&] { return choice.users == 0 || choice.set == set; });
  choice.set = set;
  ++choice.users;
  use_at_best(set);
}

ScopedInstructionSet::~ScopedInstructionSet() {
  SharedChoice& choice = shared_choice();
  const std::lock_guard lock(choice.mutex);
  if (--choice.users > 0) return;
  use_at_best(own_);
  choice.ended.notify_all();
}

std::string ScopedInstructionSet::limit_needed() const {
  if (own_ <= wanted_) return "";
  return own_ <= HWY_AVX2 ? "avx2" : "baseline";
}

}  // namespace nlpum::plugin
