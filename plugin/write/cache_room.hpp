// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

namespace nlpum::plugin {

/// While it lives, GDAL's block cache is large enough for the blocks that `rows` rows of the band
/// touch, besides those of other rooms. A smaller one would write or read each of them again for
/// every tile or scan line.
class CacheRoom {
 public:
  CacheRoom(GDALRasterBandH band, int rows);
  CacheRoom(const CacheRoom&) = delete;
  CacheRoom& operator=(const CacheRoom&) = delete;
  ~CacheRoom();

 private:
  GIntBig bytes_ = 0;
};

}  // namespace nlpum::plugin
