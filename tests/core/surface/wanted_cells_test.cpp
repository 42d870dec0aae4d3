// SPDX-License-Identifier: MIT
#include <algorithm>
#include <atomic>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "nlpum/surface.hpp"
#include "support/points.hpp"
#include "surface/surface_factory.hpp"
#include "surface/tiles.hpp"

namespace nlpum::test {
namespace {

/// x + y, with a count of the values that were asked for.
class CountedField final : public Pointwise {
 public:
  void sample(std::span<Point> positions) const override {
    count += positions.size();
    for (Point& position : positions) {
      position.z = position.x + position.y;
    }
  }

  mutable std::atomic<std::size_t> count = 0;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(wanted_cells)

BOOST_AUTO_TEST_CASE(only_the_cells_of_a_corridor_are_computed) {
  constexpr std::size_t kSide = 600;
  const Grid grid{.y_step = 1, .columns = kSide, .rows = kSide};
  std::vector<std::uint8_t> wanted(kSide * kSide);
  std::vector<double> expected(wanted.size(), -1);
  for (std::size_t i = 0; i < kSide; ++i) {
    wanted[i * kSide + i] = 1;
    expected[i * kSide + i] = static_cast<double>(2 * i + 1);
  }
  const CountedField field;
  std::vector<double> cells(wanted.size(), -1);
  render_wanted(field, grid, {0, 0, kSide, kSide}, wanted, cells, 2);
  BOOST_TEST(field.count.load() == kSide);
  BOOST_TEST((cells == expected));
}

BOOST_AUTO_TEST_CASE(the_lower_bound_of_distances_is_true_and_close) {
  const std::vector<Point> points{{10, 62, 0}, {14, 20, 0}, {30, -40, 0}};
  const Grid grid{.x_origin = -20, .y_origin = 80, .columns = 96, .rows = 160};
  for (const bool geographic : {false, true}) {
    const Surface distances = Surface::distance_to(points, {.geographic = geographic});
    std::vector<double> cells(16);
    for (int i = 0; i < 24 * 40; ++i) {
      const Window window{i % 24 * 4, i / 24 * 4, 4, 4};
      distances.render(grid, window, cells);
      const double least = std::ranges::min(cells);
      const double bound = SurfaceFactory::lower_bound(distances, grid, window);
      BOOST_TEST(bound <= least);
      BOOST_TEST((least < 5 || bound > least / 2));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test
