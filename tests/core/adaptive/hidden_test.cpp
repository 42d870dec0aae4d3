// SPDX-License-Identifier: MIT
// The vector tests of the top filter, beside a plain twin that looks at every pair of points.
#include "top/hidden.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/extent.hpp"
#include "instruction_sets.hpp"
#include "support/points.hpp"
#include "top/constants.hpp"

namespace nlpum::top {
namespace {

/// A house with points on its wall, a crown that a third of the pulses pass, and two birds.
std::vector<Point> house_and_tree() {
  test::Random random(2);
  std::vector<Point> points(1500);
  for (Point& point : points) {
    point = {20 * random.uniform(), 20 * random.uniform()};
    if (point.x < 6) point.z = point.x < 5.7 ? 7 : 7 * random.uniform();
    if (std::hypot(point.x - 13, point.y - 10) < 5 && random.uniform() < 0.67) point.z = 12;
  }
  points[0].z = points[1].z = 60;
  return points;
}

struct PlainView {
  std::vector<Point> offsets;  ///< To every point.
  double spacing = 0;

  static double away(const Point& to) { return std::hypot(to.x, to.y); }
  static bool is_higher(const Point& to) { return to.z > kHigherStep + kHigherSlope * away(to); }

  /// Whether, in one of twelve directions, no higher point is in the shape.
  template <class Shape>
  [[nodiscard]] bool has_opening(double reach, const Shape& holds) const {
    for (int i = 0; i < 12; ++i) {
      const Point way{std::cos(i * std::numbers::pi / 6), std::sin(i * std::numbers::pi / 6)};
      if (std::ranges::none_of(offsets, [&](const Point& to) {
            return away(to) <= reach && is_higher(to) &&
                   holds(to.x * way.x + to.y * way.y, to.x * way.y - to.y * way.x);
          }))
        return true;
    }
    return false;
  }

  [[nodiscard]] bool has_wall(double side) const {
    return std::ranges::any_of(offsets, [&](const Point& to) {
      return away(to) <= spacing && side * to.z > kWallHeight + 2 * away(to);
    });
  }

  [[nodiscard]] bool is_by_solid_edge(double reach) const {
    Point towards;
    for (const Point& to : offsets) {
      if (away(to) <= reach && is_higher(to)) towards = {towards.x + to.x, towards.y + to.y};
    }
    std::array<adaptive::Range, 2> along;
    for (const Point& to : offsets) {
      if (away(to) <= reach) along[is_higher(to) ? 1 : 0].add(to.x * towards.x + to.y * towards.y);
    }
    return along[0].high < along[1].low + kEdgeBend * spacing * away(towards);
  }

  [[nodiscard]] bool is_hidden() const {
    const double radius = kDiscRadius * spacing;
    const double reach = radius * (1 + kDiscOffset);
    const auto disc_at = [&](double shift) {
      return
          [=](double along, double across) { return std::hypot(along - shift, across) < radius; };
    };
    const auto strip = [&](double /*along*/, double across) {
      return std::abs(across) < std::numbers::pi * radius / (4 * kStripReach);
    };
    return (has_wall(1) && has_wall(-1)) ||
           !(has_opening(reach, disc_at(kDiscOffset * radius)) ||
             has_opening(kStripReach * radius, strip) ||
             (has_opening(reach, disc_at(radius)) && is_by_solid_edge(reach)));
  }
};

}  // namespace

BOOST_AUTO_TEST_CASE(birds_and_hidden_points_are_those_of_the_plain_rules) {
  const std::vector<Point> points = house_and_tree();
  const BinnedPoints binned(points);
  std::vector<std::uint32_t> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::uint8_t> hidden;
  std::vector<std::uint8_t> birds;
  for (const std::uint32_t i : all) {
    const Point& from = points[binned.source(i)];
    PlainView view{points, std::min(binned.spacing(i), kWidestDisc / kDiscRadius)};
    for (Point& to : view.offsets) to = {to.x - from.x, to.y - from.y, to.z - from.z};
    std::erase_if(view.offsets, [](const Point& to) { return PlainView::away(to) > kReach / 3; });
    hidden.push_back(view.is_hidden() ? 1 : 0);
    birds.push_back(from.z == 60 ? 1 : 0);
  }
  BOOST_TEST(std::ranges::count(hidden, 1) > 50);
  test::for_each_instruction_set([&] {
    std::vector<std::uint8_t> flags(points.size());
    flag_hidden(binned, all, flags);
    BOOST_TEST(flags == hidden);
    flag_birds(binned, std::vector<std::uint8_t>(points.size(), 1), all, flags);
    BOOST_TEST(flags == birds);
  });
}

}  // namespace nlpum::top
