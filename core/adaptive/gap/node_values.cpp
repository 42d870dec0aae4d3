// SPDX-License-Identifier: MIT
#include "adaptive/gap/node_values.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/gap/node_values.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/gap/node_values-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

void blur_along(const NodeValues& from, int stride, NodeValues& to) {
  for (int node = 0; node < kBlockNodes; node += kFloatLanes) {
    put(MulAdd(each(0.25F), beside(from, node, stride), each(0.5F) * at(from, node)), to, node);
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(blur_along);

void blur(NodeValues& values, std::initializer_list<int> strides, NodeValues& scratch) {
  for (const int stride : strides) {
    HWY_DYNAMIC_DISPATCH(blur_along)(values, stride, scratch);
    HWY_DYNAMIC_DISPATCH(blur_along)(scratch, stride * kBlockSide, values);
  }
}

}  // namespace nlpum::adaptive
#endif
