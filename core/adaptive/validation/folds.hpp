// SPDX-License-Identifier: MIT
// Cross-validation withholds one fold of the points at a time, and fits the surface to the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "adaptive/validation/stretches.hpp"
#include "index/bins.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// What a fold is made of.
enum class Withheld {
  kPoints,     ///< Points so far apart that each is in effect left out alone.
  kSample,     ///< The same, but only as many of those folds as the figures need.
  kStretches,  ///< Stretches of line.
};

/// The folds that one point is in.
struct FoldNumbers {
  static constexpr std::uint8_t kNone = 255;

  std::uint8_t of_points = kNone;
  std::uint8_t of_stretches = kNone;

  [[nodiscard]] int of(Withheld withheld) const {
    return withheld == Withheld::kStretches ? of_stretches : of_points;
  }
};

/// Deals the points of a survey into folds, whatever their order. Points that merge share their
/// folds. It is plain data, so that a task can carry it.
class Folds {
 public:
  Folds() = default;

  /// `tree` holds the whole survey, merged on `bins`.
  Folds(const PointTree& tree, const Bins& bins);

  /// Points with this fold number or a higher one are never withheld.
  [[nodiscard]] int count(Withheld withheld) const;
  [[nodiscard]] double stretch_length() const { return stretches_.length(); }

  /// `points` are some of those that the same tree was made from.
  [[nodiscard]] Buffer<FoldNumbers> deal(const PointTree& tree, std::span<const Point> points,
                                         int threads) const;

 private:
  Bins bins_;
  Stretches stretches_;
  std::size_t point_folds_ = 0;
  std::size_t sample_folds_ = 0;
};

}  // namespace nlpum::adaptive
