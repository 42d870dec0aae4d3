// SPDX-License-Identifier: MIT
#include "value_model/value_source.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "filter/reproject.hpp"
#include "layout/grid_layout.hpp"
#include "options/combinations.hpp"
#include "workspace/budget.hpp"

namespace nlpum::plugin {
namespace {

/// The covariates' caches together take this share of the memory cap, and at most so many bytes.
constexpr std::size_t kCapOverCaches = 16;
constexpr std::size_t kMostCacheBytes = std::size_t{64} << 20;

std::size_t count_blank_cells(const Interpolator& covariate, const Grid& grid) {
  check_raster_size(grid.columns, grid.rows);
  constexpr int kSide = Surface::kTileSide;
  std::size_t count = 0;
  for (int top = 0; top < grid.rows; top += std::min(kSide, grid.rows - top)) {
    for (int left = 0; left < grid.columns; left += std::min(kSide, grid.columns - left)) {
      std::vector<double> x(std::min(kSide, grid.columns - left));
      std::vector<double> y(std::min(kSide, grid.rows - top));
      std::ranges::generate(x, [&, column = left]() mutable { return grid.x(column++); });
      std::ranges::generate(y, [&, row = top]() mutable { return grid.y(row++); });
      std::ranges::sort(x);
      std::ranges::sort(y);
      std::vector<double> cells(x.size() * y.size());
      covariate.fill(x, y, cells);
      count += std::ranges::count_if(cells, [](double cell) { return std::isnan(cell); });
    }
  }
  return count;
}

}  // namespace

ValueSource::ValueSource(const Request& request, const Layout& layout,
                         const std::vector<std::string>& paths, const ReadJob& job)
    : options(request.values),
      name(paths.empty() ? "the input" : paths[0]),
      heeds_zeros(request.is_adaptive() && !shapes_terrain(request) && !options.period &&
                  options.transform != Transform::kNone) {
  for (const std::string& path : options.covariates) {
    const std::size_t bytes = std::min(memory_cap(request) / kCapOverCaches, kMostCacheBytes);
    covariates.emplace_back(Covariate::Source{path, layout.crs_wkt, layout.geographic,
                                              bytes / options.covariates.size()});
    if (!request.destination.empty())
      blank_cells.push_back(count_blank_cells(*covariates.back().open(), layout.grid));
  }
  for (const std::string& field : options.covariate_fields) {
    if (paths.empty())
      throw std::invalid_argument("covariate_field names a field of a file; leave it out");
    own.emplace_back(paths, job, crs_of_flag("-a_srs", request.crs), field, layout);
    own.back().compare_with(*covariates[own.size() - 1].open(), field);
  }
}

std::vector<double> ValueSource::covariate_at(std::size_t number,
                                              std::span<const Point> points) const {
  // Bounds the memory that sampling takes.
  constexpr std::size_t kMostAtOnce = 1 << 17;
  const std::shared_ptr<const Interpolator> raster = covariates[number].open();
  std::vector<double> values;
  values.reserve(points.size());
  while (values.size() < points.size()) {
    const auto rest = points.subspan(values.size());
    std::vector<Point> places(rest.begin(), rest.begin() + std::min(kMostAtOnce, rest.size()));
    raster->sample(places);
    for (const Point& place : places)
      values.push_back(number < own.size() ? own[number].at(place).value_or(place.z) : place.z);
  }
  return values;
}

std::vector<double> ValueSource::trend_at(const values::Trend& trend,
                                          std::span<const Point> points) const {
  std::vector<std::vector<double>> columns;
  columns.reserve(trend.terms.size());
  for (const values::Term& term : trend.terms)
    columns.push_back(covariate_at(term.covariate, points));
  std::vector<double> sums(points.size());
  std::vector<double> row(columns.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k < row.size(); ++k) row[k] = columns[k][i];
    sums[i] = trend.at(points[i].x, points[i].y, row);
  }
  return sums;
}

}  // namespace nlpum::plugin
