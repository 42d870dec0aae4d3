// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>
#include <ogr_api.h>

#include <memory>
#include <string>
#include <vector>

#include "support/crs.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

using Feature = std::unique_ptr<void, decltype(&OGR_F_Destroy)>;

/// Null if no driver knows the format. Throws if one does, and fails.
Dataset open_vector(const std::string& path, const std::vector<std::string>& open_options = {});

/// The next feature, or null. `swap_axes` is has_swapped_axes() of the layer's CRS.
Feature next_feature(OGRLayerH layer, bool swap_axes);

/// Which features of a dataset to read, and the flags that said so, for messages.
struct Selection {
  std::string layer;  ///< Empty for the only one.
  std::string sql;    ///< Takes the place of the layer.
  std::string where;
  std::string layer_flag = "-l";
  std::string sql_flag = "-sql";
  std::string where_flag = "-where";
};

/// A layer or a query's result, filtered for as long as this object lives.
class VectorLayer {
 public:
  VectorLayer(GDALDatasetH dataset, const std::string& path, const Selection& selection);
  VectorLayer(const VectorLayer&) = delete;
  VectorLayer& operator=(const VectorLayer&) = delete;
  ~VectorLayer() { release(); }

  [[nodiscard]] OGRLayerH get() const { return layer_; }
  [[nodiscard]] Feature next() const { return next_feature(layer_, swap_axes_); }

 private:
  void release();

  GDALDatasetH dataset_;
  OGRLayerH layer_ = nullptr;
  bool is_result_;
  bool is_filtered_;
  bool swap_axes_ = false;
};

/// A layer whose x is east whatever its CRS says. `crs_wkt` may be empty. Null if it fails.
OGRLayerH create_layer(GDALDatasetH dataset, const char* name, OGRwkbGeometryType type,
                       const std::string& crs_wkt, const char* option = nullptr);

/// Returns the field's index, since a format may have fields of its own, or -1 if it fails.
int add_field(OGRLayerH layer, const char* name, OGRFieldType type);

}  // namespace nlpum::plugin
