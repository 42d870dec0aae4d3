// SPDX-License-Identifier: MIT
// Which vector instructions the core uses. Each set rounds in its own way, and a choice holds for
// the whole process.
#pragma once

#include <cstdint>
#include <string>

namespace nlpum::plugin {

/// One of Highway's targets. The better ones have the lower bits.
using InstructionSet = std::int64_t;

/// The processor's best, or that of the configuration option NLPUM_SIMD, with which a new processor
/// can stand in for an old one. Throws std::invalid_argument for a bad value.
InstructionSet best_instructions();

/// Makes the core use best_instructions().
void limit_simd();

/// Makes the core use another process's set, or the best that this one has if that is worse.
/// Waits for the threads that use a different one.
class ScopedInstructionSet {
 public:
  explicit ScopedInstructionSet(InstructionSet wanted);
  ScopedInstructionSet(const ScopedInstructionSet&) = delete;
  ScopedInstructionSet& operator=(const ScopedInstructionSet&) = delete;
  ~ScopedInstructionSet();

  /// The NLPUM_SIMD with which the other process would agree with this one; empty if it does.
  [[nodiscard]] std::string limit_needed() const;

 private:
  InstructionSet wanted_;
  InstructionSet own_ = best_instructions();
};

}  // namespace nlpum::plugin
