// SPDX-License-Identifier: MIT
// The vector code of the search for cliffs, beside plain twins that try everything.
#include <cmath>

#include "adaptive/cliff/cut.hpp"
#include "adaptive/cliff/edge.hpp"
#include "adaptive/cliff/polish.hpp"
#include "adaptive/patch/patch.hpp"
#include "adaptive/stencil/neighbours.hpp"
#include "adaptive/stencil/selector.hpp"
#include "instruction_sets.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {
namespace {

/// A fitted stencil that a bent cliff crosses.
struct CrossedStencil {
  explicit CrossedStencil(int seed) {
    const auto height = [](double x, double y) {
      return test::franke(x, y) + (x + 3 * square(y - 0.5) > 0.51 ? 0.2 : 0);
    };
    const IndexedInput input(PointTree(test::random_points(400, seed, height), 0, 1), {});
    StencilSelector(input).select({{0.5, 0.5, 0.11}}, stencil);
    solve(std::array{Problem{&stencil, &stencil.z, &fit, &q}});
    for (int i = 0; i < stencil.size; ++i) {
      sides[i] = 0.11 * stencil.x[i] + 3 * square(0.11 * stencil.y[i]) > 0.01 ? 1 : 0;
    }
  }

  [[nodiscard]] StepScorer scorer() const { return {q, fit, stencil.size}; }

  [[nodiscard]] double misfit_with(const Column& step) const {
    const double cost = dot(step, product(q, step));
    return scorer().left(cost > kLeastStepNorm ? square(dot(step, fit.weights)) / cost : 0);
  }

  Stencil stencil;
  RbfFit fit;
  Precision q;
  Column sides{};
};

}  // namespace

BOOST_AUTO_TEST_CASE(the_best_cut_is_that_of_trying_each) {
  for (int seed = 1; seed <= 10; ++seed) {
    const CrossedStencil crossed(seed);
    const Stencil& stencil = crossed.stencil;
    std::array<Key, 3> keys{};
    double least = HUGE_VAL;
    for (int k = 0; k < 3; ++k) {
      for (int i = 0; i < stencil.size; ++i) {
        keys[k][i] = static_cast<float>(stencil.x[i] + (k - 1.3) * stencil.y[i]);
      }
      for (int i = 0; i < stencil.size; ++i) {
        Column step{};
        for (int j = 0; j < stencil.size; ++j) {
          step[j] = keys[k][j] >= keys[k][i] ? 1 : 0;
        }
        least = std::min(least, crossed.misfit_with(step));
      }
    }
    test::for_each_instruction_set([&] {
      BOOST_TEST(std::abs(crossed.misfit_with(best_cut(crossed.scorer(), keys)) - least) <
                 0.003 * crossed.fit.misfit);
    });
  }
}

BOOST_AUTO_TEST_CASE(polishing_ends_where_no_single_move_pays) {
  for (int seed = 1; seed <= 10; ++seed) {
    const CrossedStencil crossed(seed);
    Column spoilt = crossed.sides;
    spoilt[seed] = 1 - spoilt[seed];
    test::for_each_instruction_set([&] {
      const Split split = polish(crossed.scorer(), spoilt, Moves::kAcross);
      BOOST_TEST(split.rest < crossed.misfit_with(spoilt));
      BOOST_TEST(split.rest == crossed.misfit_with(split.sides),
                 boost::test_tools::tolerance(1e-6));
      for (int i = 0; i < crossed.stencil.size; ++i) {
        Column moved = split.sides;
        moved[i] = 1 - moved[i];
        BOOST_TEST(crossed.stencil.freedom() / 2.0 *
                       std::log(split.rest / crossed.misfit_with(moved)) <
                   kMoveCost + 1e-3);
      }
    });
  }
}

BOOST_AUTO_TEST_CASE(an_edge_keeps_every_point_of_the_disc_on_its_side) {
  for (int seed = 1; seed <= 10; ++seed) {
    const CrossedStencil crossed(seed);
    const Stencil& stencil = crossed.stencil;
    test::for_each_instruction_set([&] {
      const Edge edge = trace_edge(stencil, crossed.sides, Edge::kMostPins, true).value();
      double margin = HUGE_VAL;
      for (int i = 0; i < stencil.size; ++i) {
        if (stencil.radius_squared(i) < 1) {
          margin =
              std::min(margin, (2 * crossed.sides[i] - 1) * edge.side(stencil.x[i], stencil.y[i]));
        }
      }
      BOOST_TEST(margin > kSteepening * (1 - kEdgeTolerance));
      BOOST_TEST(!trace_edge(stencil, crossed.sides, edge.pins - 1, true).has_value());
    });
  }
}

BOOST_AUTO_TEST_CASE(the_nearest_neighbours_are_those_of_sorting) {
  const Stencil stencil = CrossedStencil(1).stencil;
  test::for_each_instruction_set([&] {
    const Neighbours nearest = nearest_neighbours(stencil);
    for (int i = 0; i < stencil.size; ++i) {
      std::vector<double> distances(stencil.size);
      for (int j = 0; j < stencil.size; ++j) {
        distances[j] = stencil.distance_squared(i, j);
      }
      std::ranges::sort(distances);
      for (int k = 0; k < 3; ++k) {
        BOOST_TEST(stencil.distance_squared(i, nearest[k][i]) == distances[k + 1],
                   boost::test_tools::tolerance(0.01));
      }
    }
  });
}

}  // namespace nlpum::adaptive
