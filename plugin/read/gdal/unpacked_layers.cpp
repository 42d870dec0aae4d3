// SPDX-License-Identifier: MIT
#include <gdal_priv.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "read/common/cf_packing.hpp"
#include "read/gdal/dataset_reader.hpp"

namespace nlpum::plugin {
namespace {

/// By the number of the field. Those whose stored numbers are their values are left out.
std::map<int, CfPacking> packed_fields(OGRLayerH layer, const Dataset& variables) {
  std::map<int, CfPacking> packed;
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
  for (int i = 0; i < OGR_FD_GetFieldCount(fields); ++i) {
    const auto variable =
        field_variable(variables, layer, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i)));
    if (!variable || variable->GetDataType().GetClass() != GEDTC_NUMERIC) continue;
    CfPacking packing(*variable);
    if (packing.rescales() || packing.masks()) packed.emplace(i, std::move(packing));
  }
  return packed;
}

void copy_unpacked(OGRLayerH from, const std::map<int, CfPacking>& packed, GDALDatasetH to,
                   const ErrorTrap& trap) {
  constexpr const char* kFailure = "cannot unpack the layer";
  OGRLayerH layer = GDALDatasetCreateLayer(to, OGR_L_GetName(from), OGR_L_GetSpatialRef(from),
                                           OGR_L_GetGeomType(from), nullptr);
  trap.check(kFailure, layer != nullptr);
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(from);
  for (int i = 0; i < OGR_FD_GetFieldCount(fields); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, i);
    add_field(layer, OGR_Fld_GetNameRef(field),
              packed.contains(i) ? OFTReal : OGR_Fld_GetType(field));
  }
  OGR_L_ResetReading(from);
  while (const Feature stored = next_feature(from, false)) {
    const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
    OGR_F_SetFrom(feature.get(), stored.get(), TRUE);
    OGR_F_SetFID(feature.get(), OGR_F_GetFID(stored.get()));
    for (const auto& [i, packing] : packed) {
      if (OGR_F_IsFieldSetAndNotNull(stored.get(), i) == 0) continue;
      const double value = packing.unpack(OGR_F_GetFieldAsDouble(stored.get(), i));
      std::isnan(value) ? OGR_F_SetFieldNull(feature.get(), i)
                        : OGR_F_SetFieldDouble(feature.get(), i, value);
    }
    trap.check(kFailure, OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
  }
}

}  // namespace

std::shared_ptr<GDALMDArray> field_variable(const Dataset& variables, OGRLayerH layer,
                                            const std::string& field) {
  const std::string name = OGR_L_GetName(layer);
  // GDAL writes a layer as a group, or puts its name before those of its fields.
  for (const std::string& prefix : {'/' + name + '/', name + "_field_", std::string()}) {
    if (auto variable = find_variable(variables, prefix + field)) return variable;
  }
  return nullptr;
}

Dataset unpacked_layers(GDALDatasetH dataset, const Dataset& variables) {
  std::vector<std::map<int, CfPacking>> packed(GDALDatasetGetLayerCount(dataset));
  for (int i = 0; auto& fields : packed)
    fields = packed_fields(GDALDatasetGetLayer(dataset, i++), variables);
  if (std::ranges::all_of(packed, [](const auto& fields) { return fields.empty(); })) return {};
  // GDAL 3.11 merged the driver for layers in memory with that for rasters.
  const bool is_merged = GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0);
  const ErrorTrap trap;
  Dataset copy(GDALCreate(GDALGetDriverByName(is_merged ? "MEM" : "Memory"), "", 0, 0, 0,
                          GDT_Unknown, nullptr));
  trap.check("cannot unpack the layers", copy != nullptr);
  for (int i = 0; const auto& fields : packed)
    copy_unpacked(GDALDatasetGetLayer(dataset, i++), fields, copy.get(), trap);
  return copy;
}

}  // namespace nlpum::plugin
