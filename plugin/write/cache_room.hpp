// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <algorithm>

namespace nlpum::plugin {

/// While it lives, GDAL's block cache is large enough for the blocks that `rows` rows of the band
/// touch. A smaller one would write or read each of them again for every tile or scan line.
class CacheRoom {
 public:
  CacheRoom(GDALRasterBandH band, int rows) {
    int block_columns = 0;
    int block_rows = 0;
    GDALGetBlockSize(band, &block_columns, &block_rows);
    const bool is_aligned = rows % block_rows == 0 || block_rows % rows == 0;
    const GIntBig down = (rows - 1) / block_rows + (is_aligned ? 1 : 2);
    const GIntBig across = (GDALGetRasterBandXSize(band) - 1) / block_columns + 1;
    const GIntBig bytes = across * down * block_columns * block_rows *
                          GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band));
    // GDAL counts its own records too.
    GDALSetCacheMax64(std::max(before_, bytes + bytes / 8));
  }
  CacheRoom(const CacheRoom&) = delete;
  CacheRoom& operator=(const CacheRoom&) = delete;
  ~CacheRoom() { GDALSetCacheMax64(before_); }

 private:
  GIntBig before_ = GDALGetCacheMax64();
};

}  // namespace nlpum::plugin
