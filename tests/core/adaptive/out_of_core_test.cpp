// SPDX-License-Identifier: MIT
#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "base/extent.hpp"
#include "out_of_core/out_of_core.hpp"
#include "support/points.hpp"

namespace nlpum::out_of_core {

BOOST_AUTO_TEST_CASE(select_agrees_with_sorting) {
  test::Random random(1);
  std::vector<double> values{0, -1e300, 1e-310, 5, 5, 5};
  for (int i = 0; i < 500; ++i) {
    values.push_back(random.uniform(-10, 10));
  }
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  const auto scan = [&](const auto& use) { std::ranges::for_each(values, use); };
  for (std::size_t rank = 0; rank < sorted.size(); rank += 5) {
    BOOST_TEST(select(rank, scan) == sorted[rank]);
  }
}

BOOST_AUTO_TEST_CASE(buckets_are_small_where_points_crowd) {
  constexpr std::size_t kGroupSize = 4000;
  constexpr std::size_t kSampled = 128;
  std::vector<Point> points = test::random_points(25 * kGroupSize, 1, test::franke);
  for (Point& point : std::span(points).subspan(kGroupSize)) {
    point = {point.x / 1e4, point.y / 1e4, point.z};
  }
  const adaptive::Bins bins(adaptive::measure(points, 1).box, 0);
  const std::vector<Point> sample = test::shuffled(points, 2);
  const auto buckets = choose_buckets(std::span(sample).first(25 * kSampled), bins, kSampled);
  std::vector<std::size_t> counts(buckets.size());
  for (const std::uint32_t bucket : find_buckets(points, bins, buckets, 2)) {
    ++counts.at(bucket);
  }
  BOOST_TEST(counts.size() <= 26);
  BOOST_TEST(std::ranges::max(counts) < 3 * kGroupSize / 2);
}

}  // namespace nlpum::out_of_core
