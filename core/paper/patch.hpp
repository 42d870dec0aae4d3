// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"
#include "paper/neighbours.hpp"

namespace nlpum::paper {

/// One disc's RBF interpolant, with no polynomial term, and its smoothness indicator.
class Patch {
 public:
  Patch(const Stencil& stencil, const PaperOptions& options);

  [[nodiscard]] double value(const Point& position) const;

  /// The mean absolute residual of the least-squares plane through the disc's points.
  [[nodiscard]] double indicator() const { return indicator_; }

 private:
  void solve();

  Kernel kernel_;
  double shape_;
  double indicator_;
  std::vector<Point> nodes_;  ///< Once solved, z is the node's coefficient.
  double lowest_ = 0;
  double highest_ = 0;
};

}  // namespace nlpum::paper
