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
  static const std::int64_t sets = hwy::SupportedTargets() & HWY_TARGETS;
  return sets;
}

void use_at_best(InstructionSet set) {
  hwy::GetChosenTarget().Update(supported_sets() & ~(set - 1));
}

struct Loan {
  std::mutex mutex;
  std::condition_variable ended;
  InstructionSet set = 0;
  int borrowers = 0;
};

Loan& current_loan() {
  static Loan loan;
  return loan;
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

BorrowedInstructions::BorrowedInstructions(InstructionSet wanted) : wanted_(wanted) {
  const InstructionSet set = std::max(wanted_, own_);
  Loan& loan = current_loan();
  std::unique_lock lock(loan.mutex);
  loan.ended.wait(lock, [&] { return loan.borrowers == 0 || loan.set == set; });
  loan.set = set;
  ++loan.borrowers;
  use_at_best(set);
}

BorrowedInstructions::~BorrowedInstructions() {
  Loan& loan = current_loan();
  const std::lock_guard lock(loan.mutex);
  if (--loan.borrowers > 0) return;
  use_at_best(own_);
  loan.ended.notify_all();
}

std::string BorrowedInstructions::limit_needed() const {
  if (own_ <= wanted_) return "";
  return own_ <= HWY_AVX2 ? "avx2" : "baseline";
}

}  // namespace nlpum::plugin
