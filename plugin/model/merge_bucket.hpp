// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/shuffle.hpp"
#include "index/merge.hpp"

namespace nlpum::plugin {

/// sort_and_merge() of the bucket's points. If they are one bin of more than a batch, it is done
/// through files on the shelf.
adaptive::Merged merge_bucket(const Bucket& bucket, const adaptive::Bins& bins, const Shelf& shelf,
                              int threads);

}  // namespace nlpum::plugin
