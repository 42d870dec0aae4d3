// SPDX-License-Identifier: MIT
#include "adaptive/blend/blender.hpp"

#include <algorithm>

#include "adaptive/gap/handover.hpp"

namespace nlpum::adaptive {

void Blender::add(const Patch& patch, std::span<const double> x, std::span<const double> y) {
  const Disc& disc = patch.site.disc;
  const double scale = 1 / disc.radius;
  const IndexRange columns = within(x, disc.x, disc.radius);
  const IndexRange rows = within(y, disc.y, disc.radius);
  columns_.resize(columns.last - columns.first);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[i] = (x[columns.first + i] - disc.x) * scale;
  }
  if (columns_.empty() || rows.first == rows.last) {
    return;
  }
  const std::size_t width = columns_.size();
  columns_.resize(width + Queries::kPadding, 1);
  std::span<const double> sums;
  if (uses_lattice(patch)) {
    rows_.resize(rows.last - rows.first);
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      rows_[j] = (y[rows.first + j] - disc.y) * scale;
    }
    lattice_.build(patch, {{columns_[0], columns_[width - 1]}, {rows_.front(), rows_.back()}});
    sums = lattice_.fill(std::span(columns_).first(width), rows_);
  }
  const bool is_direct = uses_lattice(patch) && is_plain_(patch);
  // The cells of a row that lie in the disc are found from those of the row before.
  const std::size_t middle = std::ranges::lower_bound(columns_, 0.0) - columns_.begin();
  std::size_t first = middle;
  std::size_t last = middle;
  for (std::size_t row = rows.first; row < rows.last; ++row) {
    const double v = (y[row] - disc.y) * scale;
    const auto inside = [&](std::size_t i) { return columns_[i] * columns_[i] + v * v < 1; };
    while (first > 0 && inside(first - 1)) {
      --first;
    }
    while (first < middle && !inside(first)) {
      ++first;
    }
    while (last < width && inside(last)) {
      ++last;
    }
    while (last > middle && !inside(last - 1)) {
      --last;
    }
    const std::size_t place = row * x.size() + columns.first + first;
    const std::span<const double> across = std::span(columns_).subspan(first, last - first);
    const double* const row_sums =
        sums.empty() ? nullptr : &sums[(row - rows.first) * width + first];
    if (is_direct) {
      blend_row(patch, across, v, row_sums, datum_, &weighted_[place], &weights_[place]);
    } else {
      queue(patch, place, across, v, row_sums);
    }
  }
  flush(patch);
}

void Blender::add(const Patch& patch, const SortedPositions& places) {
  const Disc& disc = patch.site.disc;
  const double scale = 1 / disc.radius;
  const auto for_each_place = [&](const auto& use) {
    for (const Point& place : places.beside(disc)) {
      const double u = (place.x - disc.x) * scale;
      const double v = (place.y - disc.y) * scale;
      if (u * u + v * v < 1) {
        use(&place - places.sorted().data(), u, v);
      }
    }
  };
  if (uses_lattice(patch)) {
    Box wanted;
    for_each_place([&](std::size_t /*place*/, double u, double v) {
      wanted.add({{u, u}, {v, v}});
    });
    if (wanted.x.length() >= 0) {
      lattice_.build(patch, wanted);
    }
  }
  for_each_place([&](std::size_t place, double u, double v) {
    const double sum = uses_lattice(patch) ? lattice_.at(u, v) : 0;
    queue(patch, place, {&u, 1}, v, &sum);
  });
  flush(patch);
}

void Blender::queue(const Patch& patch, std::size_t place, std::span<const double> x, double y,
                    const double* sums) {
  while (!x.empty()) {
    const int at = queries_.count;
    const int length = static_cast<int>(std::min<std::size_t>(x.size(), Queries::kMost - at));
    for (int i = 0; i < length; ++i) {
      queries_.x[at + i] = x[i];
      queries_.y[at + i] = y;
    }
    if (uses_lattice(patch)) {
      std::copy_n(sums, length, &queries_.value[at]);
      sums += length;
    }
    runs_.push_back({place, length});
    place += length;
    x = x.subspan(length);
    queries_.count += length;
    if (queries_.count == Queries::kMost) {
      flush(patch);
    }
  }
}

void Blender::note_gap(const Patch& patch) {
  gap_sums_.resize(weights_.size());
  const double reach = point_reach(patch.region);
  int at = 0;
  for (const Run run : runs_) {
    for (int i = 0; i < run.length; ++i, ++at) {
      const double weight = queries_.weight[at];
      GapSums& sums = gap_sums_[run.place + i];
      sums.weight += weight;
      sums.reach += weight * reach;
      sums.linearity += weight * patch.region.linearity;
      sums.noise += weight * patch.region.noise;
      sums.given += weight * patch.given_to_gaps;
      sums.unfitted += patch.stencil.size == 0 ? weight : 0;
    }
  }
}

void Blender::flush(const Patch& patch) {
  if (queries_.count == 0) {
    return;
  }
  if (!uses_lattice(patch)) {
    sum_fit(patch, queries_, patch.in_floats && !is_precise_);
  }
  ask_(patch, queries_);
  if (patch.gap_fraction > 0) {
    note_gap(patch);
  }
  if (patch.stencil.size == 0) {
    runs_.clear();
  }
  const double datum = datum_;
  int at = 0;
  for (const Run run : runs_) {
    for (int i = 0; i < run.length; ++i) {
      weighted_[run.place + i] += queries_.weight[at + i] * (queries_.value[at + i] - datum);
      weights_[run.place + i] += queries_.weight[at + i];
    }
    at += run.length;
  }
  runs_.clear();
  queries_.count = 0;
}

}  // namespace nlpum::adaptive
