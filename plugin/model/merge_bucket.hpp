// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/shuffle.hpp"
#include "index/merge.hpp"

namespace nlpum::plugin {

/// sort_and_merge() of the bucket's points. If they are one bin of more than a batch, it is done
/// through files at `location`.
adaptive::Merged merge_bucket(const Bucket& bucket, const adaptive::Bins& bins,
                              const PartLocation& location, int threads);

}  // namespace nlpum::plugin
