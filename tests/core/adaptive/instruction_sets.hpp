// SPDX-License-Identifier: MIT
#pragma once

#include <hwy/targets.h>

#include <boost/test/unit_test.hpp>
#include <cstdint>

namespace nlpum::test {

/// Runs the body with Highway's dispatch held to each instruction set that this processor has.
template <class Body>
void for_each_instruction_set(const Body& body) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } const restore;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    BOOST_TEST_CONTEXT(hwy::TargetName(target)) { body(); }
  }
}

}  // namespace nlpum::test
