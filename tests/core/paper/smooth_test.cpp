// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

constexpr int kSide = 129;  // The row l = 7 of the paper's tables.
constexpr PaperOptions kMatern2{.kernel = Kernel::kMatern2, .weight = Weight::kWendland2};
constexpr PaperOptions kMatern4{.kernel = Kernel::kMatern4, .weight = Weight::kWendland4};

double franke_error(const std::vector<Point>& points, const PaperOptions& paper) {
  const Surface surface(points, {.method = Method::kPaper, .paper = paper});
  return largest_error(surface, lattice_points(60, franke));
}

void check_row(PaperOptions paper, double power, double on_lattice, double on_halton) {
  paper.power = power;
  const auto tolerance = boost::test_tools::tolerance(power == 0 ? 0.05 : 0.15);
  const double lattice_error = franke_error(lattice_points(kSide, franke), paper);
  const double halton_error = franke_error(halton_points(kSide * kSide, franke), paper);
  BOOST_TEST_MESSAGE("t = " << power << ": " << lattice_error << " and " << halton_error);
  BOOST_TEST(lattice_error == on_lattice, tolerance);
  BOOST_TEST(halton_error == on_halton, tolerance);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(smooth_ground)

BOOST_AUTO_TEST_CASE(linear_weights_reproduce_the_published_errors) {
  check_row(kMatern2, 0, 2.6376e-5, 3.0466e-4);
  check_row(kMatern4, 0, 1.6754e-6, 4.5792e-5);
}

// The figures are those of an independent NumPy implementation; see docs/paper-method.md.
BOOST_AUTO_TEST_CASE(non_linear_weights_reproduce_the_reference_errors) {
  check_row(kMatern2, 6, 2.6695e-5, 3.1664e-4);
  check_row(kMatern4, 6, 4.4541e-6, 4.9942e-5);
}

BOOST_AUTO_TEST_CASE(every_kernel_converges) {
  for (const Kernel kernel :
       {Kernel::kGaussian, Kernel::kInverseMultiquadric, Kernel::kMatern0, Kernel::kMatern2,
        Kernel::kMatern4, Kernel::kWendland0, Kernel::kWendland2, Kernel::kWendland4}) {
    BOOST_TEST_CONTEXT("kernel " << static_cast<int>(kernel)) {
      const PaperOptions paper{.kernel = kernel, .power = 0};
      const double fine = franke_error(lattice_points(33, franke), paper);
      BOOST_TEST(fine < 0.01);
      BOOST_TEST(fine < franke_error(lattice_points(17, franke), paper) / 1.5);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_weight_and_shape_gives_its_own_accurate_surface) {
  const std::vector<Point> points = lattice_points(33, franke);
  const double usual = franke_error(points, {.power = 0});
  for (const PaperOptions& paper : {PaperOptions{.weight = Weight::kWendland0, .power = 0},
                                    PaperOptions{.weight = Weight::kWendland4, .power = 0},
                                    PaperOptions{.shape = 4, .power = 0}}) {
    const double error = franke_error(points, paper);
    BOOST_TEST(error < 0.002);
    BOOST_TEST(error != usual);
  }
}

BOOST_AUTO_TEST_CASE(a_narrow_strip_keeps_its_detail) {
  const Field ripples = [](double x, double y) { return std::sin(60 * x) + std::cos(60 * y); };
  std::vector<Point> points = halton_points(2000, franke);
  for (Point& point : points) {
    point.y /= 40;
    point.z = ripples(point.x, point.y);
  }
  const Surface surface(points, {.method = Method::kPaper, .paper = {.power = 0}});
  BOOST_TEST(largest_error(surface, points) < 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test
