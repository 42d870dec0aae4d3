// SPDX-License-Identifier: MIT
#include "value_model/own_values.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "filter/reproject.hpp"
#include "read/source.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

std::pair<double, double> position_key(const Point& point) { return {point.x, point.y}; }

std::vector<LayerPoints> read_own_field(const std::vector<std::string>& paths, ReadJob job,
                                        const std::string& label_wkt, const std::string& field) {
  for (const std::string& path : paths) {
    if (job.dataset != nullptr || !is_pipe(path)) continue;
    throw std::invalid_argument("-covariate_field reads the source twice, and " + path +
                                " is a pipe; save it to a file");
  }
  ReadOptions& options = job.options;
  options.z_field = field;
  options.columns.resize(std::min<std::size_t>(options.columns.size(), 2));
  options.z_increase = 0;
  options.z_multiply = 1;
  options.noise_field.clear();
  options.by_field.clear();
  job.progress = {};
  // The first reading has warned of the records, and points with no value here are counted later.
  std::vector<std::string> repeated;
  const WarningCatcher catcher(repeated);
  try {
    return read_sources(paths, job, label_wkt, nullptr);
  } catch (const std::exception& error) {
    // The readers take the field for that of -zfield.
    const std::string reason = CPLString(error.what()).replaceAll("-zfield", "-covariate_field");
    throw std::runtime_error("-covariate_field " + field + ": " + reason);
  }
}

}  // namespace

OwnValues::OwnValues(const std::vector<std::string>& paths, ReadJob job,
                     const std::string& label_wkt, const std::string& field, const Layout& layout)
    : geographic_(layout.geographic) {
  std::vector<Point> all;
  for (LayerPoints& layer : read_own_field(paths, std::move(job), label_wkt, field)) {
    // -like may have moved the points after they were read.
    if (!layer.crs_wkt.empty() && !layout.crs_wkt.empty())
      layer.cloud.change(Reprojection{paths[0], layer.crs_wkt, layout.crs_wkt, true});
    constexpr std::size_t kMostSampled = 10'000;
    const std::vector<Point>& points = layer.cloud.held().points;
    for (std::size_t i = 0; i < points.size(); i += points.size() / kMostSampled + 1)
      sample_.push_back(points[i]);
    for (const Point& point : points) all.push_back(key_of(point));
  }
  std::ranges::sort(all, {},
                    [](const Point& point) { return std::tie(point.x, point.y, point.z); });
  double count = 0;
  for (const Point& point : all) {
    if (table_.empty() || position_key(table_.back()) != position_key(point)) {
      table_.push_back(point);
      count = 0;
    }
    table_.back().z += (point.z - table_.back().z) / ++count;
  }
}

Point OwnValues::key_of(Point point) const {
  // Moving a longitude by whole turns rounds it. This sum rounds it more, and alike from any turn.
  constexpr double kManyTurns = 360 * 1024.0 * 1024.0;
  if (geographic_) point.x = std::fmod(point.x + kManyTurns, 360);
  return point;
}

std::optional<double> OwnValues::at(const Point& position) const {
  const auto key = position_key(key_of(position));
  const auto found = std::ranges::lower_bound(table_, key, {}, position_key);
  if (found == table_.end() || position_key(*found) != key) return std::nullopt;
  return found->z;
}

void OwnValues::compare_with(const Interpolator& raster, const std::string& field) const {
  std::vector<Point> cells = sample_;
  raster.sample(cells);
  adaptive::Range range;
  std::vector<std::pair<double, std::size_t>> differences;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (std::isnan(cells[i].z)) continue;
    range.add(cells[i].z);
    differences.emplace_back(std::abs(sample_[i].z - cells[i].z), i);
  }
  if (differences.size() < 3) return;
  // As shares of the raster's range at the points. A summit may stand well above a coarse cell.
  constexpr double kUsualDifference = 0.2;
  constexpr double kGreatestDifference = 2;
  std::ranges::sort(differences);
  const auto& [usual, typical] = differences[differences.size() / 2];
  const auto& [greatest, worst] = differences.back();
  const bool all_differ = usual > kUsualDifference * range.length();
  if (!all_differ && greatest <= kGreatestDifference * range.length()) return;
  const std::size_t shown = all_differ ? typical : worst;
  warn("-covariate_field " + field +
       CPLSPrintf(" is %g at (%.10g, %.10g), where its raster has %g; ", sample_[shown].z,
                  cells[shown].x, cells[shown].y, cells[shown].z) +
       (all_differ ? "most points differ so, so check the units and the CRS"
                   : "if that marks a missing value, leave the field empty there"));
}

}  // namespace nlpum::plugin
