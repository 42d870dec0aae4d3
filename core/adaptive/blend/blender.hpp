// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "adaptive/blend/patch_lattice.hpp"
#include "base/extent.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// Scattered positions, clamped to a box and sorted by x.
class SortedPositions {
 public:
  SortedPositions(std::span<const Point> positions, const Box& box)
      : order_(positions.size()), sorted_(positions.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](std::size_t i) { return positions[i].x; });
    std::ranges::transform(order_, sorted_.begin(), [&](std::size_t i) {
      return Point{std::clamp(positions[i].x, box.x.low, box.x.high),
                   std::clamp(positions[i].y, box.y.low, box.y.high)};
    });
  }

  [[nodiscard]] std::span<const Point> sorted() const { return sorted_; }
  /// The index that sorted()[i] had among the given positions.
  [[nodiscard]] std::size_t origin(std::size_t i) const { return order_[i]; }

  /// Gives each of the given positions its value, which are in the sorted order.
  void set_heights(std::span<const double> values, std::span<Point> positions) const {
    for (std::size_t i = 0; i < values.size(); ++i) {
      positions[order_[i]].z = values[i];
    }
  }

  /// The positions that lie within the disc's range of x.
  [[nodiscard]] std::span<const Point> beside(const Disc& disc) const {
    return {std::ranges::lower_bound(sorted_, disc.x - disc.radius, {}, &Point::x),
            std::ranges::upper_bound(sorted_, disc.x + disc.radius, {}, &Point::x)};
  }

  [[nodiscard]] bool meet(const Disc& disc) const {
    return std::ranges::any_of(beside(disc), [&](const Point& place) {
      return std::abs(place.y - disc.y) <= disc.radius;
    });
  }

 private:
  std::vector<std::size_t> order_;
  std::vector<Point> sorted_;
};

/// Accumulates the weighted mean of patches at a set of places. If patches are added in the cover's
/// order, a place's value does not depend on which other places are computed with it.
class Blender {
 public:
  /// Turns the sum of the fit at each query into a value and a weight.
  using Ask = std::function<void(const Patch&, Queries&)>;

  /// Whether, for this patch, Ask would do no more than finish_values().
  using IsPlain = std::function<bool(const Patch&)>;

  /// Values are summed as differences from `datum`, which keeps a constant exact. If
  /// `is_precise`, fits are summed in double precision and with no lattice.
  Blender(std::size_t places, double datum, bool is_precise, Ask ask, IsPlain is_plain)
      : weighted_(places + Queries::kPadding),
        weights_(weighted_.size()),
        datum_(datum),
        is_precise_(is_precise),
        ask_(std::move(ask)),
        is_plain_(std::move(is_plain)) {}

  /// Adds a patch to a lattice with ascending axes, whose places are numbered row * x.size() +
  /// column.
  void add(const Patch& patch, std::span<const double> x, std::span<const double> y);

  /// Adds a patch to scattered places, which are numbered in their sorted order.
  void add(const Patch& patch, const SortedPositions& places);

  [[nodiscard]] bool covers(std::size_t place) const { return weights_[place] > 0; }
  [[nodiscard]] double value(std::size_t place) const {
    return datum_ + weighted_[place] / weights_[place];
  }

  /// Weighted sums over the patches that border a gap.
  struct GapSums {
    double weight = 0;
    double reach = 0;
    double given = 0;     ///< The weight that the gap fill may have.
    double unfitted = 0;  ///< The weight of discs so deep in a gap that they have no patch.
    double noise = 0;
    double linearity = 0;
  };
  [[nodiscard]] bool has_gaps() const { return !gap_sums_.empty(); }
  [[nodiscard]] GapSums gap_sums(std::size_t place) const {
    return gap_sums_.empty() ? GapSums() : gap_sums_[place];
  }
  /// The fraction of the place's weight that the gap fill may have. Needs has_gaps().
  [[nodiscard]] double given_fraction(std::size_t place) const {
    return gap_sums_[place].given / (weights_[place] + gap_sums_[place].unfitted);
  }

 private:
  /// Queries for places that follow one another.
  struct Run {
    std::size_t place;
    int length;
  };

  [[nodiscard]] bool uses_lattice(const Patch& patch) const {
    return patch.lattice_steps > 0 && !is_precise_;
  }
  /// `sums` are those of the fit at x, if the lattice is used.
  void queue(const Patch& patch, std::size_t place, std::span<const double> x, double y,
             const double* sums);
  void flush(const Patch& patch);
  void note_gap(const Patch& patch);

  std::vector<double> weighted_;
  std::vector<double> weights_;
  std::vector<GapSums> gap_sums_;
  double datum_;
  bool is_precise_;
  Ask ask_;
  IsPlain is_plain_;
  PatchLattice lattice_;
  Queries queries_;
  std::vector<Run> runs_;
  std::vector<double> columns_;
  std::vector<double> rows_;
};

}  // namespace nlpum::adaptive
