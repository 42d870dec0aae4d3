// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::test {

using Field = std::function<double(double x, double y)>;

/// Gives the same numbers with every standard library, which its distributions do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  /// From 0 to count - 1.
  int below(int count) { return static_cast<int>(uniform() * count); }

 private:
  std::mt19937_64 engine_;
};

double franke(double x, double y);
/// Franke's function, raised by 1 outside a quarter circle.
double franke_with_cliff(double x, double y);

// Samples of a field on the unit square.

/// side x side nodes from 0 to 1, both ends included.
std::vector<Point> lattice_points(int side, const Field& field);
/// Bases 2 and 3, starting with the origin.
std::vector<Point> halton_points(int count, const Field& field);
std::vector<Point> random_points(int count, std::uint64_t seed, const Field& field);
/// Like a ship's survey: dense straight tracks with wide gaps, a tight knot, and the four corners.
std::vector<Point> track_points(int count, std::uint64_t seed, const Field& field);

std::vector<Point> shuffled(std::vector<Point> points, std::uint64_t seed);

}  // namespace nlpum::test
