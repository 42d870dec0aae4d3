// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "adaptive/blend/places.hpp"
#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// The weighted mean of patches at a set of places. Add patches in the cover's order, and a place
/// gets the same bits whatever the other places are.
class Blender {
 public:
  /// Sets the value and the weight of each query.
  using Ask = std::function<void(const Patch&, Queries&)>;

  /// Values are summed as differences from `datum`, which keeps a constant exact.
  Blender(std::size_t places, double datum, Ask ask)
      : weighted_(places), weights_(places), datum_(datum), ask_(std::move(ask)) {}

  /// For the places row * x.size() + column of a lattice with ascending axes.
  void add(const Patch& patch, std::span<const double> x, std::span<const double> y);

  /// For loose places, which count in their sorted order.
  void add(const Patch& patch, const Places& places);

  [[nodiscard]] bool covers(std::size_t place) const { return weights_[place] > 0; }
  [[nodiscard]] double value(std::size_t place) const {
    return datum_ + weighted_[place] / weights_[place];
  }

  /// The weight that was handed to the gap fill, as a share of the whole.
  [[nodiscard]] double gap_share(std::size_t place) const {
    return has_gaps() ? gap_weights_[place] / weights_[place] : 0;
  }
  [[nodiscard]] bool has_gaps() const { return !gap_weights_.empty(); }
  /// The mean of 1 / contour interval over the patches that handed weight over.
  [[nodiscard]] double inverse_interval(std::size_t place) const {
    return inverse_intervals_[place] / gap_weights_[place];
  }
  /// The value with the gap fill's part. value() counts that part as the datum.
  [[nodiscard]] double value(std::size_t place, double in_gap) const {
    return value(place) + gap_share(place) * (in_gap - datum_);
  }

 private:
  /// Queries for places that follow one another.
  struct Run {
    std::size_t place;
    int length;
  };

  void queue(const Patch& patch, std::size_t place, std::span<const double> x, double y);
  void flush(const Patch& patch);
  void hand_over_to_gap_fill(const Ground& ground);

  std::vector<double> weighted_;
  std::vector<double> weights_;
  std::vector<double> gap_weights_;
  std::vector<double> inverse_intervals_;
  double datum_;
  Ask ask_;
  Queries queries_;
  std::vector<Run> runs_;
  std::vector<double> columns_;
};

}  // namespace nlpum::adaptive
