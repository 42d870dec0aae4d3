// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <optional>
#include <string>
#include <vector>

#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// Which points to take from a source. An empty name leaves the choice to the reader.
struct ReadOptions {
  std::string layer;
  std::string z_field;
};

struct Edges {
  double from = 0;
  double to = 0;
};

/// What was asked of one axis of the raster. 0 stands for "not given".
struct AxisOptions {
  std::optional<Edges> edges;
  int cells = 0;
  double cell_size = 0;
};

struct GridOptions {
  AxisOptions x;
  AxisOptions y;
};

struct WriteOptions {
  std::string format;  ///< A GDAL driver; empty follows the extension.
  GDALDataType type = GDT_Float64;
  std::vector<std::string> creation_options;
  std::optional<double> nodata;
};

/// One gridding job, as any front end describes it.
struct Request {
  std::string source;
  std::string destination;
  std::string crs;  ///< Replaces the source's CRS, in any form that GDAL reads.
  ReadOptions read;
  GridOptions grid;
  Options surface;
  WriteOptions write;
  bool quiet = false;
  bool show_help = false;
  bool show_version = false;
};

}  // namespace nlpum::plugin
