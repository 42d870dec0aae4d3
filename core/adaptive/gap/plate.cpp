// SPDX-License-Identifier: MIT
#include "adaptive/gap/plate.hpp"

#include <cmath>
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

/// The regions at a block's centroids. Regions are wide, so one look-up serves a square of nodes.
class BlockRegions {
 public:
  BlockRegions(const Regions& regions, const BlockFrame& frame,
               std::span<const Centroid> centroids) {
    std::array<int, kSquares> counts{};
    std::array<const RegionModel*, kSquares> found{};
    for (const Centroid& centroid : centroids) {
      if (const int square = square_of(centroid); counts[square]++ == 0) {
        const Vector place = frame.place(centroid.place.x, centroid.place.y);
        found[square] = &regions.at(place.x, place.y);
      }
    }
    for (int square = 0; square < kSquares; ++square) {
      if (counts[square] > 0) {
        noises_[square] = found[square]->noise;
        parameters_.add(counts[square] / static_cast<double>(centroids.size()),
                        plate_parameters_for(*found[square]));
      }
    }
  }

  [[nodiscard]] double noise_at(const Centroid& centroid) const {
    return noises_[square_of(centroid)];
  }
  /// The mean over the centroids.
  [[nodiscard]] const PlateParameters& parameters() const { return parameters_; }

 private:
  static constexpr int kSquare = 11;
  static constexpr int kAcross = kBlockSide / kSquare;
  static constexpr int kSquares = kAcross * kAcross;
  static_assert(kBlockSide % kSquare == 0);

  static int square_of(const Centroid& centroid) {
    return centroid.node / (kBlockSide * kSquare) * kAcross + centroid.node % kBlockSide / kSquare;
  }

  std::array<double, kSquares> noises_{};
  PlateParameters parameters_;
};

/// Weakens the springs where the misfits are no larger than the noise, as a Wiener filter does. A
/// plate that followed the noise along a track would tilt across it.
void slacken_for_noise(std::span<const Centroid> centroids, const BlockRegions& region,
                       const PlateParameters& parameters, double scale, PlateSystem& system) {
  NodeValues& misfits = system.moments.xx;
  NodeValues& noises = system.moments.yy;
  bool is_noisy = false;
  for (const Centroid& centroid : centroids) {
    const double noise = region.noise_at(centroid);
    misfits[centroid.node] = static_cast<float>(square(scale * centroid.misfit));
    noises[centroid.node] = static_cast<float>(square(scale * noise) / centroid.count);
    is_noisy = is_noisy || noise > 0;
  }
  if (!is_noisy) {
    return;
  }
  blur(misfits, {1, 2, 2}, system.scratch);
  blur(noises, {1, 2, 2}, system.scratch);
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

/// The nodes in and round the squares of kSlowGap nodes a side that have no centroid.
NodeSet slow_nodes(std::span<const Centroid> centroids) {
  NodeSet held;
  for (const Centroid& centroid : centroids) {
    held.add(centroid.node);
  }
  // First the corners of the empty squares. No point is known on the two outermost rings.
  return held.grown(kSlowGap - 1, 0)
      .others(2, kSlowGap + 1)
      .grown(kSlowRim, kSlowGap - 1 + kSlowRim);
}

}  // namespace

void bend_plate(const IndexedInput& input, const Regions& regions, const BlockFrame& frame,
                Spline& spline) {
  std::vector<Centroid> centroids = node_centroids(input, frame);
  if (centroids.empty()) {
    return;
  }
  const BlockRegions region(regions, frame, centroids);
  PlateParameters parameters = region.parameters();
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
  const NodeSet slow = slow_nodes(centroids);
  for (int pass = 0, made = 0; pass < kPlatePasses; ++pass) {
    Sweeps sweeps = frame.level == 0 ? kFinestSweeps : kCoarseSweeps;
    if (frame.level == 0 && pass == 0) {
      sweeps.of_slow = static_cast<int>((1 - input.largeness()) * sweeps.of_slow);
    }
    if (sweeps.of_slow == 0) {
      continue;
    }
    if (made++ > 0) {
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
    relax(system, sweeps, slow);
    for (int node = 0; node < kBlockNodes; ++node) {
      spline[node] += relief * system.correction[node];
    }
  }
}

}  // namespace nlpum::adaptive
