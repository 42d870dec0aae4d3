// SPDX-License-Identifier: MIT
#include "options/parse.hpp"

#include <stdexcept>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

void check_bands(const Request& request) {
  const Limits& limits = request.limits;
  if (limits.min && limits.max && *limits.min > *limits.max) {
    throw std::invalid_argument("min is above max; swap them");
  }
  if (request.is_adaptive()) return;
  for (const BandKind band : request.bands) {
    if (band == BandKind::kValue || band == BandKind::kDistance) continue;
    throw std::invalid_argument("-bands " + band_names()[static_cast<std::size_t>(band)] +
                                " needs -a nlpum with method=adaptive, which is the default");
  }
}

void check_surface(const Request& request) {
  const ReadOptions& read = request.read;
  if (!request.classified.empty() && (!read.shows_ground() || read.band_count() > 1)) {
    throw std::invalid_argument(
        "-classified needs one layer, and -surface ground or -surface height");
  }
  if (read.ignore_classes && !read.needs_ground()) {
    warn("classification=ignore has no effect without -surface");
  }
  if (read.surface == SurfaceKind::kHeight && !request.gdal_algorithm.empty()) {
    throw std::invalid_argument(
        "-surface height is the difference of two surfaces, which only nlpum makes; leave out -a, "
        "or ask -surface top and -surface ground");
  }
}

void check_values(const Request& request) {
  const ValueOptions& values = request.values;
  const bool has_covariates = !values.covariates.empty();
  const bool is_transformed =
      values.transform == Transform::kLog || values.transform == Transform::kSqrt;
  const bool has_period = values.period.has_value();
  const auto refuse_if = [](bool holds, const std::string& message) {
    if (holds) throw std::invalid_argument(message);
  };
  refuse_if(values.covariate_fields.size() > values.covariates.size(),
            "each -covariate_field needs a -covariate, the raster of the same quantity");
  if (!has_covariates && !is_transformed && !has_period) return;
  const std::string name = has_period ? "period" : has_covariates ? "-covariate" : "transform";
  refuse_if(!request.is_adaptive(),
            name + " needs -a nlpum with method=adaptive, which is the default");
  refuse_if(shapes_terrain(request),
            name +
                " cannot be combined with -surface, -water, -breaklines, -streams or "
                "-channels, which shape terrain; leave one out");
  refuse_if(request.reject_outliers && (has_period || has_covariates),
            name +
                " cannot be combined with outliers=reject, which judges the plain values; find "
                "outliers with -residuals, and leave them out with -where");
  if (!has_period) return;
  refuse_if(
      has_covariates || is_transformed || request.limits.min || request.limits.max ||
          (request.duplicates != Duplicates::kMean && request.duplicates != Duplicates::kError),
      "directions have no order, so period cannot be combined with -covariate, transform, "
      "min, max or duplicates=median|min|max; leave one out");
  refuse_if(request.has_band(BandKind::kSlope) || request.has_band(BandKind::kAspect) ||
                request.has_band(BandKind::kCurvature) || request.has_band(BandKind::kCliff) ||
                !request.cliff_lines.empty(),
            "with period there is no slope, aspect, curvature or cliff; ask for -bands "
            "value,error,distance at most, and leave out -cliff_lines");
}

}  // namespace

bool shapes_terrain(const Request& request) {
  return request.read.needs_ground() ||
         !(request.water + request.breaklines + request.streams + request.channels).empty();
}

Request parse_flags(const std::vector<std::string>& words, std::vector<std::string>* names,
                    const std::vector<Option>& table) {
  Request request;
  for (Values rest(words); !rest.empty();) {
    const std::string& word = rest.front();
    rest = rest.subspan(1);
    if (!word.starts_with('-') || word == "-") {
      if (names == nullptr) throw std::invalid_argument("expected a flag, not " + in_quotes(word));
      names->push_back(word);
      continue;
    }
    const Option& flag = find_option(table, word, "flag");
    const std::size_t count = flag.value_count(rest);
    if (rest.size() < count) {
      throw std::invalid_argument(flag.name + " needs " +
                                  (count == flag.value_count() ? flag.values : "four numbers"));
    }
    flag.store(rest.first(count), request);
    if (request.show_help || request.show_version) return request;
    rest = rest.subspan(count);
  }
  check_request(request);
  return request;
}

Request parse_command_line(const std::vector<std::string>& words, const Program& program) {
  std::vector<std::string> names;
  Request request = parse_flags(words, &names, program.flags);
  if (request.show_help || request.show_version) return request;
  if (names.size() < 2) {
    throw std::invalid_argument(std::string(names.empty() ? "SOURCE and DEST are" : "DEST is") +
                                " missing; usage: " + program.name +
                                " [flags] SOURCE... DEST (see --help)");
  }
  request.source = names.front();
  request.more_sources.assign(names.begin() + 1, names.end() - 1);
  request.destination = names.back();
  return request;
}

void check_request(const Request& request) {
  const GridOptions& grid = request.grid;
  const bool has_cell_size = grid.x.cell_size > 0 || grid.auto_cell_size;
  if (!grid.like.empty() && (has_cell_size || grid.x.cells > 0 || grid.y.cells > 0 ||
                             grid.x.edges || grid.y.edges || !request.read.target_crs.empty())) {
    throw std::invalid_argument(
        "-like sets the grid and its CRS; leave out -txe, -tye, -tr, -outsize and -t_srs");
  }
  check_bands(request);
  check_surface(request);
  check_values(request);
  if (has_cell_size && (grid.x.cells > 0 || grid.y.cells > 0)) {
    throw std::invalid_argument("-tr and -outsize both set the cell size; give only one");
  }
  if (!grid.edges_crs.empty() && !(grid.x.edges && grid.y.edges)) {
    throw std::invalid_argument("-te_srs needs the whole extent; give -txe and -tye");
  }
  if (grid.aligned && !has_cell_size) {
    throw std::invalid_argument("-tap needs the cell size; give -tr");
  }
  if (!request.crs.empty() && !request.read.target_crs.empty()) {
    throw std::invalid_argument(
        "-a_srs and -t_srs both set the raster's CRS; give the points' own with -s_srs");
  }
  if (request.read.columns.size() == 3 && !request.read.z_field.empty()) {
    throw std::invalid_argument("-columns and -zfield both name the values; give only one");
  }
  if (request.workers > 0 && !request.scheduler.empty()) {
    throw std::invalid_argument("-workers and -scheduler both choose the cluster; give only one");
  }
  const ClipOptions& clip = request.read.clip;
  if (clip.is_spat_extent() && !request.read.spat) {
    throw std::invalid_argument("-clipsrc spat_extent needs -spat");
  }
}

}  // namespace nlpum::plugin
