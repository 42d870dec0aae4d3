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
#include "adaptive/gap/visibility.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {
namespace {

/// Chooses the plate's parameters for a region.
PlateParameters plate_parameters_for(const RegionModel& region) {
  if (region.contour_interval > 0) {
    return kContourPlate;
  }
  if (region.sampling == Sampling::kLines) {
    return kTrackPlate;
  }
  PlateParameters parameters = kScatteredPlate;
  if (region.model.family == Family::kSmooth) {
    // On very smooth terrain, a plate that softened would fold along the rim.
    parameters.softening = parameters.slope_weight = 0;
  }
  return parameters;
}

/// Keeps the plate from ringing beside a step. Where the points differ sharply from the coarser
/// level, a node may not pass the heights of the points and nodes round it. Elsewhere it may pass
/// them, so that summits can form.
class Limiter {
 public:
  /// Takes the block before any correction. Heights are multiplied by `scale`.
  void set(const Spline& spline, std::span<const Centroid> centroids, double scale,
           NodeValues& misfits, NodeValues& scratch);

  /// Clamps a correction to the range that is still allowed, and reduces that range by it.
  void apply(NodeValues& correction);

 private:
  NodeValues room_above_;
  NodeValues room_below_;
};

void Limiter::set(const Spline& spline, std::span<const Centroid> centroids, double scale,
                  NodeValues& misfits, NodeValues& scratch) {
  const double datum = spline[kBlockNodes / 2];
  const auto height = [&](double z) { return static_cast<float>(scale * (z - datum)); };
  for (int node = 0; node < kBlockNodes; ++node) {
    room_above_[node] = height(spline[node]);
    room_below_[node] = -room_above_[node];
    misfits[node] = 0;
  }
  for (const Centroid& centroid : centroids) {
    room_above_[centroid.node] = std::max(room_above_[centroid.node], height(centroid.z));
    room_below_[centroid.node] = std::max(room_below_[centroid.node], -height(centroid.z));
    misfits[centroid.node] = static_cast<float>(std::abs(scale * centroid.misfit));
  }
  for (NodeValues* values : {&room_above_, &room_below_, &misfits}) {
    dilate(*values, {1, 3}, scratch);
  }
  for (int node = 0; node < kBlockNodes; ++node) {
    const float spare = room_above_[node] + room_below_[node] - misfits[node] / kStepMisfit;
    const float margin = (spare + std::abs(spare)) / 2;
    room_above_[node] += margin - height(spline[node]);
    room_below_[node] += margin + height(spline[node]);
  }
}

void Limiter::apply(NodeValues& correction) {
  for (int node = 0; node < kBlockNodes; ++node) {
    const float above = room_above_[node];
    const float below = -room_below_[node];
    const float wanted = correction[node];
    const float allowed = std::max(below, std::min(above, wanted));
    correction[node] = allowed;
    room_above_[node] -= allowed;
    room_below_[node] += allowed;
  }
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

void set_misfits(const Spline& spline, const NodeVisibility& visibility,
                 std::span<Centroid> centroids) {
  const bool is_clear = visibility.frame_is_clear();
  const auto coefficient = [&](int column, int row) { return spline[row * kBlockSide + column]; };
  for (Centroid& centroid : centroids) {
    centroid.misfit = centroid.z - (is_clear || visibility.is_clear(centroid.place)
                                        ? spline_value(spline, centroid.place)
                                        : visibility.spline_value(centroid.place, coefficient));
  }
}

}  // namespace

void bend_plate(const IndexedInput& input, const Regions& regions, const BlockFrame& frame,
                Spline& spline) {
  const PointTree& tree = input.tree();
  std::vector<Centroid> centroids = node_centroids(tree, frame, input.barriers());
  if (centroids.empty()) {
    return;
  }
  BlockRegions region(regions, frame);
  PlateParameters parameters;
  for (const Centroid& centroid : centroids) {
    parameters.add(1.0 / static_cast<double>(centroids.size()),
                   plate_parameters_for(region.at(centroid)));
  }
  parameters.tension *= std::min(std::ldexp(kFinestTension, 2 * frame.level), 1.0);
  const NodeVisibility visibility(input.barriers(), frame);
  const std::vector<int> cut_nodes = visibility.cut_nodes();
  if (!cut_nodes.empty()) {
    // Tension and damping would pull across the fault.
    parameters.tension = parameters.damping = 0;
  }
  // Corrections are solved in floats, as fractions of the relief. The spline stays in doubles, and
  // the loads are taken from it, so planes are exact.
  const double relief = tree.heights().length();
  const double scale = 1 / relief;
  const OnHeap<std::pair<PlateSystem, Limiter>> room;
  auto& [system, limiter] = *room;
  system.tension = static_cast<float>(parameters.tension + parameters.damping);
  for (const Centroid& centroid : centroids) {
    system.spring[centroid.node] = static_cast<float>(parameters.spring);
  }
  set_misfits(spline, visibility, centroids);
  slacken_for_noise(centroids, region, parameters, scale, system);
  limiter.set(spline, centroids, scale, system.residual, system.step);
  for (int pass = 0; pass < kPlatePasses; ++pass) {
    if (pass > 0) {
      set_misfits(spline, visibility, centroids);
    }
    set_curvature_and_stiffness(spline, scale, parameters, cut_nodes, system);
    const auto tension = static_cast<float>(parameters.tension);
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
