// SPDX-License-Identifier: MIT
#pragma once

#include "read/common/reader.hpp"
#include "support/vector_layer.hpp"

class GDALMDArray;

namespace nlpum::plugin {

/// Reads a dataset that GDAL has opened: every vertex of its layers or, if it has no layer, the
/// centre of every valid cell. It stays the caller's, unless `owner` holds it.
std::unique_ptr<Reader> dataset_reader(GDALDatasetH dataset, Dataset owner = {});

/// Null if no driver knows the format.
std::unique_ptr<Reader> open_with_gdal(const ReadJob& job);

/// Null if no driver knows the format. Text of x, y and z does not count as a raster.
Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options = {});

bool has_driver(GDALDatasetH dataset, const char* name);

/// The paths that open each part of a raster.
std::vector<std::string> subdatasets_of(GDALDatasetH raster);

/// The variables of the netCDF file behind a dataset. Null for any other format.
Dataset variables_of(GDALDatasetH dataset);

/// The variable that holds a field of a netCDF layer, or null.
std::shared_ptr<GDALMDArray> field_variable(const Dataset& variables, OGRLayerH layer,
                                            const std::string& field);

/// OGR gives netCDF's numbers as they are stored. This is a copy in memory with the values that
/// they stand for, so that queries see those too. Null if they are the same.
Dataset unpacked_layers(GDALDatasetH dataset, const Dataset& variables);

SourcePlan plan_raster(GDALDatasetH raster, const ReadJob& job);

/// Reads the centre of every valid cell of one band.
SourcePoints read_raster(GDALDatasetH raster, const ReadJob& job);

/// The unit of length that the name of the layer's field for z states, if any.
Units field_units(const VectorLayer& layer, const ReadJob& job);

/// Reads every vertex of a layer, or the x and y columns of one that has no geometry. Under
/// follow_lines, the points between the vertices come after all of those.
SourcePoints read_layer(const VectorLayer& layer, const ReadJob& job);

}  // namespace nlpum::plugin
