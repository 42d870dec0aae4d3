// SPDX-License-Identifier: MIT
#include "paper/patch.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <span>

#include "paper/constants.hpp"
#include "paper/kernels.hpp"

namespace nlpum::paper {
namespace {

/// Gram-Schmidt on x and y, which skips a direction that the points do not span.
double plane_residual(const Stencil& stencil) {
  const auto count = static_cast<Eigen::Index>(stencil.points.size());
  Eigen::VectorXd x(count);
  Eigen::VectorXd y(count);
  Eigen::VectorXd z(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    x[i] = stencil.points[i].x;
    y[i] = stencil.points[i].y;
    z[i] = stencil.points[i].z;
  }
  for (Eigen::VectorXd* column : {&x, &y, &z}) {
    column->array() -= column->mean();
  }
  const auto remove = [&](const Eigen::VectorXd& direction, Eigen::VectorXd& from) {
    if (direction.norm() > 1e-6 * stencil.radius) {
      from -= direction * (direction.dot(from) / direction.squaredNorm());
    }
  };
  remove(x, y);
  remove(x, z);
  remove(y, z);
  return z.cwiseAbs().mean();
}

std::vector<Point> separated(std::span<const Point> points, double separation) {
  std::vector<Point> kept;
  kept.reserve(points.size());
  for (const Point& point : points) {
    if (std::none_of(kept.begin(), kept.end(), [&](const Point& other) {
          return squared_distance(point, other) < separation * separation;
        })) {
      kept.push_back(point);
    }
  }
  return kept;
}

}  // namespace

Patch::Patch(const Stencil& stencil, const PaperOptions& options)
    : kernel_(options.kernel),
      shape_(options.shape),
      indicator_(plane_residual(stencil)),
      nodes_(separated(stencil.points, kClosestNodes * stencil.radius)) {
  const auto [low, high] =
      std::minmax_element(stencil.points.begin(), stencil.points.end(),
                          [](const Point& a, const Point& b) { return a.z < b.z; });
  const double share = stencil.even ? kEvenMargin : kUnevenMargin;
  // A lone point says nothing about slopes.
  const double margin = low == high ? 0 : std::max(share * (high->z - low->z), kLeastMargin);
  lowest_ = low->z - margin;
  highest_ = high->z + margin;
  solve();
}

void Patch::solve() {
  const auto count = static_cast<Eigen::Index>(nodes_.size());
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(count, count);
  Eigen::VectorXd z(count);
  for (Eigen::Index j = 0; j < count; ++j) {
    z[j] = nodes_[j].z;
    for (Eigen::Index i = j; i < count; ++i) {
      matrix(i, j) = radial(kernel_, shape_ * distance(nodes_[i], nodes_[j]));
    }
  }
  // Flat kernels are singular to working precision. A growing ridge ends with a matrix that is
  // diagonally dominant, so the loop always stops.
  Eigen::LLT<Eigen::MatrixXd> factor(count);
  double ridge = 1e-15 * matrix(0, 0);
  do {
    matrix.diagonal().array() += ridge;
    factor.compute(matrix);
    ridge *= 10;
  } while (factor.info() != Eigen::Success);

  const Eigen::VectorXd coefficients = factor.solve(z);
  for (Eigen::Index i = 0; i < count; ++i) {
    nodes_[i].z = coefficients[i];
  }
}

double Patch::value(const Point& position) const {
  double sum = 0;
  for (const Point& node : nodes_) {
    sum += node.z * radial(kernel_, shape_ * distance(node, position));
  }
  return std::clamp(sum, lowest_, highest_);
}

}  // namespace nlpum::paper
