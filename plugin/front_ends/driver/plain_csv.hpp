// SPDX-License-Identifier: MIT
#pragma once

#include <ogrsf_frmts.h>

namespace nlpum::driver {

/// Whether a caller's dataset is a CSV file that can be read again by name, as nlpum_grid would
/// read it, without losing a filter or an open option that the caller set.
inline bool is_plain_csv(GDALDatasetH source) {
  GDALDataset& dataset = *GDALDataset::FromHandle(source);
  if (!EQUAL(dataset.GetDriverName(), "CSV") || dataset.GetLayerCount() != 1) return false;
  OGRLayer& layer = *dataset.GetLayer(0);
  return layer.GetGeomType() == wkbNone && layer.GetAttrQueryString() == nullptr &&
         CSLCount(dataset.GetOpenOptions()) == 0 &&
         !STARTS_WITH_CI(dataset.GetDescription(), "CSV:");
}

}  // namespace nlpum::driver
