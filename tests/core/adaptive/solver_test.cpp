// SPDX-License-Identifier: MIT
// The lane solver beside its slow twin: the textbook saddle-point system, solved by Eigen.
#include "adaptive/fit/solver.hpp"

#include <Eigen/LU>
#include <cmath>

#include "adaptive/blend/patch_lattice.hpp"
#include "adaptive/cliff/step_scorer.hpp"
#include "adaptive/stencil/selector.hpp"
#include "instruction_sets.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

double kernel(const Model& model, double dx, double dy) {
  const Vector offset = model.anisotropy.of(dx, dy);
  const double t = square(offset.x) + square(offset.y) + square(model.core);
  if (model.family == Family::kPlate) {
    return t > 0 ? t * std::log(t) : 0;
  }
  return model.family == Family::kRough ? -std::sqrt(t) : t * std::sqrt(t);
}

struct Twin {
  explicit Twin(const Patch& patch) : stencil(patch.stencil), model(patch.fit.model) {
    const int k = stencil.size;
    MatrixXd system = MatrixXd::Zero(k + 3, k + 3);
    VectorXd heights = VectorXd::Zero(k + 3);
    for (int i = 0; i < k; ++i) {
      system.row(i) = system.col(i) = basis(stencil.x[i], stencil.y[i]);
      system(i, i) += model.nugget;
      heights[i] = stencil.z[i];
    }
    const Eigen::PartialPivLU<MatrixXd> factors(system);
    inverse = factors.inverse();
    solution = factors.solve(heights);
    const MatrixXd trend = system.bottomLeftCorner(3, k);
    const MatrixXd moments = trend * trend.transpose();
    variance = heights.dot(solution) / (k - 3) *
               std::pow(std::abs(factors.determinant() / moments.determinant()), 1.0 / (k - 3));
  }

  [[nodiscard]] VectorXd basis(double x, double y) const {
    VectorXd values(stencil.size + 3);
    for (int i = 0; i < stencil.size; ++i) {
      values[i] = kernel(model, x - stencil.x[i], y - stencil.y[i]);
    }
    values.tail<3>() << 1, x, y;
    return values;
  }

  Stencil stencil;
  Model model;
  MatrixXd inverse;
  VectorXd solution;
  double variance = 0;
};

/// Full and short stencils, under every kind of model.
std::vector<Patch> mixed_patches() {
  test::Random random(5);
  std::vector<Patch> patches(29);
  for (int i = 0; Patch & patch : patches) {
    const IndexedInput input(
        PointTree(test::random_points(i % 4 == 0 ? 5 + i : 400, i, test::franke), 0, 1), {});
    patch.site = {{random.uniform(), random.uniform(), i % 4 == 0 ? 0.7 : 0.1}};
    StencilSelector(input).select(patch.site, patch.stencil);
    patch.fit.model = {.family = static_cast<Family>(i % 3),
                       .core = i % 2 * 0.2,
                       .nugget = i % 5 == 0 ? 0.1 : 0,
                       .anisotropy = i % 7 < 3 ? Anisotropy{1.25, 0.5, 1} : Anisotropy{}};
    patch.free = {-1e9, 1e9};
    ++i;
  }
  return patches;
}

void check_beside_twin(const Patch& patch, const Precision& precision) {
  const Twin twin(patch);
  BOOST_TEST(patch.fit.variance == twin.variance, boost::test_tools::tolerance(1e-4));
  double worst = 0;
  for (int i = 0; i < patch.stencil.size; ++i) {
    for (int j = 0; j < patch.stencil.size; ++j) {
      worst += square(precision[i][j] - twin.inverse(i, j));
    }
  }
  BOOST_TEST(std::sqrt(worst) < 1e-4 * twin.inverse.norm());

  Queries queries;
  for (queries.count = 0; queries.count < 11; ++queries.count) {
    queries.x[queries.count] = 0.08 * queries.count * std::cos(queries.count);
    queries.y[queries.count] = 0.08 * queries.count * std::sin(queries.count);
  }
  evaluate(patch, queries);
  for (int i = 0; i < queries.count; ++i) {
    const double expected = twin.basis(queries.x[i], queries.y[i]).dot(twin.solution);
    BOOST_TEST(std::abs(queries.value[i] - patch.stencil.base - expected) < 1e-7);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(lanes_agree_with_a_general_solver) {
  std::vector<Patch> patches = mixed_patches();
  std::vector<Precision> precisions(patches.size());
  std::vector<Problem> problems;
  problems.reserve(patches.size());
  for (Patch& patch : patches) {
    problems.push_back(
        {&patch.stencil, &patch.stencil.z, &patch.fit, &precisions[problems.size()]});
  }
  test::for_each_instruction_set([&] {
    solve(problems);
    for (std::size_t i = 0; i < patches.size(); ++i) {
      BOOST_TEST_CONTEXT("patch " << i) { check_beside_twin(patches[i], precisions[i]); }
    }
  });
}

BOOST_AUTO_TEST_CASE(solving_and_summing_in_floats_keep_within_their_error) {
  test::Random random(6);
  Queries queries;
  for (queries.count = 0; queries.count < 100; ++queries.count) {
    queries.x[queries.count] = random.uniform(-0.7, 0.7);
    queries.y[queries.count] = random.uniform(-0.7, 0.7);
  }
  test::for_each_instruction_set([&] {
    int from_floats = 0;
    for (Patch& patch : mixed_patches()) {
      solve(std::array{Problem{&patch.stencil, &patch.stencil.z, &patch.fit}}, true);
      from_floats += patch.fit.is_from_floats ? 1 : 0;
      const Twin twin(patch);
      BOOST_TEST(patch.fit.variance == twin.variance, boost::test_tools::tolerance(1e-2));
      sum_fit(patch, queries, true);
      for (int i = 0; i < queries.count; ++i) {
        const double exact = twin.basis(queries.x[i], queries.y[i]).dot(twin.solution);
        BOOST_TEST(std::abs(queries.value[i] - exact) < float_error(patch));
      }
    }
    BOOST_TEST(from_floats > 15);
  });
}

BOOST_AUTO_TEST_CASE(a_lattice_is_near_the_sum_and_exact_at_the_points) {
  Patch patch = mixed_patches()[22];
  BOOST_REQUIRE((patch.fit.model.family == Family::kPlate));
  solve(std::array{Problem{&patch.stencil, &patch.stencil.z, &patch.fit}});
  const Twin twin(patch);
  patch.lattice_steps = 6;
  PatchLattice lattice;
  lattice.build(patch, {{-1, 1}, {-1, 1}});
  for (int i = 0; i < patch.stencil.size; ++i) {
    if (patch.stencil.radius_squared(i) < 1) {
      BOOST_TEST(std::abs(lattice.at(patch.stencil.x[i], patch.stencil.y[i]) - patch.stencil.z[i]) <
                 1e-9);
    }
  }
  std::vector<double> axis(29);
  for (std::size_t i = 0; i < axis.size(); ++i) {
    axis[i] = 0.05 * static_cast<double>(i) - 0.7;
  }
  const std::span<const double> cells = lattice.fill(axis, axis);
  for (std::size_t i = 0; i < axis.size() * axis.size(); ++i) {
    const double x = axis[i % axis.size()];
    const double y = axis[i / axis.size()];
    BOOST_TEST(cells[i] == lattice.at(x, y));
    BOOST_TEST(std::abs(cells[i] - twin.basis(x, y).dot(twin.solution)) <
               0.02 * std::sqrt(twin.variance));
  }
}

BOOST_AUTO_TEST_CASE(a_singular_system_fails_alone) {
  std::vector<Patch> patches(2, mixed_patches()[1]);
  Stencil& spoilt = patches[0].stencil;
  spoilt.x[9] = spoilt.x[8];
  spoilt.y[9] = spoilt.y[8];
  solve(std::array{Problem{&spoilt, &spoilt.z, &patches[0].fit},
                   Problem{&patches[1].stencil, &patches[1].stencil.z, &patches[1].fit}});
  BOOST_TEST(!patches[0].fit.solved());
  BOOST_TEST(patches[1].fit.variance == Twin(patches[1]).variance,
             boost::test_tools::tolerance(1e-4));
}

}  // namespace nlpum::adaptive
