// SPDX-License-Identifier: MIT
#include "adaptive/validation/folds.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "support/points.hpp"

namespace nlpum::adaptive {
namespace {

struct DealtSurvey {
  explicit DealtSurvey(const std::vector<Point>& points, double cell_size = 0)
      : tree(points, cell_size, 2),
        folds(tree, Bins(measure(points, 1).box, cell_size)),
        numbers(folds.deal(tree, points, 2)) {}

  [[nodiscard]] int fold(std::size_t i, Withheld withheld) const {
    return numbers.data()[i].of(withheld);
  }

  PointTree tree;
  Folds folds;
  Buffer<FoldNumbers> numbers;
};

/// Eleven lines across a unit square that is turned by `angle`.
std::vector<Point> parallel_tracks(double angle) {
  std::vector<Point> points;
  for (int track = 0; track <= 10; ++track) {
    for (int step = 0; step < 300; ++step) {
      const double along = step / 300.0;
      const double across = track / 10.0;
      points.push_back({along * std::cos(angle) - across * std::sin(angle),
                        along * std::sin(angle) + across * std::cos(angle), 0});
    }
  }
  return points;
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_point_of_a_small_survey_is_a_fold) {
  const DealtSurvey survey(test::random_points(200, 1, test::franke));
  std::set<int> used;
  for (std::size_t i = 0; i < 200; ++i) {
    used.insert(survey.fold(i, Withheld::kPoints));
  }
  BOOST_TEST(used.size() == 200U);
  BOOST_TEST(survey.folds.count(Withheld::kSample) == 200);
}

BOOST_AUTO_TEST_CASE(a_point_is_seldom_withheld_with_its_nearest_neighbour) {
  const PointTree tree(test::random_points(5000, 2, test::franke), 0, 1);
  const DealtSurvey survey({tree.points().begin(), tree.points().end()});
  int together = 0;
  for (std::size_t i = 0; const Point& point : tree.points()) {
    std::array<PointTree::Neighbour, 2> room{};
    const Point* other = tree.nearest(point.x, point.y, room)[1].point;
    together += survey.fold(i++, Withheld::kPoints) ==
                survey.fold(other - tree.points().data(), Withheld::kPoints);
  }
  // Folds drawn at random would give one in 16.
  BOOST_TEST(survey.folds.count(Withheld::kPoints) == 16);
  BOOST_TEST(together < 5000 / 50);
}

BOOST_AUTO_TEST_CASE(points_that_merge_are_withheld_together) {
  std::vector<Point> points = test::lattice_points(10, test::franke);
  for (std::size_t i = 0; i < 200; ++i) {
    points.push_back({points[i].x + 1e-7, points[i].y, 0});
  }
  const DealtSurvey survey(points, 1e-3);
  BOOST_REQUIRE(survey.folds.count(Withheld::kPoints) == 100);
  for (std::size_t i = 100; i < points.size(); ++i) {
    BOOST_TEST(survey.fold(i, Withheld::kPoints) == survey.fold(i % 100, Withheld::kPoints));
  }
}

BOOST_AUTO_TEST_CASE(stretches_are_as_long_as_the_tracks_are_apart) {
  for (const double angle : {0.0, 0.4142, 0.8, 1.5708}) {
    const DealtSurvey survey(parallel_tracks(angle));
    BOOST_TEST(survey.folds.stretch_length() == 0.1, boost::test_tools::tolerance(0.1));
    BOOST_TEST(survey.folds.count(Withheld::kStretches) == 9);
  }
}

BOOST_AUTO_TEST_CASE(scattered_points_and_a_lone_line_have_no_stretches) {
  std::vector<std::vector<Point>> surveys{test::lattice_points(50, test::franke),
                                          parallel_tracks(0.3)};
  surveys.back().resize(300);
  for (const int count : {1, 5, 12, 30, 50, 70, 100, 1000, 20'000}) {
    for (int seed = 0; seed < 10; ++seed) {
      surveys.push_back(test::random_points(count, seed, test::franke));
    }
  }
  for (const std::vector<Point>& points : surveys) {
    BOOST_TEST(DealtSurvey(points).folds.count(Withheld::kStretches) == 0, points.size());
  }
}

BOOST_AUTO_TEST_CASE(only_the_tracks_of_a_mixed_survey_are_cut_into_stretches) {
  std::vector<Point> points = parallel_tracks(0);
  const std::size_t on_tracks = points.size();
  for (const Point& point : test::random_points(9000, 3, test::franke)) {
    points.push_back({point.x + 1, point.y, 0});
  }
  const DealtSurvey survey(points);
  std::array<std::size_t, 2> withheld{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    withheld[i < on_tracks ? 0 : 1] += survey.fold(i, Withheld::kStretches) != FoldNumbers::kNone;
  }
  BOOST_TEST(withheld[0] > on_tracks * 3 / 4);
  BOOST_TEST(withheld[1] < 900U);
}

}  // namespace nlpum::adaptive
