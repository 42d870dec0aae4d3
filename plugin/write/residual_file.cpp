// SPDX-License-Identifier: MIT
#include "write/residual_file.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <ogr_api.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::array kRealFields{"x", "y", "z", "predicted", "residual"};
constexpr std::array kWholeFields{"outlier", "layer"};

GDALDriverH vector_driver(const std::string& path) {
  register_all_drivers();
  const std::string extension = extension_of(path);
  if (extension == "json") return GDALGetDriverByName("GeoJSON");  // Several drivers claim it.
  for (int i = 0; i < GDALGetDriverCount() && !extension.empty(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    const auto item = [&](const char* key) { return GDALGetMetadataItem(driver, key, nullptr); };
    if (item(GDAL_DCAP_VECTOR) == nullptr || item(GDAL_DCAP_CREATE) == nullptr ||
        item(GDAL_DMD_EXTENSIONS) == nullptr)
      continue;
    const CPLStringList extensions(CSLTokenizeString(item(GDAL_DMD_EXTENSIONS)));
    if (extensions.FindString(extension.c_str()) >= 0) return driver;
  }
  return nullptr;
}

bool add_point(OGRLayerH layer, std::span<const int> fields, const Residual& residual,
               std::size_t source_layer) {
  const auto& [x, y, z] = residual.point;
  const std::array values{x,
                          y,
                          z,
                          residual.predicted,
                          residual.value(),
                          residual.is_outlier ? 1.0 : 0.0,
                          static_cast<double>(source_layer)};
  const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
  for (std::size_t i = 0; i < fields.size(); ++i)
    OGR_F_SetFieldDouble(feature.get(), fields[i], values[i]);
  OGRGeometryH point = OGR_G_CreateGeometry(wkbPoint);
  OGR_G_SetPoint_2D(point, 0, x, y);
  OGR_F_SetGeometryDirectly(feature.get(), point);
  return OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
}

/// Other data is at risk when FILE is forgotten before several sources.
void protect_other_data(const std::string& path) {
  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) != 0) return;
  register_all_drivers();
  const ErrorTrap ignored;
  const Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(GDALDatasetGetLayer(dataset.get(), i));
    if (OGR_FD_GetFieldIndex(fields, "predicted") >= 0) continue;
    throw std::invalid_argument("-residuals would replace " + path +
                                ", which holds other data; give another name, or delete it");
  }
}

}  // namespace

void check_residual_file(const std::string& path) {
  protect_other_data(path);
  // Only a trial shows whether the format can hold the fields.
  write_residuals(Staging(path), "", {});
}

void write_residuals(const Staging& output, const std::string& crs_wkt,
                     std::span<const Residuals> layers) {
  const std::string& path = output.destination();
  const std::string advice = "; end the name in .csv, .gpkg, .geojson or .shp";
  GDALDriverH driver = vector_driver(path);
  if (driver == nullptr) {
    throw std::invalid_argument("-residuals: no vector format has the extension of " + path +
                                advice);
  }
  const std::string failure = "-residuals: cannot write " + path;
  const ErrorTrap trap;
  Dataset dataset(GDALCreate(driver, output.path().c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  trap.check(failure, dataset != nullptr);
  OGRLayerH layer = create_layer(dataset.get(), "residuals", wkbPoint, crs_wkt);
  trap.check(failure, layer != nullptr);

  std::vector<int> fields;
  fields.reserve(kRealFields.size() + kWholeFields.size());
  for (const char* name : kRealFields) fields.push_back(add_field(layer, name, OFTReal));
  for (const char* name : kWholeFields) fields.push_back(add_field(layer, name, OFTInteger));
  if (std::ranges::count(fields, -1) > 0) {
    throw std::invalid_argument("-residuals: the format of " + path + " cannot hold the fields" +
                                advice);
  }

  // A database would otherwise commit each point by itself.
  const bool is_batched = GDALDatasetTestCapability(dataset.get(), ODsCTransactions) != 0;
  if (is_batched)
    trap.check(failure, GDALDatasetStartTransaction(dataset.get(), FALSE) == OGRERR_NONE);
  for (std::size_t i = 0; i < layers.size(); ++i) {
    layers[i]([&](const Residual& residual) {
      trap.check(failure, add_point(layer, fields, residual, i + 1));
    });
  }
  if (is_batched) trap.check(failure, GDALDatasetCommitTransaction(dataset.get()) == OGRERR_NONE);
  dataset.reset();
  trap.check(failure);
}

}  // namespace nlpum::plugin
