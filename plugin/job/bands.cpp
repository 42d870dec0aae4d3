// SPDX-License-Identifier: MIT
#include "job/bands.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "job/tile_runs.hpp"
#include "options/table.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kFlat = 1e-10;  // A smaller slope is rounding error, and has no aspect.

template <class Test>
void overwrite(std::vector<double>& cells, double value, const std::vector<double>& by, Test test) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (test(by[i])) cells[i] = value;
  }
}

}  // namespace

std::vector<BandKind> band_kinds(const Request& request) {
  return request.bands.empty() ? std::vector{BandKind::kValue} : request.bands;
}

std::string band_unit(BandKind kind, const std::string& z_unit) {
  return kind == BandKind::kValue || kind == BandKind::kError || kind == BandKind::kCliff ? z_unit
                                                                                          : "";
}

std::string mask_names(const Request& request) {
  std::vector<std::string> names;
  if (!request.cutline.empty()) names.push_back("-cutline " + request.cutline);
  for (const std::string& path : request.values.covariates) names.push_back("-covariate " + path);
  if (request.limits.mask == MaskKind::kHull) names.emplace_back("mask=hull");
  if (request.limits.mask == MaskKind::kFootprint) names.emplace_back("mask=footprint");
  if (request.limits.radius) names.push_back("radius=" + to_text(*request.limits.radius));
  return join(names, " and ");
}

WriteOptions cell_format(const Request& request) {
  WriteOptions format = request.write;
  const bool has_blanks = request.limits.radius || request.limits.mask != MaskKind::kNone ||
                          !request.cutline.empty() || request.has_band(BandKind::kAspect) ||
                          !request.values.covariates.empty() || request.tiles.exist();
  if (has_blanks && !format.nodata) format.nodata = default_nodata(format.type);
  // An overview averages cells, which would show a shoal too deep.
  if (request.limits.envelope != Envelope::kNone && lower_case(format.format) == "cog" &&
      std::ranges::none_of(format.creation_options, [](const std::string& option) {
        return lower_case(option).starts_with("overview");
      }))
    format.creation_options.emplace_back("OVERVIEWS=NONE");
  return format;
}

Bands::Bands(const LayerModel& model, OpenModels& models)
    : limits_(model.limits),
      axes_(model.axes),
      water_(model.water),
      envelope_(model.envelope),
      threads_(models.threads()),
      surface_(model.open(models)),
      distance_(model.distances ? std::optional(models.distances(*model.distances)) : std::nullopt),
      mask_(model, distance_, threads_) {}

Surface Bands::field(BandKind kind) const {
  switch (kind) {
    case BandKind::kValue:
      return surface_.value();
    case BandKind::kError:
      return surface_.value().field(Quantity::kError);
    case BandKind::kSlope:
      return surface_.value().field(Quantity::kSlope);
    case BandKind::kAspect:
      return surface_.value().field(Quantity::kAspect);
    case BandKind::kCurvature:
      return surface_.value().field(Quantity::kCurvature);
    case BandKind::kCliff:
      return surface_.value().field(Quantity::kCliff);
    case BandKind::kWater:
      return SurfaceFactory::water_mask(water_.open(), threads_);
    case BandKind::kDistance:
      break;
  }
  return distance_.value();
}

std::vector<double> Bands::sample(BandKind kind, const Sampler& sampler) const {
  std::vector<double> cells = sampler(field(kind));
  const bool is_bounded = limits_.min || limits_.max;
  if (kind == BandKind::kValue && is_bounded) {
    for (double& cell : cells) cell = limits_.bounded(cell);
  } else if (kind == BandKind::kSlope) {
    for (double& cell : cells) cell = std::atan(cell * axes_.z_scale) * (180 / std::numbers::pi);
  } else if (kind == BandKind::kAspect) {
    for (double& cell : cells) cell = axes_.true_aspect(cell);
    overwrite(cells, NAN, sampler(field(BandKind::kSlope)), [](double s) { return s < kFlat; });
  }
  if (is_bounded &&
      (kind == BandKind::kSlope || kind == BandKind::kAspect || kind == BandKind::kCurvature)) {
    // The surface is flat where min or max cuts it off.
    overwrite(cells, kind == BandKind::kAspect ? NAN : 0.0, sampler(field(BandKind::kValue)),
              [&](double z) { return z != limits_.bounded(z); });
  }
  return cells;
}

std::vector<double> Bands::render(BandKind kind, const Grid& grid, const Window& window) const {
  std::vector<double> cells = render_masked(kind, grid, window);
  // It comes last, so that no bound, water or line can put a cell past a point.
  if (kind == BandKind::kValue) envelope_.hold(grid, window, cells);
  return cells;
}

std::vector<double> Bands::render_masked(BandKind kind, const Grid& grid,
                                         const Window& window) const {
  if (mask_.keeps_all()) {
    return sample(kind, [&](const Surface& surface) {
      std::vector<double> values(static_cast<std::size_t>(window.columns) * window.rows);
      surface.render(grid, window, values);
      return values;
    });
  }
  const KeptCells kept = mask_.kept_cells(grid, window);
  const auto render_kept = [&](const Surface& surface) {
    std::vector<double> values(kept.flags.size());
    if (!values.empty())
      SurfaceFactory::render_wanted(surface, grid, kept.window, kept.flags, values);
    return values;
  };
  return kept.spread(sample(kind, render_kept), window);
}

std::vector<double> Bands::evaluate(BandKind kind, std::span<const double> x,
                                    std::span<const double> y) const {
  const auto at = [&](std::span<const double> xs, std::span<const double> ys) {
    return sample(kind, [&](const Surface& surface) { return surface.evaluate(xs, ys); });
  };
  const auto is_finite = [](double value) { return std::isfinite(value); };
  const bool are_sound = x.size() == y.size() && std::ranges::all_of(x, is_finite) &&
                         std::ranges::all_of(y, is_finite);
  if (mask_.keeps_all() || !are_sound) return at(x, y);  // The surface says what is wrong.
  const std::vector<std::size_t> kept = mask_.kept_positions(x, y);
  const std::vector<double> found = at(picked(x, kept), picked(y, kept));
  std::vector<double> values(x.size(), NAN);
  for (std::size_t i = 0; i < kept.size(); ++i) values[kept[i]] = found[i];
  return values;
}

bool Bands::stream(BandKind kind, const Grid& grid, const TileSink& sink) const {
  const bool is_plain = kind != BandKind::kSlope && kind != BandKind::kAspect &&
                        mask_.keeps_all() && !limits_.min && !limits_.max && !envelope_.exist();
  if (is_plain) return field(kind).stream(grid, sink);
  // Masks and bounds need a second field, and computing that inside the sink would use only one
  // thread. So several tiles are rendered at a time, on all threads, and then passed on.
  const TileRuns runs(grid, TileRuns::kLongest);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (!hand_out_tiles(runs[i], render(kind, grid, runs[i]), sink)) return false;
  }
  return true;
}

}  // namespace nlpum::plugin
