// SPDX-License-Identifier: MIT
// The tuned constants of choosing each region's kernel and noise. Lengths are in disc radii.
#pragma once

#include <array>
#include <cstddef>

#include "adaptive/fit/model.hpp"

namespace nlpum::adaptive {

// Probes.

/// There is one probe to kPointsPerProbe points, up to kManyProbes probes, but never fewer than one
/// to kPointsPerProbeWhenMany points.
constexpr double kPointsPerProbe = 48;
constexpr double kPointsPerProbeWhenMany = 512;
constexpr double kManyProbes = 1024;
/// Errors below this fraction of the range of all heights count as equal, or rounding would choose
/// the model.
constexpr double kRoundingError = 1e-7;
/// This many neighbouring probes choose a model together.
constexpr std::size_t kPool = 24;
/// This many regions stand for all.
constexpr std::size_t kRegionSamples = 255;
/// Ground that suits a kernel with so round a tip counts as smooth.
constexpr double kRoundedCore = 0.1;

// Choosing the model.

/// What a model must gain in log-likelihood to be chosen. The first three of kCandidates are usual
/// for terrain, and each costs only the second amount more than the one before.
constexpr double kModelCost = 3;
constexpr double kUsualModelCost = 0.5;
/// The noise is at most this many times the median departure of four close points from a plane.
/// Noise alone makes it 1.5 times.
constexpr double kNoiseOverDeparture = 2;

// Recognising tracks, contours and rounded heights.

/// Points lie on lines if the pool's mean Probe::spread is below the first value.
/// RegionModel::linearity reaches 1 at the second.
constexpr double kLinesSpread = 0.44;
constexpr double kPlainLinesSpread = 0.36;
/// Points lie on contours if the pool's mean Probe::contour_fraction exceeds this.
constexpr double kContourFraction = 0.35137;
/// The contour test looks at the points within this squared distance of the centre, and at their
/// neighbours of equal height within the same.
constexpr double kContourTestRadiusSquared = 0.5;
/// Those neighbours form a line if the determinant of their second moments is below this fraction
/// of the squared trace. A disc has 0.25.
constexpr double kLineLike = 0.07;
/// The rounding unit is estimated from this many heights.
constexpr std::size_t kHeightSamples = 8192;
/// Heights count as rounded only if they take this many evenly spaced levels. Fewer levels may be
/// real benches or storeys.
constexpr std::size_t kFewestLevels = 10;
/// Levels are evenly spaced if the upper quartile of their spacings is within this factor of the
/// lower.
constexpr double kEvenLevelsRatio = 1.02;
/// With rounded heights, a cliff must be at least this many rounding units high.
constexpr double kLowestCliffInQuanta = 1.5;

// The models.

/// The models that a region chooses from: family, core and nugget. The first wins where a few
/// points say little, because it neither overshoots nor comes to a point.
inline constexpr std::array<Model, 24> kCandidates{{
    {Family::kRough, 0.05, 0},    {Family::kPlate, 0, 0},       {Family::kRough, 0, 0},
    {Family::kPlate, 0.1, 0},     {Family::kPlate, 0.25, 0},    {Family::kRough, 0.11, 0},
    {Family::kRough, 0.2, 0},     {Family::kRough, 0.35, 0},    {Family::kSmooth, 0.15, 0},
    {Family::kSmooth, 0.55, 0},   {Family::kSmooth, 1.1, 0},    {Family::kRough, 0, 0.3},
    {Family::kRough, 0, 1.5},     {Family::kRough, 0, 6},       {Family::kPlate, 0, 0.01},
    {Family::kPlate, 0, 0.05},    {Family::kPlate, 0, 0.25},    {Family::kPlate, 0, 1},
    {Family::kSmooth, 0.5, 1e-5}, {Family::kSmooth, 0.5, 3e-4}, {Family::kSmooth, 0.5, 5e-3},
    {Family::kSmooth, 0.5, 0.05}, {Family::kSmooth, 0.5, 0.4},  {Family::kSmooth, 0.5, 3},
}};

/// Adds a tiny nugget to a rounded kernel. Without it, rounding errors would dominate the fit where
/// points are close together.
inline Model regularised(Model model) {
  model.nugget += model.core > 0 ? 1e-8 : 0;
  return model;
}

}  // namespace nlpum::adaptive
