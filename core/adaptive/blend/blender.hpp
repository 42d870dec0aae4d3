// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "adaptive/blend/evaluation.hpp"
#include "adaptive/blend/places.hpp"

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

 private:
  /// Queries for places that follow one another.
  struct Run {
    std::size_t place;
    int length;
  };

  void queue(const Patch& patch, std::size_t place, std::span<const double> x, double y);
  void flush(const Patch& patch);

  std::vector<double> weighted_;
  std::vector<double> weights_;
  double datum_;
  Ask ask_;
  Queries queries_;
  std::vector<Run> runs_;
  std::vector<double> columns_;
};

}  // namespace nlpum::adaptive
