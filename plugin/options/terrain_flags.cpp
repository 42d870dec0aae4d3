// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include "options/table.hpp"
#include "options/values.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string name_of(Values values) {
  if (values[0].empty()) reject(values[0], "a name");
  return values[0];
}

void set_bands(Request& request, Values values) {
  request.bands.clear();
  for (const std::string& piece : split(values[0], ',')) {
    const auto band = static_cast<BandKind>(choice(std::string(trimmed(piece)), band_names()));
    if (std::ranges::count(request.bands, band) > 0) reject(values[0], "each band at most once");
    request.bands.push_back(band);
  }
}

void set_water(Request& request, Values values) {
  const std::string word = lower_case(name_of(values));
  request.read.find_water = word == "auto";
  request.water = word == "auto" || word == "none" ? "" : values[0];
}

void set_tiles(Request& request, Values values) {
  TileOptions& tiles = request.tiles;
  const bool is_size = to_number(trimmed(name_of(values))).has_value();
  tiles.size = is_size ? positive_number(values[0]) : 0;
  tiles.follow_sources = lower_case(values[0]) == "sources";
  tiles.scheme = is_size || tiles.follow_sources ? "" : values[0];
}

std::size_t byte_count(const std::string& text) {
  const std::string size = lower_case(trimmed(text));
  const std::size_t unit = size.empty() ? 0 : std::string_view(" kmgt").find(size.back());
  double bytes = NAN;
  if (unit >= 1 && unit <= 4) {
    const double number = to_number(size.substr(0, size.size() - 1)).value_or(NAN);
    bytes = std::ldexp(number, 10 * static_cast<int>(unit));
  }
  if (std::isnan(bytes) || bytes < 1 || bytes > 1e18) {
    reject(text, "a size with K, M, G or T, such as 200M or 4G");
  }
  return static_cast<std::size_t>(bytes);
}

Option for_programs(Option option) {
  option.needs_program = true;
  return option;
}

}  // namespace

std::vector<std::string> band_names() {
  return {"value", "error", "slope", "aspect", "curvature", "cliff", "distance", "water"};
}

std::vector<Option> terrain_flags() {
  return {
      {"-like", "RASTER", "",
       "Copies this raster's extent, cells and CRS. Points in another CRS are reprojected.",
       [](Request& r, Values v) { r.grid.like = name_of(v); }},
      {"-cutline", "FILE", "", "Cells whose centres are outside these polygons are nodata.",
       [](Request& r, Values v) { r.cutline = name_of(v); }},
      {"-bands", "NAME[,NAME]...", "value",
       "The bands to write, in this order, for each layer: " + join(band_names()) + ".", set_bands},
      {"-faults", "FILE", "",
       "Lines or polygons that no point has influence across: a vector dataset or Surfer .bln.",
       [](Request& r, Values v) { r.faults = name_of(v); }},
      {"-breaklines", "FILE", "",
       "Lines that the surface has a crease along. It passes through those that have heights.",
       [](Request& r, Values v) { r.breaklines = name_of(v); }},
      {"-breakline_z", "NUMBER|FIELD", "what the points suggest",
       "The height of 2D breaklines, or the attribute that holds it.",
       [](Request& r, Values v) { r.breakline_z = name_of(v); }},
      {"-water", "auto|none|FILE", "auto",
       "Polygons of lakes and rivers to flatten. auto finds them under -surface.", set_water},
      {"-streams", "FILE", "", "Lines along which the cells never rise downstream.",
       [](Request& r, Values v) { r.streams = name_of(v); }},
      {"-channels", "FILE", "", "Centre lines along which a bed runs on between cross-sections.",
       [](Request& r, Values v) { r.channels = name_of(v); }},
      {"-noise_field", "NAME", "",
       "The attribute or column that holds each point's standard deviation, in z units.",
       [](Request& r, Values v) { r.read.noise_field = name_of(v); }},
      {"-covariate", "RASTER", "",
       "A raster that may explain part of the values, such as elevation. Repeat it for more.",
       [](Request& r, Values v) { r.values.covariates.push_back(name_of(v)); }},
      {"-covariate_field", "NAME", "the raster's value",
       "The attribute or column with the points' own values of a covariate, in the same order.",
       [](Request& r, Values v) { r.values.covariate_fields.push_back(name_of(v)); }},
      for_programs(
          {"-supersede", "", "",
           "Each source replaces the later ones within its footprint, and the join is blended.",
           [](Request& r, Values) { r.supersede = true; }}),
      for_programs({"-tiles", "SIZE|sources|FILE", "",
                    "Makes DEST a folder of tiles, with a mosaic and an index: squares of this "
                    "size, one for each source file, or one for each polygon of a file.",
                    set_tiles}),
      for_programs({"-resume", "", "", "With -tiles, computes only the tiles that are missing.",
                    [](Request& r, Values) { r.tiles.resume = true; }}),
      for_programs({"-cliff_lines", "FILE", "",
                    "Writes the cliffs that were found as lines, the high side on the left.",
                    [](Request& r, Values v) { r.cliff_lines = name_of(v); }}),
      for_programs({"-water_outlines", "FILE", "", "Writes the water as 3D polygons.",
                    [](Request& r, Values v) { r.water_outlines = name_of(v); }}),
      for_programs(
          {"-classified", "FILE", "",
           "Writes the points as LAS or LAZ, with class 2 for those that -surface took for ground.",
           [](Request& r, Values v) { r.classified = name_of(v); }}),
      for_programs(
          {"-validate", "", "",
           "Prints the errors at points that are left out, and between tracks or contours.",
           [](Request& r, Values) { r.validate = true; }}),
      for_programs({"-residuals", "FILE", "", "Writes each point with its leave-one-out residual.",
                    [](Request& r, Values v) { r.residuals = name_of(v); }}),
      for_programs({"-checkpoints", "FILE", "",
                    "Compares the written raster with these independent shots, and prints how far "
                    "it is from them.",
                    [](Request& r, Values v) { r.checkpoints.path = name_of(v); }}),
      for_programs({"-checkpoints_srs", "CRS", "their own, or else the raster's",
                    "The CRS that the shots are in.",
                    [](Request& r, Values v) { r.checkpoints.crs = name_of(v); }}),
      for_programs({"-checkpoints_columns", "X,Y,Z", "found by name", "As -columns, for the shots.",
                    [](Request& r, Values v) { r.checkpoints.columns = three_columns(v[0]); }}),
      for_programs({"-checkpoints_zfield", "NAME", "their z", "As -zfield, for the shots.",
                    [](Request& r, Values v) { r.checkpoints.z_field = name_of(v); }}),
      for_programs({"-checkpoints_layer", "LAYER", "the only layer", "As -l, for the shots.",
                    [](Request& r, Values v) { r.checkpoints.layer = name_of(v); }}),
      for_programs({"-cover_field", "NAME", "cover, landcover or land_cover",
                    "The attribute or column of the shots whose values each get their own figures.",
                    [](Request& r, Values v) { r.checkpoints.cover_field = name_of(v); }}),
      for_programs({"-report", "FILE", "", "Writes the run's counts, choices and figures as JSON.",
                    [](Request& r, Values v) { r.report = name_of(v); }}),
      for_programs({"-preview", "FILE.png", "", "Draws a coloured hillshade with the cliffs.",
                    [](Request& r, Values v) { r.preview = name_of(v); }}),
      for_programs({"-max_memory", "SIZE", "half of the machine's or its cgroup's",
                    "Resident memory to keep to; points beyond it go to CPL_TMPDIR.",
                    [](Request& r, Values v) { r.max_memory = byte_count(v[0]); }}),
  };
}

}  // namespace nlpum::plugin
