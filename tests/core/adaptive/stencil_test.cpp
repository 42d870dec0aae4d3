// SPDX-License-Identifier: MIT
#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "adaptive/cover/cover.hpp"
#include "adaptive/stencil/selector.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {

BOOST_AUTO_TEST_CASE(the_short_search_selects_the_points_of_the_long_one) {
  const IndexedInput input(PointTree(test::random_points(4000, 1, test::franke), 0, 1), {});
  StencilSelector selector(input);
  Stencil quick;
  Stencil plain;
  Cover(input.tree(), input.box(), usual_spacing(input.tree()).radius)
      .for_each([](const Disc&) { return true; },
                [&](const Disc& disc, int points) {
                  selector.select({.disc = disc, .points = points}, quick);
                  selector.select({disc}, plain);
                  BOOST_TEST((quick.x == plain.x && quick.y == plain.y));
                });
}

BOOST_AUTO_TEST_CASE(a_stencil_holds_every_point_of_its_disc) {
  const IndexedInput input(PointTree(test::track_points(1500, 4, test::franke), 0, 1), {});
  const PointTree& tree = input.tree();
  StencilSelector selector(input);
  Stencil stencil;
  std::vector<Disc> discs;
  Cover(tree, input.box(), usual_spacing(tree).radius)
      .for_each([](const Disc&) { return true; },
                [&](const Disc& disc, int /*points*/) { discs.push_back(disc); });
  BOOST_TEST(discs.size() > 100);
  for (const Disc& disc : discs) {
    selector.select({disc}, stencil);
    int held = 0;
    for (int i = 0; i < stencil.size; ++i) {
      held += square(stencil.x[i]) + square(stencil.y[i]) < 1 ? 1 : 0;
    }
    BOOST_TEST(held == std::ranges::count_if(tree.points(), [&](const Point& point) {
                 return square(point.x - disc.x) + square(point.y - disc.y) < square(disc.radius);
               }));
  }
}

BOOST_AUTO_TEST_CASE(a_stencil_on_one_track_reaches_the_tracks_on_both_sides) {
  std::vector<Point> points;
  for (int track = -3; track <= 3; ++track) {
    for (int step = -400; step <= 400; ++step) {
      points.push_back({1.0 * step, 60.0 * track, 0});
    }
  }
  const IndexedInput input(PointTree(points, 0, 1), {});
  Stencil stencil;
  StencilSelector(input).select({{0.3, 0.2, 8}}, stencil);
  BOOST_TEST(std::ranges::min(stencil.y) < -7);
  BOOST_TEST(std::ranges::max(stencil.y) > 7);
}

}  // namespace nlpum::adaptive
