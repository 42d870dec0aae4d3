// SPDX-License-Identifier: MIT
#include "support/crs.hpp"

#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string_view>
#include <tuple>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

struct Length {
  const char* name;
  double metres;
  std::string_view spellings;  ///< In lower case, between bars.
  const char* epsg_code;
};

constexpr std::array kLengths{
    Length{"metre", 1, "|m|metre|metres|meter|meters|", "9001"},
    Length{"foot", 0.3048, "|ft|foot|feet|international foot|international_feet|", "9002"},
    Length{"US survey foot", 1200.0 / 3937,
           "|us survey foot|us survey "
           "feet|us_survey_foot|us_survey_feet|foot_us|us-ft|ftus|usft|ussurveyfoot|",
           "9003"},
    Length{"centimetre", 0.01, "|cm|centimetre|centimetres|centimeter|centimeters|", "1033"},
    Length{"millimetre", 0.001, "|mm|millimetre|millimetres|millimeter|millimeters|", "1025"},
    Length{"kilometre", 1000, "|km|kilometre|kilometres|kilometer|kilometers|", "9036"},
    Length{"fathom", 1.8288, "|fathom|fathoms|fath|", "9014"}};

/// The nearest usual unit, or null. The two feet differ by two parts in a million, and people type
/// 0.3048 for either.
const Length* length_of(double metres) {
  const auto error = [&](const Length& length) { return std::abs(metres / length.metres - 1); };
  const Length& nearest = *std::ranges::min_element(kLengths, {}, error);
  return is_same_length(metres, nearest.metres) ? &nearest : nullptr;
}

/// Zero for an axis that points to none of the four cardinal directions.
std::array<double, 2> way_of(OGRSpatialReferenceH crs, int data_axis) {
  int count = 0;
  const int* mapping = OSRGetDataAxisToSRSAxisMapping(crs, &count);
  OGRAxisOrientation way = OAO_Other;
  if (data_axis < count) OSRGetAxis(crs, nullptr, std::abs(mapping[data_axis]) - 1, &way);
  const auto along = [&](OGRAxisOrientation forward, OGRAxisOrientation back) {
    return way == forward ? 1.0 : way == back ? -1.0 : 0.0;
  };
  return {along(OAO_East, OAO_West), along(OAO_North, OAO_South)};
}

/// Whether the vertical part is of heights above no known datum. GeoTIFF would drop such a part,
/// and the band's unit with it.
bool says_only_unit(OGRSpatialReferenceH crs) {
  OGRAxisOrientation way = OAO_Other;
  if (OSRIsCompound(crs) != 0) OSRGetAxis(crs, nullptr, 2, &way);
  const char* datum = OSRGetAttrValue(crs, "VERT_DATUM", 0);
  return way == OAO_Up && datum != nullptr && EQUAL(datum, "unknown");
}

}  // namespace

Crs crs_of_wkt(const std::string& wkt) {
  Crs crs(OSRNewSpatialReference(wkt.c_str()), OSRRelease);
  if (!crs) throw std::runtime_error("cannot use the CRS " + in_quotes(wkt) + "; give -s_srs");
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

std::string source_crs(OGRSpatialReferenceH crs) {
  if (crs == nullptr) return {};
  const char* given = OSRGetName(crs);
  const std::string name = lower_case(given != nullptr ? given : "");
  const bool is_nameless = name.empty() || name == "unnamed" || name == "unknown";
  return name.starts_with("undefined") || (OSRIsLocal(crs) != 0 && is_nameless) ? ""
                                                                                : crs_to_wkt(crs);
}

std::string layer_crs(OGRLayerH layer) { return source_crs(OGR_L_GetSpatialRef(layer)); }

bool has_swapped_axes(OGRSpatialReferenceH crs) {
  if (crs == nullptr || OSRGetAxisMappingStrategy(crs) == OAMS_TRADITIONAL_GIS_ORDER ||
      source_crs(crs).empty()) {
    return false;
  }
  const Crs usual(OSRClone(crs), OSRRelease);
  OSRSetAxisMappingStrategy(usual.get(), OAMS_TRADITIONAL_GIS_ORDER);
  const auto first_axis = [](OGRSpatialReferenceH of) {
    int count = 0;
    const int* mapping = OSRGetDataAxisToSRSAxisMapping(of, &count);
    return count > 0 ? std::abs(mapping[0]) : 1;
  };
  return first_axis(crs) != first_axis(usual.get());
}

bool is_same_length(double first, double second) {
  return std::abs(first - second) <= 1e-4 * second;
}

Units units_named(const std::string& name) {
  const std::string key = '|' + lower_case(trimmed(name)) + '|';
  for (const Length& length : kLengths) {
    if (length.spellings.find(key) != std::string_view::npos) return {name, length.metres};
  }
  return {name};
}

Units units_of_length(double metres) {
  const Length* length = length_of(metres);
  return length != nullptr ? Units{length->name, length->metres} : Units{};
}

Units units_of_code(int code) {
  for (const Length& length : kLengths) {
    if (std::to_string(code) == length.epsg_code) return {length.name, length.metres};
  }
  return {};
}

Units vertical_units(const std::string& wkt) {
  if (wkt.find("VERT") == std::string::npos) return {};  // Spares parsing nearly every CRS.
  const Crs crs = crs_of_wkt(wkt);
  if (OSRIsVertical(crs.get()) == 0) return {};
  char* name = nullptr;
  const double metres = OSRGetTargetLinearUnits(crs.get(), "VERT_CS", &name);
  return {name != nullptr ? name : "", metres};
}

std::string with_vertical_unit(const std::string& wkt, const Units& units) {
  const double old_metres = vertical_units(wkt).z_metres;
  const Length* length = length_of(units.z_metres);
  if (old_metres == 0 || length == nullptr) return wkt;
  const Crs crs = crs_of_wkt(wkt);
  if (says_only_unit(crs.get())) {
    OSRDemoteTo2D(crs.get(), nullptr);
    return crs_to_wkt(crs.get());
  }
  if (std::abs(old_metres / length->metres - 1) < 1e-9) return wkt;
  OGRSpatialReference& whole = *OGRSpatialReference::FromHandle(crs.get());
  whole.SetTargetLinearUnits("VERT_CS", length->name, length->metres);
  OGR_SRSNode* vertical = whole.GetAttrNode("VERT_CS");
  if (vertical == nullptr || vertical->GetNode("UNIT") == nullptr) return wkt;
  // The old codes and name stand for the old unit.
  for (OGR_SRSNode* node : {vertical, whole.GetRoot()})
    node->DestroyChild(node->FindChild("AUTHORITY"));
  const std::string name = vertical->GetChild(0)->GetValue();
  vertical->GetChild(0)->SetValue(
      (name.substr(0, name.find(" (")) + " (" + length->name + ")").c_str());
  OGR_SRSNode* unit = vertical->GetChild(vertical->FindChild("UNIT"));
  unit->DestroyChild(unit->FindChild("AUTHORITY"));
  auto* code = new OGR_SRSNode("AUTHORITY");  // AddChild() takes ownership.
  code->AddChild(new OGR_SRSNode("EPSG"));
  code->AddChild(new OGR_SRSNode(length->epsg_code));
  unit->AddChild(code);
  return crs_to_wkt(crs.get());
}

std::string wkt_for_las(const std::string& wkt, const Units& units) {
  if (wkt.empty()) return wkt;
  const Crs crs = crs_of_wkt(wkt);
  const bool is_geographic = OSRIsGeographic(crs.get()) != 0;
  const Length* length = length_of(units.z_metres);
  if (length != nullptr && OSRIsVertical(crs.get()) == 0 &&
      !is_same_length(length->metres, is_geographic ? 1 : OSRGetLinearUnits(crs.get(), nullptr))) {
    const ErrorTrap a_failure_leaves_it_as_it_is;
    OSRSetVertCS(crs.get(), "unknown", "unknown", 2005);
    OSRSetTargetLinearUnits(crs.get(), "VERT_CS", length->name, length->metres);
  }
  const std::string first_version = crs_to_wkt1(crs.get());
  return first_version.empty() ? wkt : first_version;
}

double Axes::true_aspect(double degrees) const {
  constexpr double kRadians = std::numbers::pi / 180;
  if (!z_is_depth && x_way[0] == 1 && y_way[1] == 1) return degrees;
  const double x = std::sin(degrees * kRadians) * (z_is_depth ? -1 : 1);
  const double y = std::cos(degrees * kRadians) * (z_is_depth ? -1 : 1);
  return std::fmod(
      std::atan2(x * x_way[0] + y * y_way[0], x * x_way[1] + y * y_way[1]) / kRadians + 360, 360);
}

Axes axes_of(const std::string& wkt, const Units& units, bool geographic) {
  Axes axes;
  double xy_metres = geographic ? 1 : units.xy_metres;
  if (!wkt.empty()) {
    const Crs crs = crs_of_wkt(wkt);
    if (OSRIsGeographic(crs.get()) == 0) xy_metres = OSRGetLinearUnits(crs.get(), nullptr);
    OGRAxisOrientation third = OAO_Other;
    if (OSRGetAxesCount(crs.get()) > 2) OSRGetAxis(crs.get(), nullptr, 2, &third);
    axes.z_is_depth = third == OAO_Down;
    // Both axes of a polar CRS point north, or south. Aspect is then from the grid's own north.
    const std::array<double, 2> x = way_of(crs.get(), 0);
    const std::array<double, 2> y = way_of(crs.get(), 1);
    if (x[0] * y[1] != x[1] * y[0]) std::tie(axes.x_way, axes.y_way) = std::pair(x, y);
  }
  if (units.z_metres > 0 && xy_metres > 0) axes.z_scale = units.z_metres / xy_metres;
  if (xy_metres > 0) axes.metres = xy_metres;
  return axes;
}

}  // namespace nlpum::plugin
