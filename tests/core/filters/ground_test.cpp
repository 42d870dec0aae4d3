// SPDX-License-Identifier: MIT
// Each scene is filtered at several headings.
#include "ground/ground.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <random>

namespace nlpum::ground {
namespace {

using Heights = std::function<double(double x, double y)>;
constexpr double kNothing = -1e3;
constexpr std::array kHeadings{0.0, 0.5, 0.785, 2.2};

struct Scene {
  Heights earth;
  Heights top = [](double /*x*/, double /*y*/) { return kNothing; };
  double side = 100;  ///< The square is centred on the origin.
  double density = 2;
  double lowest_object = 3;
};

struct Mistakes {
  double earth_lost = 0;
  double objects_kept = 0;  ///< Of the points more than `lowest_object` above the earth.
};

std::vector<bool> labels_of(const std::vector<Point>& points, int threads = 1) {
  CellMinima minima;
  for (const Point& point : points) minima.add(point);
  const GroundTest test(find_ground(minima.take(), threads));
  std::vector<bool> labels(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) labels[i] = test.is_ground(points[i]);
  return labels;
}

/// `clearances` gets each point's true height above the earth.
std::vector<Point> survey(const Scene& scene, double heading, std::vector<double>& clearances) {
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> along(-scene.side / 2, scene.side / 2);
  std::normal_distribution<double> noise(0, 0.03);
  std::vector<Point> points(static_cast<std::size_t>(scene.density * scene.side * scene.side));
  for (Point& point : points) {
    const double x = along(random);
    const double y = along(random);
    const double z = std::max(scene.earth(x, y), scene.top(x, y));
    clearances.push_back(z - scene.earth(x, y));
    point = {kTileSide / 2.0 + x * std::cos(heading) - y * std::sin(heading),
             kTileSide / 2.0 + x * std::sin(heading) + y * std::cos(heading), z + noise(random)};
  }
  return points;
}

/// The worst over the headings.
Mistakes mistakes_in(const Scene& scene) {
  Mistakes worst;
  for (const double heading : kHeadings) {
    std::vector<double> clearances;
    const std::vector<bool> labels = labels_of(survey(scene, heading, clearances));
    const auto share = [&](bool label, const auto& counts) {
      double all = 0;
      double wrong = 0;
      for (std::size_t i = 0; i < labels.size(); ++i) {
        all += counts(clearances[i]) ? 1 : 0;
        wrong += counts(clearances[i]) && labels[i] == label ? 1 : 0;
      }
      return wrong / std::max(all, 1.0);
    };
    worst = {std::max(worst.earth_lost, share(false, [](double up) { return up == 0; })),
             std::max(worst.objects_kept,
                      share(true, [&](double up) { return up > scene.lowest_object; }))};
  }
  return worst;
}

double rolling(double x, double y) { return std::sin(x / 23) + std::cos(y / 31); }

/// Ridges and hollows a few metres across.
double crags(double x, double y) {
  double z = 0;
  for (int i = 1; i <= 12; ++i) {
    const double length = 2 + 0.7 * i;
    z += 0.05 * length *
         std::sin((x * std::cos(2.4 * i) + y * std::sin(2.4 * i)) * 6.3 / length + i);
  }
  return z;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(ground_filter)

BOOST_AUTO_TEST_CASE(bare_landforms_stay) {
  const auto away = [](double x, double y) { return std::hypot(x, y) + 2 * std::sin(x / 7); };
  const std::vector<std::pair<const char*, Heights>> landforms{
      {"mesa", [&](double x, double y) { return std::clamp(3 * (28 - away(x, y)), 0.0, 15.0); }},
      {"butte", [&](double x, double y) { return std::clamp(2 * (13 - away(x, y)), 0.0, 10.0); }},
      {"stockpile", [&](double x, double y) { return std::max(9 - 0.75 * away(x, y), 0.0); }},
      {"levee", [](double x, double y) { return std::clamp(4 - std::abs(y - x / 4), 0.0, 3.0); }},
      {"terraces",
       [](double x, double y) {
         return 2 * std::min(std::floor((x + 4 * std::sin(y / 14)) / 8), 5.0);
       }},
      {"sea cliff",
       [&](double x, double y) { return away(x - 45, y) < 24 ? 35 + crags(x, y) : 0; }}};
  for (const auto& [name, landform] : landforms) {
    BOOST_TEST_CONTEXT(name) {
      const Heights& form = landform;
      const Scene scene{[&](double x, double y) { return rolling(x, y) + form(x, y); }};
      BOOST_TEST(mistakes_in(scene).earth_lost < 0.01);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_land_around_a_quarry_stays) {
  const auto quarry = [](double x, double y) {
    return 8 * std::min(std::floor(std::hypot(x, y) / 12), 4.0);
  };
  BOOST_TEST(mistakes_in({.earth = quarry, .side = 120}).earth_lost < 0.01);
}

BOOST_AUTO_TEST_CASE(roofs_go_wherever_they_stand) {
  const std::vector<std::pair<const char*, Heights>> roofs{
      {"in the corner", [](double x, double y) { return x + y > 80 ? 8 : kNothing; }},
      {"on the edge", [](double x, double y) { return x > 25 && std::abs(y) < 20 ? 8 : kNothing; }},
      {"a low one among high ones", [](double x, double y) {
         const double away = std::max(std::abs(x), std::abs(y));
         return away < 5 ? 10 : away < 25 ? 16 : kNothing;
       }}};
  for (const auto& [name, roof] : roofs) {
    BOOST_TEST_CONTEXT(name) {
      const Mistakes mistakes = mistakes_in({rolling, roof});
      BOOST_TEST(mistakes.objects_kept == 0);
      BOOST_TEST(mistakes.earth_lost < 0.005);
    }
  }
}

BOOST_AUTO_TEST_CASE(low_houses_go_where_points_are_sparse) {
  const auto houses = [](double x, double y) {
    const bool is_inside = std::fmod(x + 500, 42) < 30 && std::fmod(y + 500, 42) < 30;
    return is_inside ? rolling(x, y) + 3.2 : kNothing;
  };
  const Mistakes mistakes = mistakes_in({rolling, houses, 250, 0.25});
  BOOST_TEST(mistakes.objects_kept < 0.01);
  BOOST_TEST(mistakes.earth_lost < 0.005);
}

BOOST_AUTO_TEST_CASE(tufts_go_where_points_are_dense) {
  const auto garden = [](double x, double y) {
    if (std::hypot(std::remainder(x, 12), std::remainder(y, 12)) < 1.1) return 9.0;  // Saplings.
    const bool is_tuft = std::hypot(std::remainder(x, 2), std::remainder(y, 2)) < 0.3;
    return is_tuft ? rolling(x, y) + 0.17 : kNothing;
  };
  const Mistakes mistakes = mistakes_in({rolling, garden, 40, 12, 0.1});
  BOOST_TEST(mistakes.objects_kept < 0.1);
  BOOST_TEST(mistakes.earth_lost < 0.01);
}

BOOST_AUTO_TEST_CASE(a_deck_over_an_underpass_goes_and_its_embankment_stays) {
  for (const double skew : {0.0, 0.8}) {
    const auto is_over_road = [=](double x, double y) { return std::abs(x - skew * y) < 7; };
    const auto bank = [](double y) { return std::clamp(0.6 * (26 - std::abs(y)), 0.0, 7.0); };
    const Mistakes mistakes = mistakes_in(
        {[&](double x, double y) { return is_over_road(x, y) ? 0 : bank(y); },
         [&](double /*x*/, double y) { return std::abs(y) < 14 ? 7 : kNothing; }, 140, 1});
    BOOST_TEST(mistakes.objects_kept < 0.15);
    BOOST_TEST(mistakes.earth_lost < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(the_road_under_a_deck_follows_its_cutting) {
  const auto cutting = [](double x, double /*y*/) {
    return std::clamp(0.6 * (std::abs(x) - 8), 0.0, 8.0);
  };
  const auto deck = [](double /*x*/, double y) { return std::abs(y) < 12 ? 8 : kNothing; };
  std::vector<double> unused;
  const std::vector<Point> roads = find_ground(survey({cutting, deck}, 0, unused)).roads;
  BOOST_TEST(roads.size() > 100U);
  for (const Point& point : roads)
    BOOST_TEST_REQUIRE(std::abs(point.z - cutting(point.x - kTileSide / 2.0, 0)) < 1);
}

BOOST_AUTO_TEST_CASE(neither_threads_nor_the_order_change_a_label) {
  std::vector<double> unused;
  const auto huts = [](double x, double y) { return crags(x / 3, y / 3) > 1 ? 7 : kNothing; };
  std::vector<Point> points = survey({crags, huts}, 0.5, unused);
  const std::vector<bool> expected = labels_of(points);
  std::ranges::reverse(points);
  std::vector<bool> found = labels_of(points, 3);
  std::reverse(found.begin(), found.end());
  BOOST_TEST((found == expected));
  BOOST_TEST(std::count(found.begin(), found.end(), false) > 500);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::ground
