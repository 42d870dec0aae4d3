// SPDX-License-Identifier: MIT
#include "adaptive/gap/plate.hpp"

#include <cmath>
#include <optional>
#include <span>

#include "adaptive/gap/centroids.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/lattice.hpp"
#include "adaptive/gap/node_values.hpp"
#include "adaptive/gap/plate_system.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {
namespace {

/// Chooses the plate's parameters for a region.
PlateParameters plate_parameters_for(const RegionModel& region) {
  if (region.contour_interval > 0) {
    return kContourPlate;
  }
  PlateParameters scattered = kScatteredPlate;
  if (region.model.family == Family::kSmooth) {
    // On very smooth terrain, a plate that softened would fold along the rim.
    scattered.softening = scattered.slope_weight = 0;
  }
  PlateParameters parameters;
  parameters.add(1 - region.linearity, scattered);
  parameters.add(region.linearity, kTrackPlate);
  return parameters;
}

/// Caches the region models at a block's centroids. Regions are wide, so one look-up serves a
/// square of nodes.
class BlockRegions {
 public:
  BlockRegions(const Regions& regions, const BlockFrame& frame)
      : regions_(regions), frame_(frame) {}

  const RegionModel& at(const Centroid& centroid) {
    auto& region =
        known_[centroid.node / kBlockSide / kSquare][centroid.node % kBlockSide / kSquare];
    if (!region) {
      const Vector place = frame_.place(centroid.place.x, centroid.place.y);
      region = regions_.model_at({place.x, place.y, frame_.spacing});
    }
    return *region;
  }

 private:
  static constexpr int kSquare = 11;
  static constexpr int kSquares = kBlockSide / kSquare;
  static_assert(kBlockSide % kSquare == 0);

  const Regions& regions_;
  BlockFrame frame_;
  std::array<std::array<std::optional<RegionModel>, kSquares>, kSquares> known_;
};

/// Weakens the springs where the misfits are no larger than the noise, as a Wiener filter does. A
/// plate that followed the noise along a track would tilt across it.
void slacken_for_noise(std::span<const Centroid> centroids, BlockRegions& region,
                       const PlateParameters& parameters, double scale, PlateSystem& system) {
  NodeValues& misfits = system.moments.xx;
  NodeValues& noises = system.moments.yy;
  bool is_noisy = false;
  for (const Centroid& centroid : centroids) {
    const double noise = region.at(centroid).noise;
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
      const double most = parameters.spring_for_signal * (kLeastSignal + signal);
      float& spring = system.spring[centroid.node];
      spring = static_cast<float>(spring * most / (spring + most));
    }
  }
}

void set_misfits(const Spline& spline, std::span<Centroid> centroids) {
  for (Centroid& centroid : centroids) {
    centroid.misfit = centroid.z - spline_value(spline, centroid.place);
  }
}

}  // namespace

void bend_plate(const IndexedInput& input, const Regions& regions, const BlockFrame& frame,
                Spline& spline) {
  std::vector<Centroid> centroids = node_centroids(input, frame);
  if (centroids.empty()) {
    return;
  }
  BlockRegions region(regions, frame);
  PlateParameters parameters;
  for (const Centroid& centroid : centroids) {
    parameters.add(1.0 / static_cast<double>(centroids.size()),
                   plate_parameters_for(region.at(centroid)));
  }
  parameters.tension *= frame.level == 0 ? 0 : 1;

  // Corrections are solved in floats, as fractions of the relief. The spline stays in doubles, and
  // the loads are taken from it, so planes are exact.
  const double relief = input.heights().length();
  const double scale = 1 / relief;
  const OnHeap<PlateSystem> room;
  PlateSystem& system = *room;
  system.tension = static_cast<float>(parameters.tension + parameters.damping);
  for (const Centroid& centroid : centroids) {
    system.spring[centroid.node] = static_cast<float>(parameters.spring);
  }
  set_misfits(spline, centroids);
  slacken_for_noise(centroids, region, parameters, scale, system);
  for (int pass = 0; pass < kPlatePasses; ++pass) {
    if (pass > 0) {
      set_misfits(spline, centroids);
    }
    set_curvature_and_stiffness(spline, scale, parameters, system);
    const auto tension = static_cast<float>(parameters.tension);
    for (int node = 0; node < kBlockNodes; ++node) {
      system.load[node] = tension * (system.curvature.xx[node] + system.curvature.yy[node]);
    }
    for (const Centroid& centroid : centroids) {
      system.load[centroid.node] +=
          system.spring[centroid.node] * static_cast<float>(scale * centroid.misfit);
    }
    relax(system, frame.level == 0 ? kFinestSweeps : kCoarseSweeps);
    for (int node = 0; node < kBlockNodes; ++node) {
      spline[node] += relief * system.correction[node];
    }
  }
}

}  // namespace nlpum::adaptive
