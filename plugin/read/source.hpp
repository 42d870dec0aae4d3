// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/common/read_job.hpp"
#include "read/common/vector_layer.hpp"

namespace nlpum::plugin {

/// Picks the reader for one source and runs it. job.keep gets all the points, and last of all each
/// band's whole ReadStats. Features outside `wanted`, in the source's coordinates, may be left
/// out.
void read_source(const ReadJob& job, const std::optional<Rectangle>& wanted = {});

/// Reads no point.
SourcePlan plan_source(const ReadJob& job);

/// Throws if the two paths name one file.
void refuse_to_replace(const std::string& input, const std::string& destination);

/// Whether the name ends as those of text files of points do.
bool has_text_extension(const std::string& path);

/// Reads every vertex of a layer, or the x and y columns of one that has no geometry. Under
/// follow_lines, the points between the vertices come after all of those.
SourcePoints read_layer(const VectorLayer& layer, const ReadJob& job);

/// Null if no driver knows the format. Text of x, y and z does not count as a raster.
Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options = {});

/// Reads the centre of every valid cell of one band.
SourcePoints read_raster(GDALDatasetH raster, const ReadJob& job);

}  // namespace nlpum::plugin
