// SPDX-License-Identifier: MIT
#include "adaptive/blend/blended_field.hpp"

#include <algorithm>

#include "adaptive/fault/views.hpp"
#include "adaptive/lines/cliff_marks.hpp"
#include "adaptive/trust/uncertainty.hpp"

namespace nlpum::adaptive {
namespace {

using Kind = BlendedField::Kind;

std::vector<double> clamped(std::span<const double> axis, const Range& range) {
  std::vector<double> result(axis.size());
  std::ranges::transform(axis, result.begin(),
                         [&](double value) { return std::clamp(value, range.low, range.high); });
  return result;
}

bool reaches(std::span<const double> axis, double centre, double radius) {
  const auto first = std::ranges::lower_bound(axis, centre - radius);
  return first != axis.end() && *first <= centre + radius;
}

void set_errors(const Patch& patch, bool with_noise, Queries& queries) {
  Fit fit = patch.fit;
  Precision precision;
  solve(std::array{Problem{&patch.stencil, &patch.heights, &fit, &precision}});
  set_error_variances(patch, precision, queries);
  for (int i = 0; with_noise && i < queries.count; ++i) {
    queries.value[i] += noise_variance(patch);
  }
}

}  // namespace

Blender BlendedField::make_blender(std::size_t places) const {
  const auto ask = [this](const Patch& patch, Queries& queries) {
    evaluate(patch, queries, kind_ == Kind::kPreciseValue);
    shade(patchwork_->survey().barriers(), patch.site, queries);
    if (kind_ == Kind::kError || kind_ == Kind::kPredictionError) {
      set_errors(patch, kind_ == Kind::kPredictionError, queries);
    } else if (kind_ == Kind::kCliff) {
      set_cliff_heights(patch, patchwork_->options().cell_size, queries);
    }
  };
  const bool is_height = kind_ == Kind::kValue || kind_ == Kind::kPreciseValue;
  return {places, is_height ? patchwork_->survey().tree().heights().low : 0, ask};
}

double BlendedField::result(const Blender& blender, std::size_t index, const Point& place) const {
  if (!blender.covers(index)) {
    // A sliver between faults.
    const Places only({&place, 1}, patchwork_->cover().domain());
    Blender alone = make_blender(1);
    patchwork_->for_each(std::array{patchwork_->site_at(place)},
                         [&](const Patch& patch) { alone.add(patch, only); });
    return alone.covers(0) ? result(alone, 0, place)
                           : patchwork_->survey().tree().heights().middle();
  }
  const double value = blender.value(index);
  return kind_ == Kind::kError || kind_ == Kind::kPredictionError ? std::sqrt(value) : value;
}

void BlendedField::fill(std::span<const double> x, std::span<const double> y,
                        std::span<double> cells) const {
  const Box domain = patchwork_->cover().domain();
  const std::vector<double> columns = clamped(x, domain.x);
  const std::vector<double> rows = clamped(y, domain.y);
  const std::vector<Site> sites = patchwork_->sites([&](const Disc& disc) {
    return reaches(columns, disc.x, disc.radius) && reaches(rows, disc.y, disc.radius);
  });
  Blender blender = make_blender(cells.size());
  patchwork_->for_each(sites, [&](const Patch& patch) { blender.add(patch, columns, rows); });
  if (kind_ == Kind::kValue && patchwork_->survey().barriers().empty()) {
    // Without faults every cell is covered, and result() would keep this from being vectorised.
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = blender.value(i);
    }
    return;
  }
  std::size_t index = 0;
  for (const double row : rows) {
    for (const double column : columns) {
      cells[index] = result(blender, index, {column, row});
      ++index;
    }
  }
}

void BlendedField::sample(std::span<Point> positions) const {
  const Places places(positions, patchwork_->cover().domain());
  Blender blender = make_blender(positions.size());
  patchwork_->for_each(patchwork_->sites([&](const Disc& disc) { return places.meet(disc); }),
                       [&](const Patch& patch) { blender.add(patch, places); });
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[places.origin(i)].z = result(blender, i, places.sorted()[i]);
  }
}

}  // namespace nlpum::adaptive
