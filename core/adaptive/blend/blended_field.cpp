// SPDX-License-Identifier: MIT
#include "adaptive/blend/blended_field.hpp"

#include <algorithm>

#include "adaptive/cliff/samples.hpp"
#include "adaptive/gap/handover.hpp"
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

/// The patches know nothing of the heights on breaklines. Where one is nearer than any point, the
/// variance falls with the distance to it.
double breakline_factor(const IndexedInput& input, Vector place) {
  if (input.breakline_vertices() == nullptr) {
    return 1;
  }
  const double to_point = input.tree().nearest(place.x, place.y).distance_squared;
  double least = to_point;
  input.barriers().for_each(
      {place.x, place.y, std::sqrt(input.nearest(place.x, place.y).distance_squared) * 1.001},
      [&](const Barriers::Segment& segment) {
        least = segment.is_fault() ? least : std::min(least, segment.distance_squared(place));
      });
  return least < to_point ? std::sqrt(least / to_point) : 1;
}

}  // namespace

Blender BlendedField::make_blender(std::size_t places) const {
  const auto ask = [this, near = Barriers()](const Patch& patch, Queries& queries) mutable {
    finish_values(patch, queries);
    near.set_to_part(patch_set_->input().barriers(), patch.site.disc);
    apply_visibility(near, patch.site, queries);
    if (is_error()) {
      set_errors(patch, kind_ == Kind::kPredictionError, queries);
      return;
    }
    if (kind_ == Kind::kCliff) {
      set_cliff_heights(patch, patch_set_->options().cell_size, queries);
    }
  };
  const auto is_plain = [this](const Patch& patch) {
    const IndexedInput& input = patch_set_->input();
    return kind_ == Kind::kValue && patch.gap_fraction == 0 &&
           !input.barriers().reach_into(patch.site.disc);
  };
  return {places, is_height() ? patch_set_->input().heights().low : 0, kind_ == Kind::kPreciseValue,
          ask, is_plain};
}

void BlendedField::for_each_patch(std::vector<Site> sites,
                                  const std::function<void(const Patch&)>& use) const {
  if (!is_error()) {
    const IndexedInput& input = patch_set_->input();
    Patch unfitted;
    unfitted.gap_fraction = 1;
    unfitted.free = {0, 0};
    std::erase_if(sites, [&](const Site& site) {
      if (site.points != 0) {
        return false;
      }
      unfitted.site = site;
      unfitted.region = patch_set_->regions().at(site.disc.x, site.disc.y);
      const bool is_in_gap = lies_in_gap(input, site.disc, unfitted.region);
      if (is_in_gap) {
        use(unfitted);
      }
      return is_in_gap;
    });
  }
  patch_set_->for_each(sites, use);
}

double BlendedField::of_patches(const Blender& blender, std::size_t index, Vector place) const {
  if (blender.covers(index)) {
    return blender.value(index);
  }
  if (blender.gap_sums(index).weight > 0) {
    return 0;
  }
  // No patch sees this place, which lies in a sliver between faults. It gets a patch of its own.
  const Point point{place.x, place.y};
  const SortedPositions only({&point, 1}, patch_set_->cover().domain());
  Blender alone = make_blender(1);
  patch_set_->for_each(std::array{patch_set_->site_at(point)},
                       [&](const Patch& patch) { alone.add(patch, only); });
  return alone.covers(0) ? alone.value(0) : patch_set_->input().heights().middle();
}

template <class PlaceOf>
void BlendedField::finish(const Blender& blender, const PlaceOf& place_of, const Box& box,
                          std::span<double> values) const {
  GapFill::Reader gap_fill(patch_set_->gap_fill());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = blender.covers(i) ? blender.value(i) : of_patches(blender, i, place_of(i));
  }
  if (is_error()) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = std::sqrt(values[i] * breakline_factor(patch_set_->input(), place_of(i)));
    }
    return;
  }
  const bool may_level = is_height() && !patch_set_->gap_fill().hull().holds(box);
  for (std::size_t i = 0; may_level && i < values.size(); ++i) {
    if (blender.covers(i) || blender.gap_sums(i).weight == 0) {
      const Vector place = place_of(i);
      values[i] = gap_fill.levelled(place.x, place.y, values[i]);
    }
  }
  if (blender.has_gaps()) {
    hand_over(blender, place_of, gap_fill, values);
  }
}

template <class PlaceOf>
void BlendedField::hand_over(const Blender& blender, const PlaceOf& place_of,
                             GapFill::Reader& gap_fill, std::span<double> values) const {
  const PointTree& tree = patch_set_->input().tree();
  const auto fill_at = [&](Vector place) {
    return is_height() ? gap_fill.height(place.x, place.y) : 0;
  };
  std::vector<Handover> run;
  std::vector<std::size_t> indices;
  const auto finish_run = [&] {
    set_gap_shares(tree, patch_set_->gap_fill().hull(), run);
    if (is_height() && std::ranges::any_of(run, [](const Handover& at) { return at.share > 0; })) {
      set_ties(
          tree,
          [&](const Point& point) {
            return point.z - fill_at({point.x, point.y});
          },
          run);
    }
    for (std::size_t k = 0; k < run.size(); ++k) {
      const std::size_t i = indices[k];
      if (const double share = run[k].share * blender.given_fraction(i); share > 0) {
        values[i] = std::lerp(values[i], fill_at(run[k].place) + run[k].tie, share);
      }
    }
    run.clear();
    indices.clear();
  };
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Blender::GapSums sums = blender.gap_sums(i);
    if (sums.given == 0) {
      continue;
    }
    const Handover next{place_of(i), sums.reach / sums.weight, sums.noise / sums.weight,
                        sums.linearity / sums.weight};
    if (!blender.covers(i)) {
      values[i] = fill_at(next.place);
      continue;
    }
    if (run.size() == kMostHandovers ||
        (!run.empty() && distance_squared(next.place, run[0].place) > square(3 * next.reach))) {
      finish_run();
    }
    run.push_back(next);
    indices.push_back(i);
  }
  finish_run();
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

  const auto width = static_cast<std::uint32_t>(columns.size());
  const auto place_of = [&](std::size_t i) {
    const auto cell = static_cast<std::uint32_t>(i);
    return Vector{columns[cell % width], rows[cell / width]};
  };
  finish(blender, place_of, {{columns.front(), columns.back()}, {rows.front(), rows.back()}},
         cells);
  if (is_height()) {
    patch_set_->faces().lay_over(columns, rows, smooth_sampler(), cells);
  }
}

std::vector<double> BlendedField::smooth_values(const SortedPositions& places) const {
  Blender blender = make_blender(places.sorted().size());
  for_each_patch(patch_set_->sites([&](const Disc& disc) { return places.meet(disc); }),
                 [&](const Patch& patch) { blender.add(patch, places); });

  const std::span<const Point> sorted = places.sorted();
  std::vector<double> values(sorted.size());
  const auto place_of = [&](std::size_t i) { return Vector{sorted[i].x, sorted[i].y}; };
  finish(blender, place_of, measure(sorted, 1).box, values);
  return values;
}

Faces::Sample BlendedField::smooth_sampler() const {
  return [this](std::span<Point> positions) {
    const SortedPositions places(positions, patch_set_->cover().domain());
    places.set_heights(smooth_values(places), positions);
  };
}

void BlendedField::sample(std::span<Point> positions) const {
  const SortedPositions places(positions, patch_set_->cover().domain());
  std::vector<double> values = smooth_values(places);
  if (is_height()) {
    patch_set_->faces().lay_over(places.sorted(), smooth_sampler(), values);
  }
  places.set_heights(values, positions);
}

}  // namespace nlpum::adaptive
