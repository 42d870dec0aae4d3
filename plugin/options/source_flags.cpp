// SPDX-License-Identifier: MIT
#include <algorithm>

#include "options/table.hpp"
#include "options/values.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

Rectangle rectangle(Values values) {
  const double x0 = finite_number(values[0]);
  const double y0 = finite_number(values[1]);
  const double x1 = finite_number(values[2]);
  const double y1 = finite_number(values[3]);
  return {std::min(x0, x1), std::min(y0, y1), std::max(x0, x1), std::max(y0, y1)};
}

void set_clip(Request& request, Values values) {
  if (values[0].empty()) reject(values[0], "four numbers, WKT, a vector dataset or spat_extent");
  ClipOptions& clip = request.read.clip;
  clip.rectangle = values.size() == 4 ? std::optional(rectangle(values)) : std::nullopt;
  clip.source = clip.rectangle ? "" : values[0];
}

void set_columns(Request& request, Values values) {
  request.read.columns = three_columns(values[0]);
}

void set_classes(Request& request, Values values) {
  constexpr int kLastClass = 255;
  for (const std::string& piece : split(values[0], ',')) {
    request.read.classes.push_back(whole_number(piece, 0, kLastClass));
  }
}

void set_surfaces(Request& request, Values values) {
  std::vector<SurfaceKind>& kinds = request.read.surfaces;
  kinds.clear();
  for (const std::string& piece : split(values[0], ',')) {
    const auto kind =
        static_cast<SurfaceKind>(choice(std::string(trimmed(piece)), surface_names()));
    if (request.read.shows(kind)) reject(values[0], "each surface at most once");
    kinds.push_back(kind);
  }
  if (!request.read.shows(SurfaceKind::kPoints)) return;
  if (kinds.size() > 1) reject(values[0], "points alone, or a list of ground, top and height");
  kinds.clear();
}

}  // namespace

std::vector<std::string> surface_names() { return {"points", "ground", "top", "height"}; }

std::vector<Option> source_flags() {
  return {
      {"-zfield", "NAME", "the points' z",
       "The attribute, text column or raster band that holds the values. Several names joined by "
       "commas give a band each.",
       [](Request& r, Values v) { r.read.z_field = v[0]; }},
      {"-by", "NAME", "",
       "Makes a band for each value of this attribute or column, such as a date, in order.",
       [](Request& r, Values v) {
         if (v[0].empty()) reject(v[0], "the name of an attribute or column");
         r.read.by_field = v[0];
       }},
      {"-columns", "X,Y,Z", "found by name",
       "The columns of a text file or table that hold x, y and z: names, or numbers from 1.",
       set_columns},
      {"-decimal", "point|comma", "found from the text", "The decimal mark of a text file.",
       [](Request& r, Values v) {
         r.read.decimal = choice(v[0], {"point", "comma"}) == 0 ? Decimal::kPoint : Decimal::kComma;
       }},
      {"-srcnodata", "NUMBER", "", "Skips the points that have this value, such as -9999.",
       [](Request& r, Values v) { r.read.nodata = any_number(v[0]); }},
      {"-skipfailures", "", "",
       "Skips and counts unreadable lines, features and tiles, and points that cannot be "
       "reprojected.",
       [](Request& r, Values) { r.read.skip_failures = true; }},
      {"-class", "N[,N]...", "all", "Keeps the lidar points of these classes; 2 is ground.",
       set_classes},
      {"-returns", "all|first|last", "all", "Keeps these returns of each lidar pulse.",
       [](Request& r, Values v) {
         r.read.returns = static_cast<Returns>(choice(v[0], {"all", "first", "last"}));
       }},
      {"-surface", "points|ground|top|height", "points",
       "What to grid of a point cloud: all its points, the bare earth, what is seen from above, or "
       "the height of that above the earth. A list, such as ground,top, gives a band for each.",
       set_surfaces},
      {"-s_srs", "CRS", "each source's own", "The CRS that the points are in, x being east.",
       [](Request& r, Values v) { r.read.source_crs = v[0]; }},
      {"-t_srs", "CRS", "the first source's",
       "Reprojects the points to this CRS. Extents, cell sizes and clip areas are then in it too.",
       [](Request& r, Values v) { r.read.target_crs = v[0]; }},
      {"-z_increase", "NUMBER", "0", "Is added to each value before gridding.",
       [](Request& r, Values v) { r.read.z_increase = finite_number(v[0]); }},
      {"-z_multiply", "NUMBER", "1", "Multiplies each value, after -z_increase.",
       [](Request& r, Values v) { r.read.z_multiply = finite_number(v[0]); }},
      {"-l", "LAYER", "the only layer", "The layer to read. Repeat it for one band per layer.",
       [](Request& r, Values v) { r.read.layers.push_back(v[0]); }},
      {"-sql", "QUERY", "", "Grids the result of this query, as the first band.",
       [](Request& r, Values v) { r.read.sql = v[0]; }},
      {"-where", "CONDITION", "", "Keeps the features that meet this SQL condition, in every band.",
       [](Request& r, Values v) { r.read.where = v[0]; }},
      {"-spat", "XMIN YMIN XMAX YMAX", "", "Keeps the points in this rectangle or on its edge.",
       [](Request& r, Values v) { r.read.spat = rectangle(v); }},
      {.name = "-clipsrc",
       .values = "AREA",
       .fallback = "",
       .help = "Keeps the points in this area or on its edge: XMIN YMIN XMAX YMAX, a polygon or "
               "multipolygon as WKT, a vector dataset of polygons, or spat_extent.",
       .apply = set_clip,
       .or_rectangle = true},
      {"-clipsrclayer", "LAYER", "the first layer", "The layer of the -clipsrc dataset.",
       [](Request& r, Values v) { r.read.clip.layer = v[0]; }},
      {"-clipsrcsql", "QUERY", "", "A query on the -clipsrc dataset, in place of a layer.",
       [](Request& r, Values v) { r.read.clip.sql = v[0]; }},
      {"-clipsrcwhere", "CONDITION", "",
       "Uses only the -clipsrc polygons that meet this condition.",
       [](Request& r, Values v) { r.read.clip.where = v[0]; }},
      {"-oo", "NAME=VALUE", "", "An open option of SOURCE's OGR driver. May be repeated.",
       [](Request& r, Values v) {
         if (v[0].find('=') == std::string::npos) reject(v[0], "NAME=VALUE");
         r.read.open_options.push_back(v[0]);
       }},
  };
}

}  // namespace nlpum::plugin
