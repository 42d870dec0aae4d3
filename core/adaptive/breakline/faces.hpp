// SPDX-License-Identifier: MIT
// A smooth surface cannot follow a line exactly, nor make a straight face between two lines. So the
// triangles that have a corner on a breakline are laid over it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "adaptive/breakline/fan.hpp"
#include "adaptive/gap/hull.hpp"

namespace nlpum::adaptive {

/// The triangles are not stored. The breaklines' vertices are cut into runs, and only the box round
/// each run's triangles is kept, from which a tile can tell which runs to triangulate.
std::size_t run_count(const PointTree& vertices);
std::vector<Box> run_boxes(const IndexedInput& input, std::size_t first, std::size_t count,
                           int threads);

/// Thread-safe.
class Faces {
 public:
  /// Sets z to the smooth surface's height.
  using Sample = std::function<void(std::span<Point>)>;

  /// `boxes` are the run_boxes() of all runs.
  Faces(const IndexedInput& input, const Hull& hull, Buffer<Box> boxes);

  /// Corrects the smooth surface's heights on a lattice with ascending axes.
  void lay_over(std::span<const double> x, std::span<const double> y, const Sample& smooth,
                std::span<double> cells) const;
  /// The same at places that are sorted by x.
  void lay_over(std::span<const Point> places, const Sample& smooth,
                std::span<double> values) const;

 private:
  /// Places beyond the hull. Each gets the correction of a place on the hull, which fades out as
  /// the smooth surface starts to level off. That surface may jump at a breakline, so it is read a
  /// step outside, and carried back along its slope.
  struct Outside {
    struct Correction {
      double* height;
      double face;
      double share;
      double back;  ///< In steps. It is under 1 for a place that is nearer than a step.
    };

    void apply(const Sample& smooth);

    std::vector<Point> samples;  ///< For each correction, at `back`, one and two steps out.
    std::vector<Correction> corrections;
  };

  /// The triangles that may meet the box, always in the same order.
  [[nodiscard]] std::vector<Triangle> triangles_in(const Box& wanted, const Sample& smooth) const;
  /// Returns false, and does nothing, if the place is not in the triangle.
  bool correct(const Triangle& triangle, Vector place, double& height, Outside& outside) const;

  const IndexedInput& input_;
  const Hull& hull_;
  Buffer<Box> boxes_;
  std::vector<Box> group_boxes_;
};

}  // namespace nlpum::adaptive
