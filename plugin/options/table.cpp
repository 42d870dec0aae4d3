// SPDX-License-Identifier: MIT
#include "options/table.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "options/parse.hpp"
#include "options/values.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

// These lists are in the order of the core's enumerations.
std::vector<std::string> method_names() { return {"adaptive", "paper"}; }
std::vector<std::string> weight_names() { return {"wendland0", "wendland2", "wendland4"}; }
std::vector<std::string> kernel_names() {
  return {"gaussian", "imq",       "matern0",   "matern2",
          "matern4",  "wendland0", "wendland2", "wendland4"};
}

Edges edges(Values values) {
  const Edges given{finite_number(values[0]), finite_number(values[1])};
  if (given.from == given.to) reject(values[0] + " " + values[1], "two different edges");
  return given;
}

int cell_count(const std::string& text) {
  return whole_number(text, 0, std::numeric_limits<int>::max());
}

std::optional<double> noise_level(const std::string& text) {
  if (lower_case(text) == "auto") return std::nullopt;
  const double level = to_number(trimmed(text)).value_or(NAN);
  if (!std::isfinite(level) || level < 0) reject(text, "auto or a number of at least 0");
  return level;
}

void set_cell_size(Request& request, Values values) {
  GridOptions& grid = request.grid;
  grid.auto_cell_size = values.size() == 1;
  grid.x.cell_size = grid.auto_cell_size ? 0 : positive_number(values[0]);
  grid.y.cell_size = grid.auto_cell_size ? 0 : positive_number(values[1]);
}

std::vector<Option> raster_flags() {
  return {
      {"-a", "NAME[:KEY=VALUE]...", "nlpum",
       "The algorithm and its keys. These names run GDAL's own code, with gdal_grid's keys: " +
           join(gdal_algorithms()) + ".",
       [](Request& r, Values v) { parse_algorithm(v[0], r); }},
      {"-txe", "XMIN XMAX", "the points' extent", "Outer edges of the first and last columns.",
       [](Request& r, Values v) { r.grid.x.edges = edges(v); }},
      {"-tye", "YMIN YMAX", "the points' extent",
       "Outer edges of the rows. Either order gives a north-up raster.",
       [](Request& r, Values v) { r.grid.y.edges = edges(v); }},
      {"-te_srs", "CRS", "the raster's",
       "The CRS of -txe and -tye. The raster covers that rectangle, in its own CRS.",
       [](Request& r, Values v) { r.grid.edges_crs = v[0]; }},
      {"-outsize", "COLUMNS ROWS", "256 256", "The raster's size in cells. 0 means 256.",
       [](Request& r, Values v) {
         r.grid.x.cells = cell_count(v[0]);
         r.grid.y.cells = cell_count(v[1]);
       }},
      {.name = "-tr",
       .values = "WIDTH HEIGHT",
       .fallback = "",
       .help = "The cell size, in place of -outsize; the one word auto picks a round size from the "
               "points' spacing. Edges that are not given fall on multiples of it. Given edges are "
               "kept, with a warning if that changes the cell size.",
       .apply = set_cell_size,
       .or_auto = true},
      {"-tap", "", "",
       "With -tr, moves given edges out to multiples of the cell size, which is then exact.",
       [](Request& r, Values) { r.grid.aligned = true; }},
      {"-ot", "TYPE", "Float64",
       "The cell type: Byte, Int16, Float32 or another of GDAL's. Integers are rounded and "
       "clamped.",
       [](Request& r, Values v) { r.write.type = cell_type(v[0]); }},
      {"-of", "FORMAT", "from DEST's extension", "The GDAL driver that writes DEST.",
       [](Request& r, Values v) { r.write.format = v[0]; }, "-f"},
      {"-co", "NAME=VALUE", "", "A creation option of that driver. May be repeated.",
       [](Request& r, Values v) {
         if (v[0].find('=') == std::string::npos) reject(v[0], "NAME=VALUE");
         r.write.creation_options.push_back(v[0]);
       }},
      {"-a_srs", "CRS", "the source's CRS", "Labels DEST with this CRS. Nothing is reprojected.",
       [](Request& r, Values v) { r.crs = v[0]; }},
  };
}

/// The program hands these flags to GDAL before it parses the rest.
void left_to_gdal(Request& /*request*/, Values /*values*/) {
  throw std::invalid_argument("it works only on a program's command line");
}

std::vector<Option> general_flags() {
  return {
      {"-q", "", "", "Prints no progress bar and no report. Warnings still show.",
       [](Request& r, Values) { r.quiet = true; }, "-quiet --quiet"},
      {"--config", "KEY VALUE", "", "Sets one of GDAL's configuration options. May be repeated.",
       left_to_gdal},
      {"--optfile", "FILE", "",
       "Reads more words from a file. Double quotes group words, and lines that start with # are "
       "skipped.",
       left_to_gdal},
      {"--formats", "", "", "Lists GDAL's raster drivers.", left_to_gdal},
      {"--help-general", "", "",
       "Lists GDAL's other general flags, such as --debug, which work here too.", left_to_gdal},
      {"--help", "", "", "Prints the flags and keys.",
       [](Request& r, Values) { r.show_help = true; }, "-h --long-usage"},
      {"--version", "", "", "Prints the versions of nlpum and GDAL.",
       [](Request& r, Values) { r.show_version = true; }, "--utility_version"},
  };
}

std::vector<Option> make_flags() {
  std::vector<Option> table;
  for (const auto& part : {raster_flags(), source_flags(), terrain_flags(), general_flags()}) {
    table.insert(table.end(), part.begin(), part.end());
  }
  return table;
}

Option for_paper(Option option) {
  option.only_for = Method::kPaper;
  return option;
}

Option for_adaptive(Option option) {
  option.only_for = Method::kAdaptive;
  return option;
}

std::vector<Option> make_keys() {
  const PaperOptions paper;
  return {
      {"nodata", "NUMBER", "", "DEST's nodata value, which may be nan. It must fit the cell type.",
       [](Request& r, Values v) { r.write.nodata = any_number(v[0]); }},
      {"method", "NAME", method_names()[static_cast<std::size_t>(Options().method)],
       "adaptive needs no tuning; paper is NL-PUM as published.",
       [](Request& r, Values v) {
         r.surface.method = static_cast<Method>(choice(v[0], method_names()));
       }},
      {"duplicates", "RULE", "mean",
       "The value of a position that several points share: mean, median, min or max. error "
       "refuses such points.",
       [](Request& r, Values v) {
         r.duplicates =
             static_cast<Duplicates>(choice(v[0], {"mean", "median", "min", "max", "error"}));
       }},
      {"radius", "R", "",
       "Cells farther than this from every point are nodata. In the units of y, and above 0.",
       [](Request& r, Values v) { r.limits.radius = positive_number(v[0]); }},
      {"mask", "none|hull|footprint", "none",
       "Makes cells nodata outside the points' convex hull, or outside the survey's own outline.",
       [](Request& r, Values v) {
         r.limits.mask = static_cast<MaskKind>(choice(v[0], {"none", "hull", "footprint"}));
       }},
      {"min", "NUMBER", "", "Lower values of the surface are raised to this.",
       [](Request& r, Values v) { r.limits.min = finite_number(v[0]); }},
      {"max", "NUMBER", "", "Higher values of the surface are lowered to this.",
       [](Request& r, Values v) { r.limits.max = finite_number(v[0]); }},
      {"envelope", "none|min|max", "none",
       "min keeps each cell at or below every point in it, and max at or above. Shoal-safe depths "
       "need min.",
       [](Request& r, Values v) {
         r.limits.envelope = static_cast<Envelope>(choice(v[0], {"none", "min", "max"}));
       }},
      {"transform", "auto|none|log|sqrt", "auto",
       "Grids the log or root of skewed values. auto may do so with a covariate, and keeps values "
       "that pile up at 0 from going below it.",
       [](Request& r, Values v) {
         r.values.transform = static_cast<Transform>(choice(v[0], {"auto", "none", "log", "sqrt"}));
       }},
      {"period", "NUMBER", "", "The values are directions that come round after this, such as 360.",
       [](Request& r, Values v) { r.values.period = positive_number(v[0]); }},
      {"outliers", "keep|reject", "keep", "reject leaves out isolated outliers, and counts them.",
       [](Request& r, Values v) {
         r.reject_outliers = choice(v[0], {"keep", "reject"}) == 1;
       }},
      {"classification", "use|ignore", "use",
       "ignore makes -surface find the ground anew in lidar that has classes.",
       [](Request& r, Values v) {
         r.read.ignore_classes = choice(v[0], {"use", "ignore"}) == 1;
       }},
      for_adaptive({"noise", "auto|0|SD", "auto",
                    "The standard deviation of the values' errors, in z units. auto finds it from "
                    "the data; 0 honours every point.",
                    [](Request& r, Values v) { r.surface.adaptive.noise = noise_level(v[0]); }}),
      for_adaptive({"cliffs", "auto|off", "auto",
                    "auto finds cliffs and keeps them sharp; off gives a continuous surface.",
                    [](Request& r, Values v) {
                      r.surface.adaptive.cliffs = choice(v[0], {"auto", "off"}) == 0;
                    }}),
      for_adaptive(
          {"min_cliff", "H", to_text(AdaptiveOptions().min_cliff),
           "Steps lower than this, in z units, are not treated as cliffs. At least 0.",
           [](Request& r, Values v) { r.surface.adaptive.min_cliff = non_negative_number(v[0]); }}),
      for_paper({"kernel", "NAME", kernel_names()[static_cast<std::size_t>(paper.kernel)],
                 "The radial basis function: " + join(kernel_names()) + ".",
                 [](Request& r, Values v) {
                   r.surface.paper.kernel = static_cast<Kernel>(choice(v[0], kernel_names()));
                 }}),
      for_paper({"weight", "NAME", weight_names()[static_cast<std::size_t>(paper.weight)],
                 "The function that blends the discs: " + join(weight_names()) + ".",
                 [](Request& r, Values v) {
                   r.surface.paper.weight = static_cast<Weight>(choice(v[0], weight_names()));
                 }}),
      for_paper({"shape", "NUMBER", to_text(paper.shape),
                 "Multiplies distances in the kernel, the longer side of the points' box being 1. "
                 "Above 0.",
                 [](Request& r, Values v) { r.surface.paper.shape = positive_number(v[0]); }}),
      for_paper({"power", "NUMBER", to_text(paper.power),
                 "The exponent t of the non-linear weights; 0 is the classical PUM. At least 0.",
                 [](Request& r, Values v) { r.surface.paper.power = non_negative_number(v[0]); }}),
      for_paper({"epsilon", "NUMBER", to_text(paper.epsilon),
                 "Added to the smoothness indicator. Above 0.",
                 [](Request& r, Values v) { r.surface.paper.epsilon = positive_number(v[0]); }}),
      for_paper({"threshold", "NUMBER", to_text(paper.threshold),
                 "Discs of less weight have no say in finding a jump. At least 0, below 1.",
                 [](Request& r, Values v) {
                   const double share = finite_number(v[0]);
                   if (share < 0 || share >= 1) reject(v[0], "a number of at least 0, below 1");
                   r.surface.paper.threshold = share;
                 }}),
  };
}

}  // namespace

std::vector<std::string> gdal_algorithms() {
  return {"invdist",
          "invdistnn",
          "average",
          "nearest",
          "linear",
          "minimum",
          "maximum",
          "range",
          "count",
          "average_distance",
          "average_distance_pts"};
}

const std::vector<Option>& flags() {
  static const std::vector<Option> table = make_flags();
  return table;
}

const std::vector<Option>& keys() {
  static const std::vector<Option> table = make_keys();
  return table;
}

std::string method_key(Method method) {
  return "method=" + method_names()[static_cast<std::size_t>(method)];
}

}  // namespace nlpum::plugin
