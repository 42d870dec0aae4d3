// SPDX-License-Identifier: MIT
#include "front_ends/cli/heap.hpp"

#include <cpl_conv.h>
#include <gdal.h>
#include <malloc.h>

#include <algorithm>

#include "front_ends/cli/spill/spill.hpp"
#include "workspace/budget.hpp"

namespace nlpum::plugin {

void fit_process_to_cap(const Request& request) {
#ifdef __GLIBC__
  // Or each tile's buffers would go back to the system, and be faulted in again.
  mallopt(M_MMAP_THRESHOLD, kLargeArray);
  mallopt(M_TRIM_THRESHOLD, kLargeArray);
#endif
  const std::size_t cap = memory_cap(request);
  if (CPLGetConfigOption("GDAL_CACHEMAX", nullptr) == nullptr) {
    GDALSetCacheMax64(std::min(GDALGetCacheMax64(), static_cast<GIntBig>(cap / 8)));
  }
}

}  // namespace nlpum::plugin
