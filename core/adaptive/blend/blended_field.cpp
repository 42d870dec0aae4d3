// SPDX-License-Identifier: MIT
#include "adaptive/blend/blended_field.hpp"

#include <algorithm>

#include "adaptive/cliff/cliff_marks.hpp"
#include "adaptive/gap/share.hpp"
#include "adaptive/patch/fault_views.hpp"
#include "adaptive/patch/uncertainty.hpp"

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
    const Survey& survey = patchwork_->survey();
    evaluate(patch, queries, kind_ == Kind::kPreciseValue);
    shade(survey.barriers(), patch.site, queries);
    if (kind_ == Kind::kError || kind_ == Kind::kPredictionError) {
      set_errors(patch, kind_ == Kind::kPredictionError, queries);
      return;
    }
    if (kind_ == Kind::kCliff) {
      set_cliff_heights(patch, patchwork_->options().cell_size, queries);
    }
    set_gap_shares(survey, patch, queries);
  };
  return {places, is_height() ? patchwork_->survey().tree().heights().low : 0, ask};
}

void BlendedField::for_each_patch(std::vector<Site> sites,
                                  const std::function<void(const Patch&)>& use) const {
  if (is_height() || kind_ == Kind::kCliff) {
    const Survey& survey = patchwork_->survey();
    Patch unfitted;
    unfitted.gap_share = 1;
    unfitted.free = {0, 0};
    unfitted.stencil.base = survey.tree().heights().low;
    std::erase_if(sites, [&](const Site& site) {
      if (!site.is_empty) {
        return false;
      }
      unfitted.site = site;
      unfitted.ground = patchwork_->regions().ground_at(site.disc);
      const bool is_in_gap = lies_in_gap(survey, site.disc, unfitted.ground);
      if (is_in_gap) {
        use(unfitted);
      }
      return is_in_gap;
    });
  }
  patchwork_->for_each(sites, use);
}

double BlendedField::result(const Blender& blender, std::size_t index, const Point& place,
                            GapFill::Reader& gap_fill) const {
  if (!blender.covers(index)) {
    // A sliver between faults.
    const Places only({&place, 1}, patchwork_->cover().domain());
    Blender alone = make_blender(1);
    patchwork_->for_each(std::array{patchwork_->site_at(place)},
                         [&](const Patch& patch) { alone.add(patch, only); });
    return alone.covers(0) ? result(alone, 0, place, gap_fill)
                           : patchwork_->survey().tree().heights().middle();
  }
  if (is_height() && blender.gap_share(index) > 0) {
    return blender.value(index, gap_fill.height(place.x, place.y, blender.inverse_interval(index)));
  }
  const double value = blender.value(index);
  return kind_ == Kind::kError || kind_ == Kind::kPredictionError ? std::sqrt(value) : value;
}

void BlendedField::fill(std::span<const double> x, std::span<const double> y,
                        std::span<double> cells) const {
  const Box domain = patchwork_->cover().domain();
  const std::vector<double> columns = clamped(x, domain.x);
  const std::vector<double> rows = clamped(y, domain.y);
  std::vector<Site> sites = patchwork_->sites([&](const Disc& disc) {
    return reaches(columns, disc.x, disc.radius) && reaches(rows, disc.y, disc.radius);
  });
  Blender blender = make_blender(cells.size());
  for_each_patch(std::move(sites), [&](const Patch& patch) { blender.add(patch, columns, rows); });
  if (kind_ == Kind::kValue && patchwork_->survey().barriers().empty() && !blender.has_gaps()) {
    // Without faults every cell is covered, and result() would keep this from being vectorised.
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = blender.value(i);
    }
    return;
  }
  GapFill::Reader gap_fill(patchwork_->gap_fill());
  std::size_t index = 0;
  for (const double row : rows) {
    for (const double column : columns) {
      cells[index] = result(blender, index, {column, row}, gap_fill);
      ++index;
    }
  }
}

void BlendedField::sample(std::span<Point> positions) const {
  const Places places(positions, patchwork_->cover().domain());
  Blender blender = make_blender(positions.size());
  for_each_patch(patchwork_->sites([&](const Disc& disc) { return places.meet(disc); }),
                 [&](const Patch& patch) { blender.add(patch, places); });
  GapFill::Reader gap_fill(patchwork_->gap_fill());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[places.origin(i)].z = result(blender, i, places.sorted()[i], gap_fill);
  }
}

}  // namespace nlpum::adaptive
