// SPDX-License-Identifier: MIT
#include "adaptive/gap/plate.hpp"

#include <cmath>
#include <optional>

#include "adaptive/gap/centroids.hpp"
#include "adaptive/gap/limiter.hpp"
#include "adaptive/gap/sight.hpp"
#include "adaptive/gap/stiffness.hpp"

namespace nlpum::adaptive {
namespace {

/// Each pass takes its stiffness from the surface that the last one left.
constexpr int kPasses = 2;
/// The finest level has three quarters of the nodes, and only has to mend the rims.
constexpr int kFinestSweeps = 44;
constexpr int kCoarseSweeps = 80;
/// The share of the tension on the finest level. It grows as the square of the nodes' spacing.
constexpr double kFinestTension = 0.05;

/// Misfits up to this many times the noise's variance are taken for noise.
constexpr double kNoiseMargin = 1.5;
/// In variances of the noise. It keeps a node whose misfit is all noise from losing its spring.
constexpr double kLeastSignal = 0.03;

/// The ground at a block's centroids. Regions are wide, so one look-up serves a square of nodes.
class BlockGround {
 public:
  BlockGround(const Regions& regions, const BlockFrame& frame) : regions_(regions), frame_(frame) {}

  const Ground& at(const Centroid& centroid) {
    auto& ground =
        known_[centroid.node / kBlockSide / kSquare][centroid.node % kBlockSide / kSquare];
    if (!ground) {
      const Vector place = frame_.place(centroid.place.x, centroid.place.y);
      ground = regions_.ground_at({place.x, place.y, frame_.spacing});
    }
    return *ground;
  }

 private:
  static constexpr int kSquare = 11;
  static constexpr int kSquares = kBlockSide / kSquare;
  static_assert(kBlockSide % kSquare == 0);

  const Regions& regions_;
  BlockFrame frame_;
  std::array<std::array<std::optional<Ground>, kSquares>, kSquares> known_;
};

/// Weakens the springs where the misfits are no larger than the noise, as a Wiener filter does. A
/// plate that followed the noise along a track would tilt across it.
void slacken_for_noise(std::span<const Centroid> centroids, BlockGround& ground,
                       const Material& material, double scale, PlateSystem& system) {
  NodeValues& misfits = system.moments.xx;
  NodeValues& noises = system.moments.yy;
  bool is_noisy = false;
  for (const Centroid& centroid : centroids) {
    const double noise = ground.at(centroid).noise;
    misfits[centroid.node] = static_cast<float>(square(scale * centroid.misfit));
    noises[centroid.node] = static_cast<float>(square(scale * noise) / centroid.count);
    is_noisy = is_noisy || noise > 0;
  }
  if (!is_noisy) {
    return;
  }
  blur(misfits, {1, 2, 2}, system.step);
  blur(noises, {1, 2, 2}, system.step);
  for (const Centroid& centroid : centroids) {
    if (const double noise = noises[centroid.node]; noise > 0) {
      const double signal = std::max(misfits[centroid.node] / noise - kNoiseMargin, 0.0);
      const double most = material.spring_for_signal * (kLeastSignal + signal);
      float& spring = system.spring[centroid.node];
      spring = static_cast<float>(spring * most / (spring + most));
    }
  }
}

void set_misfits(const Spline& spline, const Sight& sight, std::span<Centroid> centroids) {
  const bool is_clear = sight.frame_is_clear();
  const auto coefficient = [&](int column, int row) { return spline[row * kBlockSide + column]; };
  for (Centroid& centroid : centroids) {
    centroid.misfit = centroid.z - (is_clear || sight.is_clear(centroid.place)
                                        ? spline_value(spline, centroid.place)
                                        : sight.spline_value(centroid.place, coefficient));
  }
}

}  // namespace

void bend_plate(const Survey& survey, const Regions& regions, const BlockFrame& frame,
                Spline& spline) {
  const PointTree& tree = survey.tree();
  std::vector<Centroid> centroids = node_centroids(tree, frame, survey.barriers());
  if (centroids.empty()) {
    return;
  }
  BlockGround ground(regions, frame);
  Material material;
  for (const Centroid& centroid : centroids) {
    material.add(1.0 / static_cast<double>(centroids.size()), material_for(ground.at(centroid)));
  }
  material.tension *= std::min(std::ldexp(kFinestTension, 2 * frame.level), 1.0);
  const Sight sight(survey.barriers(), frame);
  const std::vector<int> cut_nodes = sight.cut_nodes();
  if (!cut_nodes.empty()) {
    // These would pull across the cut.
    material.tension = material.damping = 0;
  }
  // Corrections are solved in floats, as shares of the relief. The spline stays in doubles, and the
  // loads are taken from it, so planes are exact.
  const double relief = tree.heights().length();
  const double scale = 1 / relief;
  const OnHeap<std::pair<PlateSystem, Limiter>> room;
  auto& [system, limiter] = *room;
  system.tension = static_cast<float>(material.tension + material.damping);
  for (const Centroid& centroid : centroids) {
    system.spring[centroid.node] = static_cast<float>(material.spring);
  }
  set_misfits(spline, sight, centroids);
  slacken_for_noise(centroids, ground, material, scale, system);
  limiter.set(spline, centroids, scale, system.residual, system.step);
  for (int pass = 0; pass < kPasses; ++pass) {
    if (pass > 0) {
      set_misfits(spline, sight, centroids);
    }
    set_curvature_and_stiffness(spline, scale, material, cut_nodes, system);
    const auto tension = static_cast<float>(material.tension);
    for (int node = 0; node < kBlockNodes; ++node) {
      system.load[node] = tension * (system.curvature.xx[node] + system.curvature.yy[node]);
    }
    for (const Centroid& centroid : centroids) {
      system.load[centroid.node] +=
          system.spring[centroid.node] * static_cast<float>(scale * centroid.misfit);
    }
    relax(system, frame.level == 0 ? kFinestSweeps : kCoarseSweeps);
    limiter.apply(system.correction);
    for (int node = 0; node < kBlockNodes; ++node) {
      spline[node] += relief * system.correction[node];
    }
  }
}

}  // namespace nlpum::adaptive
