// SPDX-License-Identifier: MIT
#include "adaptive/blend/blended_field.hpp"

#include <algorithm>

#include "adaptive/cliff/samples.hpp"
#include "adaptive/gap/gap_fraction.hpp"
#include "adaptive/patch/uncertainty.hpp"
#include "adaptive/patch/viewpoints.hpp"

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
  RbfFit fit = patch.fit;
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
    const IndexedInput& input = patch_set_->input();
    finish_values(patch, queries);
    apply_visibility(input.barriers(), patch.site, queries);
    if (kind_ == Kind::kError || kind_ == Kind::kPredictionError) {
      set_errors(patch, kind_ == Kind::kPredictionError, queries);
      return;
    }
    if (kind_ == Kind::kCliff) {
      set_cliff_heights(patch, patch_set_->options().cell_size, queries);
    }
    set_gap_fractions(input, patch, queries);
  };
  const auto is_plain = [this](const Patch& patch) {
    const IndexedInput& input = patch_set_->input();
    return kind_ == Kind::kValue && input.barriers().empty() && !hands_over(input, patch);
  };
  return {places, is_height() ? patch_set_->input().tree().heights().low : 0,
          kind_ == Kind::kPreciseValue, ask, is_plain};
}

void BlendedField::for_each_patch(std::vector<Site> sites,
                                  const std::function<void(const Patch&)>& use) const {
  if (is_height() || kind_ == Kind::kCliff) {
    const IndexedInput& input = patch_set_->input();
    Patch unfitted;
    unfitted.gap_fraction = 1;
    unfitted.free = {0, 0};
    unfitted.stencil.base = input.tree().heights().low;
    std::erase_if(sites, [&](const Site& site) {
      if (!site.is_empty) {
        return false;
      }
      unfitted.site = site;
      unfitted.region = patch_set_->regions().model_at(site.disc);
      const bool is_in_gap = lies_in_gap(input, site.disc, unfitted.region);
      if (is_in_gap) {
        use(unfitted);
      }
      return is_in_gap;
    });
  }
  patch_set_->for_each(sites, use);
}

double BlendedField::result(const Blender& blender, std::size_t index, const Point& place,
                            GapFill::Reader& gap_fill) const {
  if (!blender.covers(index)) {
    // No patch sees this place, which lies in a sliver between faults. It gets a patch of its own.
    const SortedPositions only({&place, 1}, patch_set_->cover().domain());
    Blender alone = make_blender(1);
    patch_set_->for_each(std::array{patch_set_->site_at(place)},
                         [&](const Patch& patch) { alone.add(patch, only); });
    return alone.covers(0) ? result(alone, 0, place, gap_fill)
                           : patch_set_->input().tree().heights().middle();
  }
  if (is_height() && blender.gap_fraction(index) > 0) {
    return blender.value(index, gap_fill.height(place.x, place.y, blender.inverse_interval(index)));
  }
  const double value = blender.value(index);
  return kind_ == Kind::kError || kind_ == Kind::kPredictionError ? std::sqrt(value) : value;
}

void BlendedField::fill(std::span<const double> x, std::span<const double> y,
                        std::span<double> cells) const {
  const Box domain = patch_set_->cover().domain();
  const std::vector<double> columns = clamped(x, domain.x);
  const std::vector<double> rows = clamped(y, domain.y);
  std::vector<Site> sites = patch_set_->sites([&](const Disc& disc) {
    return reaches(columns, disc.x, disc.radius) && reaches(rows, disc.y, disc.radius);
  });
  Blender blender = make_blender(cells.size());
  for_each_patch(std::move(sites), [&](const Patch& patch) { blender.add(patch, columns, rows); });
  if (kind_ == Kind::kValue && patch_set_->input().barriers().empty() && !blender.has_gaps()) {
    // Without faults every cell is covered. This loop can be vectorised, unlike a call to result().
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = blender.value(i);
    }
    return;
  }
  GapFill::Reader gap_fill(patch_set_->gap_fill());
  std::size_t index = 0;
  for (const double row : rows) {
    for (const double column : columns) {
      cells[index] = result(blender, index, {column, row}, gap_fill);
      ++index;
    }
  }
}

void BlendedField::sample(std::span<Point> positions) const {
  const SortedPositions places(positions, patch_set_->cover().domain());
  Blender blender = make_blender(positions.size());
  for_each_patch(patch_set_->sites([&](const Disc& disc) { return places.meet(disc); }),
                 [&](const Patch& patch) { blender.add(patch, places); });
  GapFill::Reader gap_fill(patch_set_->gap_fill());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[places.origin(i)].z = result(blender, i, places.sorted()[i], gap_fill);
  }
}

}  // namespace nlpum::adaptive
