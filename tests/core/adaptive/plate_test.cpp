// SPDX-License-Identifier: MIT
// The plate's sweeps, beside the energy that they are meant to minimise.
#include <cmath>

#include "adaptive/gap/plate_system.hpp"
#include "instruction_sets.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {
namespace {

bool is_in_hole(int node, double radius) {
  const int row = node / kBlockSide;
  return std::hypot(node % kBlockSide - 40, row - 47) < radius;
}

/// A plate of uneven stiffness, with springs everywhere but in a hole.
void set_up_plate(PlateSystem& system) {
  test::Random random(3);
  const auto draw = [&](double size) {
    return static_cast<float>(size * (random.uniform() - 0.5));
  };
  system.tension = 0.02F;
  for_inner_nodes([&](int node) {
    system.stiffness.xx[node] = 1 + draw(0.6);
    system.stiffness.xy[node] = draw(0.4);
    system.stiffness.yy[node] = 1 + draw(0.6);
    system.curvature.xx[node] = draw(1);
    system.curvature.xy[node] = draw(1);
    system.curvature.yy[node] = draw(1);
    system.spring[node] = is_in_hole(node, 4) ? 0 : 40;
    system.load[node] = system.spring[node] * draw(2);
  });
}

double plate_energy(const PlateSystem& system, const NodeValues& e) {
  constexpr int kUp = kBlockSide;
  double sum = 0;
  for_inner_nodes([&](int n) {
    const double own = e[n];
    const double xx = system.curvature.xx[n] + (e[n - 1] - 2 * own + e[n + 1]);
    const double yy = system.curvature.yy[n] + (e[n - kUp] - 2 * own + e[n + kUp]);
    const double xy = system.curvature.xy[n] +
                      (1.0 * e[n + kUp + 1] - e[n + kUp - 1] - e[n - kUp + 1] + e[n - kUp - 1]) / 4;
    const double a = system.stiffness.xx[n];
    const double b = system.stiffness.xy[n];
    const double c = system.stiffness.yy[n];
    sum += square(a * xx + b * xy) + square(b * xy + c * yy) +
           2 * (a * xy + b * yy) * (b * xx + c * xy);
    sum += system.tension * (square(e[n + 1] - own) + square(e[n + kUp] - own));
    sum += (system.spring[n] * own - 2 * system.load[n]) * own;
  });
  return sum;
}

NodeValues relaxed(const Sweeps& sweeps) {
  NodeSet slow;
  for_inner_nodes([&](int node) {
    if (is_in_hole(node, 8)) {
      slow.add(node);
    }
  });
  const OnHeap<PlateSystem> room;
  set_up_plate(*room);
  relax(*room, sweeps, slow);
  return (*room).correction;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_sweeps_find_the_least_energy) {
  const OnHeap<PlateSystem> room;
  set_up_plate(*room);
  test::for_each_instruction_set([&] {
    const NodeValues best = relaxed({300, 300});
    const double least = plate_energy(*room, best);
    for (int node = 47 * kBlockSide + 30; node < 47 * kBlockSide + 50; ++node) {
      for (const float change : {-0.02F, 0.02F}) {
        NodeValues moved = best;
        moved[node] += change;
        BOOST_TEST(plate_energy(*room, moved) > least);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(sweeping_only_the_slow_nodes_changes_little) {
  test::for_each_instruction_set([&] {
    const NodeValues all = relaxed({kCoarseSweeps.of_slow, kCoarseSweeps.of_slow});
    const auto miss = [&](const Sweeps& sweeps) {
      const NodeValues found = relaxed(sweeps);
      float most = 0;
      for_inner_nodes([&](int node) { most = std::max(most, std::abs(found[node] - all[node])); });
      return most;
    };
    BOOST_TEST(miss(kCoarseSweeps) < miss({kCoarseSweeps.of_all, kCoarseSweeps.of_all}) / 3);
  });
}

}  // namespace nlpum::adaptive
