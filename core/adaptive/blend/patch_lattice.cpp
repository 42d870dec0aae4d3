// SPDX-License-Identifier: MIT
#include "adaptive/blend/patch_lattice.hpp"

#include <algorithm>
#include <cmath>

namespace nlpum::adaptive {
namespace {

Box widened(const Box& box, double by) {
  return {{box.x.low - by, box.x.high + by}, {box.y.low - by, box.y.high + by}};
}

}  // namespace

// Node i lies at (i - 1) / steps - 1.
inline PatchLattice::Taps PatchLattice::taps_at(double position) const {
  const double place = std::clamp((position + 1) * steps_, 0.0, side_ - 3.000001);
  const int first = static_cast<int>(place);
  const double t = place - first;
  const double s = 1 - t;
  return {
      first,
      {-0.5 * t * s * s, s * (1 + t - 1.5 * t * t), t * (1 + s - 1.5 * s * s), -0.5 * s * t * t}};
}

void PatchLattice::build(const Patch& patch, const Box& wanted) {
  steps_ = patch.lattice_steps;
  side_ = 2 * steps_ + 3;
  const Box with_bumps = widened(wanted, 1.0 / steps_);
  sum_nodes(patch, with_bumps);
  add_bumps(patch, with_bumps);
}

void PatchLattice::sum_nodes(const Patch& patch, const Box& wanted) {
  nodes_.assign(static_cast<std::size_t>(side_) * side_, 0);
  std::array<int, Queries::kMost> places;
  const auto flush = [&] {
    sum_fit(patch, queries_, patch.in_floats);
    for (int i = 0; i < queries_.count; ++i) {
      nodes_[places[i]] = queries_.value[i];
    }
    queries_.count = 0;
  };
  first_row_ = taps_at(wanted.y.low).first;
  end_row_ = taps_at(wanted.y.high).first + 4;
  const int first_column = taps_at(wanted.x.low).first;
  const int end_column = taps_at(wanted.x.high).first + 4;
  const int middle = steps_ + 1;
  const double step = 1.0 / steps_;
  for (int row = first_row_; row < end_row_; ++row) {
    // A node counts for the positions within two steps of it.
    const double nearest = std::max(std::abs(row - middle) - 2, 0);
    const int reach = static_cast<int>(std::sqrt(square(steps_) - square(nearest))) + 2;
    for (int column = std::max(first_column, middle - reach);
         column < std::min(end_column, middle + reach + 1); ++column) {
      places[queries_.count] = column * side_ + row;
      queries_.x[queries_.count] = (column - middle) * step;
      queries_.y[queries_.count] = (row - middle) * step;
      if (++queries_.count == Queries::kMost) {
        flush();
      }
    }
  }
  flush();
}

void PatchLattice::add_bumps(const Patch& patch, const Box& wanted) {
  const Stencil& stencil = patch.stencil;
  bumps_.clear();
  for (int i = 0; i < stencil.size; ++i) {
    const bool is_repeated_anchor = i > 0 && stencil.distance_squared(i, 0) == 0;
    if (stencil.radius_squared(i) >= 1 || !wanted.holds(stencil.x[i], stencil.y[i]) ||
        is_repeated_anchor) {
      continue;
    }
    // No bump reaches another point.
    double reach = square(1.0 / steps_);
    for (int j = 0; j < stencil.size; ++j) {
      const double apart = stencil.distance_squared(i, j);
      if (apart < reach && apart > 0) {
        reach = apart;
      }
    }
    bumps_.push_back({{stencil.x[i], stencil.y[i]}, std::sqrt(reach)});
    queries_.x[queries_.count] = stencil.x[i];
    queries_.y[queries_.count++] = stencil.y[i];
  }
  sum_fit(patch, queries_, patch.in_floats);
  for (int i = 0; i < queries_.count; ++i) {
    bumps_[i].height = queries_.value[i] - interpolate(queries_.x[i], queries_.y[i]);
  }
  queries_.count = 0;
}

double PatchLattice::interpolate(double x, double y) const {
  const Taps across = taps_at(x);
  const Taps up = taps_at(y);
  std::array<double, 4> rows;
  for (int i = 0; i < 4; ++i) {
    rows[i] = across.of(&nodes_[across.first * side_ + up.first + i], side_);
  }
  return up.of(rows.data(), 1);
}

double PatchLattice::at(double x, double y) const {
  double value = interpolate(x, y);
  for (const Bump& bump : bumps_) {
    value += bump.at(x, y);
  }
  return value;
}

std::span<const double> PatchLattice::fill(std::span<const double> x, std::span<const double> y) {
  const std::size_t stride = x.size();
  rows_.resize(std::max(rows_.size(), stride * side_));
  for (std::size_t i = 0; i < stride; ++i) {
    const Taps across = taps_at(x[i]);
    const double* const nodes = &nodes_[static_cast<std::size_t>(across.first) * side_];
#pragma omp simd
    for (int row = first_row_; row < end_row_; ++row) {
      rows_[row * stride + i] = across.of(nodes + row, side_);
    }
  }
  values_.resize(std::max(values_.size(), stride * y.size() + Queries::kPadding));
  for (std::size_t j = 0; j < y.size(); ++j) {
    const Taps up = taps_at(y[j]);
    weigh_rows(up.weights, &rows_[up.first * stride],
               std::span(values_).subspan(j * stride, stride));
  }
  for (const Bump bump : bumps_) {
    const IndexRange columns = within(x, bump.centre.x, 1.001 * bump.radius);
    const IndexRange rows = within(y, bump.centre.y, 1.001 * bump.radius);
    for (std::size_t j = rows.first; j < rows.last; ++j) {
#pragma omp simd
      for (std::size_t i = columns.first; i < columns.last; ++i) {
        values_[j * stride + i] += bump.at(x[i], y[j]);
      }
    }
  }
  return values_;
}

}  // namespace nlpum::adaptive
