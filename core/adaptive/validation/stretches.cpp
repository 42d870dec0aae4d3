// SPDX-License-Identifier: MIT
#include "adaptive/validation/stretches.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "adaptive/validation/constants.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kSamplesInAPart = 64;
/// So that the samples share few neighbours.
constexpr std::size_t kLeastPointsInAPart = 16 * kSamplesInAPart;
/// In radians. Rays and squares are turned by this, so that they do not run along the axes as many
/// tracks do.
constexpr double kOddAngle = 0.4142;

/// The distance to the 4th nearest of the other points.
double point_spacing(const PointTree& tree, const Point& point) {
  std::array<PointTree::Neighbour, 5> room{};
  return std::sqrt(tree.nearest(point.x, point.y, room).back().distance_squared);
}

/// Walks away from the point until the nearest point draws closer again. Returns how far it was at
/// most, or 0 if the walk leaves the survey.
double clearance_along(const PointTree& tree, const Point& from, double angle, double start) {
  constexpr double kGrowth = 1.05;  // This bounds the error of the result.
  double clearance = 0;
  // `start` is 0 if the squares of the distances underflow.
  for (double way = start; way > 0 && way < tree.root().box.side(); way *= kGrowth) {
    const double distance =
        std::sqrt(tree.nearest(from.x + way * std::cos(angle), from.y + way * std::sin(angle))
                      .distance_squared);
    if (distance < clearance) {
      return clearance;
    }
    clearance = distance;
  }
  return 0;
}

/// The width of the widest gap beside the point. The walks start clear of a line's own jitter.
double gap_beside(const PointTree& tree, const Point& point, double spacing) {
  constexpr int kRays = 6;
  double clearance = 0;
  for (int ray = 0; ray < kRays; ++ray) {
    const double angle = kOddAngle + 2 * std::numbers::pi * ray / kRays;
    clearance = std::max(clearance, clearance_along(tree, point, angle, spacing));
  }
  return 2 * clearance;
}

/// The median by area, which is in proportion to a gap's width. The plain median would speak for
/// the crowded lines, and not for the cells.
double usual_gap(std::vector<double> gaps) {
  std::ranges::sort(gaps);
  std::vector<double> areas(gaps.size());
  std::partial_sum(gaps.begin(), gaps.end(), areas.begin());
  return gaps[std::ranges::lower_bound(areas, areas.back() / 2) - areas.begin()];
}

}  // namespace

Stretches::Stretches(const PointTree& tree)
    : parts_(std::clamp<std::size_t>(tree.points().size() / kLeastPointsInAPart, 1, kMostParts)) {
  if (tree.points().size() < kFewestOnLines) {
    return;
  }
  std::vector<double> gaps_on_lines;
  for (std::size_t part = 0; part < parts_; ++part) {
    std::vector<double> gaps;
    std::size_t wide = 0;
    for (std::size_t i = part * kSamplesInAPart; i < (part + 1) * kSamplesInAPart; ++i) {
      const Point& point = tree.sample(2 * i + 1, 2 * parts_ * kSamplesInAPart);
      const double spacing = point_spacing(tree, point);
      gaps.push_back(gap_beside(tree, point, spacing));
      wide += gaps.back() > kGapOverSpacing * spacing ? 1 : 0;
    }
    is_on_lines_[part] = 2 * wide > kSamplesInAPart;
    if (is_on_lines_[part]) {
      gaps_on_lines.insert(gaps_on_lines.end(), gaps.begin(), gaps.end());
    }
  }
  if (!gaps_on_lines.empty()) {
    length_ = usual_gap(std::move(gaps_on_lines));
  }
}

std::optional<int> Stretches::fold(const PointTree& tree, std::size_t rank) const {
  const Point& point = tree.points()[rank];
  if (!is_on_lines_[rank * parts_ / tree.points().size()]) {
    return std::nullopt;
  }
  const double x = (point.x - tree.root().box.x.middle()) / length_;
  const double y = (point.y - tree.root().box.y.middle()) / length_;
  const auto third = [](double squares) {
    return static_cast<int>((std::llround(squares) % 3 + 3) % 3);
  };
  const double cosine = std::cos(kOddAngle);
  const double sine = std::sin(kOddAngle);
  return third(cosine * x + sine * y) + 3 * third(cosine * y - sine * x);
}

}  // namespace nlpum::adaptive
