// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_GAP_NODE_VALUES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_GAP_NODE_VALUES_INL_HPP
#undef NLPUM_GAP_NODE_VALUES_INL_HPP
#else
#define NLPUM_GAP_NODE_VALUES_INL_HPP
#endif

#include "adaptive/common/floats-inl.hpp"
#include "adaptive/gap/node_values.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

static_assert(kBlockNodes % kFloatLanes == 0);

HWY_INLINE FloatVec at(const NodeValues& values, int node) {
  return LoadU(Floats(), values.data() + node);
}

HWY_INLINE void put(FloatVec value, NodeValues& values, int node) {
  StoreU(value, Floats(), values.data() + node);
}

/// The sum of the two neighbours.
HWY_INLINE FloatVec beside(const NodeValues& values, int node, int stride) {
  return at(values, node - stride) + at(values, node + stride);
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
