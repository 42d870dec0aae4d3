// SPDX-License-Identifier: MIT
#include "write/cube.hpp"

#include <gdal_priv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>

#include "nlpum/surface.hpp"
#include "support/text.hpp"
#include "write/raster_format.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {
namespace {

using Dimension = std::shared_ptr<GDALDimension>;

/// GDAL takes some creation options for the file, and some for each variable.
struct CubeOptions {
  CubeOptions(GDALDriverH driver, const WriteOptions& options, const Grid& grid) {
    const auto lists = [&](const char* item, const std::string& name) {
      const char* listed = GDALGetMetadataItem(driver, item, nullptr);
      const std::string text =
          lower_case(CPLString(listed == nullptr ? "" : listed).replaceAll('"', '\''));
      return text.find("name='" + lower_case(name) + "'") != std::string::npos;
    };
    // Each tile is then written once, whole.
    variable.SetNameValue("BLOCKSIZE",
                          CPLSPrintf("1,%d,%d", std::min(grid.rows, Surface::kTileSide),
                                     std::min(grid.columns, Surface::kTileSide)));
    for (const std::string& option : options.creation_options) {
      const std::string name = option.substr(0, option.find('='));
      const std::string value = option.substr(std::min(option.size(), name.size() + 1));
      if (lists(GDAL_DMD_MULTIDIM_ARRAY_CREATIONOPTIONLIST, name)) {
        variable.SetNameValue(name.c_str(), value.c_str());
      } else if (lists(GDAL_DMD_MULTIDIM_DATASET_CREATIONOPTIONLIST, name)) {
        file.SetNameValue(name.c_str(), value.c_str());
      } else if (lower_case(option) != "write_gdal_history=no") {
        throw std::invalid_argument("-co " + name +
                                    " does not apply to a file with a time axis; leave it out");
      }
    }
    // The classic formats of netCDF have no chunks.
    const std::string format = lower_case(file.FetchNameValueDef("FORMAT", ""));
    if (format == "nc" || format == "nc2") variable.SetNameValue("BLOCKSIZE", nullptr);
  }

  CPLStringList file;
  CPLStringList variable;
};

bool set_text(GDALMDArray& variable, const char* name, const char* text) {
  if (variable.GetAttribute(name)) return true;
  const auto attribute = variable.CreateAttribute(name, {}, GDALExtendedDataType::CreateString());
  return attribute && attribute->Write(text);
}

struct CubeAxis {
  const char* name;
  const char* type;
  std::vector<double> values;
  Dimension dimension{};
  std::shared_ptr<GDALMDArray> variable{};

  bool add_to(GDALGroup& root) {
    const auto numbers = GDALExtendedDataType::Create(GDT_Float64);
    dimension = root.CreateDimension(name, type, "", values.size());
    if (dimension) variable = root.CreateMDArray(name, {dimension}, numbers);
    const GUInt64 start = 0;
    const std::size_t count = values.size();
    // Zarr names an array's dimensions for xarray only if each has its variable.
    return variable && variable->Write(&start, &count, nullptr, nullptr, numbers, values.data()) &&
           (dimension->GetIndexingVariable() || dimension->SetIndexingVariable(variable));
  }
};

/// One that the formats allow, and that is not yet taken.
std::string variable_name(std::string name, std::vector<std::string>& taken) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; }, '_');
  if (name[0] == '_') name.insert(0, "value");
  while (std::ranges::count(taken, name) > 0) name += "_value";
  return taken.emplace_back(std::move(name));
}

}  // namespace

bool holds_cubes(GDALDriverH driver) {
  return is_named(driver, "netCDF") || is_named(driver, "Zarr");
}

CubeWriter::CubeWriter(GDALDriverH driver, const std::string& path, const RasterShape& shape,
                       const WriteOptions& options, const std::string& failure) {
  const Grid& grid = shape.grid;
  const CubeOptions given(driver, options, grid);
  OGRSpatialReference crs;
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  if (!shape.crs_wkt.empty()) crs.importFromWkt(shape.crs_wkt.c_str());
  // The area of use in WKT 2 has degree signs, and Python's zarr reads only ASCII.
  if (is_named(driver, "Zarr") && !crs.IsEmpty()) {
    const std::string plain = crs_to_wkt1(OGRSpatialReference::ToHandle(&crs));
    if (!plain.empty()) crs.importFromWkt(plain.c_str());
  }
  const bool in_degrees = crs.IsGeographic() != 0;

  const ErrorTrap trap;
  dataset_.reset(GDALCreateMultiDimensional(driver, path.c_str(), nullptr, given.file.List()));
  const auto root = dataset_ ? GDALDataset::FromHandle(dataset_.get())->GetRootGroup() : nullptr;
  trap.check(failure, root != nullptr);
  CubeAxis time{"time", GDAL_DIM_TYPE_TEMPORAL, shape.time.seconds};
  CubeAxis y{in_degrees ? "lat" : "y", GDAL_DIM_TYPE_HORIZONTAL_Y, {}};
  CubeAxis x{in_degrees ? "lon" : "x", GDAL_DIM_TYPE_HORIZONTAL_X, {}};
  for (int row = 0; row < grid.rows; ++row) y.values.push_back(grid.y(row));
  for (int column = 0; column < grid.columns; ++column) x.values.push_back(grid.x(column));
  trap.check(failure, time.add_to(*root) && y.add_to(*root) && x.add_to(*root) &&
                          time.variable->SetUnit("seconds since 1970-01-01 00:00:00") &&
                          set_text(*time.variable, "calendar", "proleptic_gregorian") &&
                          set_text(*time.variable, "standard_name", "time") &&
                          set_text(*time.variable, "axis", "T"));

  std::vector<std::string> taken{time.name, y.name, x.name, "crs"};
  for (const std::string& name : shape.time.variables) {
    const auto variable =
        root->CreateMDArray(variable_name(name, taken), {time.dimension, y.dimension, x.dimension},
                            GDALExtendedDataType::Create(options.type), given.variable.List());
    trap.check(failure + type_advice(driver, options.type), variable != nullptr);
    const std::string& unit = shape.units[variables_.size()];
    trap.check(failure, (!options.nodata || variable->SetNoDataValue(*options.nodata)) &&
                            (unit.empty() || variable->SetUnit(unit)) &&
                            (shape.crs_wkt.empty() || variable->SetSpatialRef(&crs)));
    variables_.push_back(variable);
  }
  trap.check(failure, set_text(*x.variable, "axis", "X") && set_text(*y.variable, "axis", "Y") &&
                          set_text(*x.variable, "standard_name",
                                   in_degrees ? "longitude" : "projection_x_coordinate") &&
                          set_text(*y.variable, "standard_name",
                                   in_degrees ? "latitude" : "projection_y_coordinate"));
}

bool CubeWriter::write(int band, const Window& tile, const void* cells) {
  GDALMDArray& variable = *variables_[band % variables_.size()];
  const std::array<GUInt64, 3> start{band / variables_.size(), static_cast<GUInt64>(tile.row),
                                     static_cast<GUInt64>(tile.column)};
  const std::array<std::size_t, 3> count{1, static_cast<std::size_t>(tile.rows),
                                         static_cast<std::size_t>(tile.columns)};
  return variable.Write(start.data(), count.data(), nullptr, nullptr, variable.GetDataType(),
                        cells);
}

}  // namespace nlpum::plugin
