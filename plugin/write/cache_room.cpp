// SPDX-License-Identifier: MIT
#include "write/cache_room.hpp"

#include <algorithm>
#include <mutex>

namespace nlpum::plugin {
namespace {

void widen_cache(GIntBig bytes) {
  static std::mutex mutex;
  static GIntBig usual = 0;
  static GIntBig needed = 0;
  const std::lock_guard lock(mutex);
  if (needed == 0) usual = GDALGetCacheMax64();
  needed += bytes;
  GDALSetCacheMax64(std::max(usual, needed));
}

}  // namespace

CacheRoom::CacheRoom(GDALRasterBandH band, int rows) {
  int block_columns = 0;
  int block_rows = 0;
  GDALGetBlockSize(band, &block_columns, &block_rows);
  const bool is_aligned = rows % block_rows == 0 || block_rows % rows == 0;
  const GIntBig down = (rows - 1) / block_rows + (is_aligned ? 1 : 2);
  const GIntBig across = (GDALGetRasterBandXSize(band) - 1) / block_columns + 1;
  bytes_ = across * down * block_columns * block_rows *
           GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band));
  bytes_ += bytes_ / 8;  // GDAL counts its own records too.
  widen_cache(bytes_);
}

CacheRoom::~CacheRoom() { widen_cache(-bytes_); }

}  // namespace nlpum::plugin
