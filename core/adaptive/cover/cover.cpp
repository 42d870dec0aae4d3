// SPDX-License-Identifier: MIT
#include "adaptive/cover/cover.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/cover/constants.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kDeepest = 52;

}  // namespace

Spacing spacing_at(const PointTree& tree, const Point& point) {
  std::array<PointTree::Neighbour, kUsualPoints + 1> room{};
  const auto found = tree.nearest(point.x, point.y, room);
  if (found.size() == 1) {
    return {1, 0.5};
  }
  // If there are too few points, the distances are those that more of the same density would have.
  const auto distance = [&](std::size_t rank) {
    const std::size_t known = std::min(rank, found.size() - 1);
    return std::sqrt(found[known].distance_squared * static_cast<double>(rank) /
                     static_cast<double>(known));
  };
  // The radius is a little larger than the last neighbour's distance, so that no point lies on the
  // rim.
  return {1.00731 * distance(kUsualPoints), distance(4)};
}

Spacing usual_spacing(const PointTree& tree) {
  std::vector<double> radii(std::min(tree.points().size(), kSurveySamples));
  std::vector<double> near_radii(radii.size());
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const Spacing spacing = spacing_at(tree, tree.sample(2 * i + 1, 2 * radii.size()));
    radii[i] = spacing.radius;
    near_radii[i] = spacing.near_radius;
  }
  return {upper_median(radii), upper_median(near_radii)};
}

Cover::Cover(const PointTree& tree, const Box& box, double usual_radius, double growth)
    : tree_(tree),
      usual_radius_(usual_radius),
      overlap_(std::lerp(kOverlap, kLeastOverlap,
                         smooth_step(static_cast<double>(tree.points().size()), 0, kManyPoints))),
      most_points_(
          static_cast<int>(std::lround(std::lerp(kMostPoints, kMostPointsWhenGrown, growth)))) {
  // The root is sized so that one level of the quadtree has exactly the usual radius, grown. Its
  // centre is offset by irregular amounts, so that gridded points never tie in their distance from
  // a centre.
  root_ = {box.x.middle() + 0.1372583 * usual_radius_, box.y.middle() + 0.2360680 * usual_radius_,
           std::lerp(1.0, kMostGrowth, growth) * usual_radius_};
  while (root_.radius < overlap_ * kDomainOverBox * box.side()) {
    root_.radius *= 2;
  }
}

Box Cover::domain() const {
  const double half = root_.radius / overlap_ / 2;
  return {{root_.x - half, root_.x + half}, {root_.y - half, root_.y + half}};
}

void Cover::for_each(const Filter& wanted, const Visitor& use) const {
  descend(root_, 0, wanted, use);
}

void Cover::descend(const Disc& disc, int depth, const Filter& wanted, const Visitor& use) const {
  // A child's disc lies within its parent's.
  if (!wanted(disc)) {
    return;
  }
  tree_.trim();
  const std::ptrdiff_t held = tree_.count_within(disc, most_points_);
  // A small survey would fit in one huge disc, but the method's lengths are in disc radii.
  const bool is_too_wide =
      held > 0 && disc.radius > std::max(tree_.root().box.side(), 1.5 * usual_radius_);
  if (depth == kDeepest || (held <= most_points_ && !is_too_wide)) {
    use(disc, static_cast<int>(held));
    return;
  }
  const double offset = disc.radius / overlap_ / 4;
  for (const double dy : {-offset, offset}) {
    for (const double dx : {-offset, offset}) {
      descend({disc.x + dx, disc.y + dy, disc.radius / 2}, depth + 1, wanted, use);
    }
  }
}

}  // namespace nlpum::adaptive
