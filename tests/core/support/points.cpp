// SPDX-License-Identifier: MIT
#include "support/points.hpp"

#include <cmath>
#include <utility>

namespace nlpum::test {
namespace {

double square(double value) { return value * value; }

Point sample(double x, double y, const Field& field) { return {x, y, field(x, y)}; }

double radical_inverse(int index, int base) {
  double result = 0;
  double place = 1;
  for (; index > 0; index /= base) {
    place /= base;
    result += place * (index % base);
  }
  return result;
}

}  // namespace

double franke(double x, double y) {
  const double u = 9 * x;
  const double v = 9 * y;
  return 0.75 * std::exp(-(square(u - 2) + square(v - 2)) / 4) +
         0.75 * std::exp(-square(u + 1) / 49 - (v + 1) / 10) +
         0.5 * std::exp(-(square(u - 7) + square(v - 3)) / 4) -
         0.2 * std::exp(-square(u - 4) - square(v - 7));
}

double franke_with_cliff(double x, double y) {
  return franke(x, y) + (x * x + y * y >= 0.25 ? 1 : 0);
}

std::vector<Point> lattice_points(int side, const Field& field) {
  std::vector<Point> points;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      points.push_back(sample(column / (side - 1.0), row / (side - 1.0), field));
    }
  }
  return points;
}

std::vector<Point> halton_points(int count, const Field& field) {
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    points[i] = sample(radical_inverse(i, 2), radical_inverse(i, 3), field);
  }
  return points;
}

std::vector<Point> random_points(int count, std::uint64_t seed, const Field& field) {
  Random random(seed);
  std::vector<Point> points(count);
  for (Point& point : points) {
    const double x = random.uniform();
    point = sample(x, random.uniform(), field);
  }
  return points;
}

std::vector<Point> track_points(int count, std::uint64_t seed, const Field& field) {
  constexpr int kTracks = 5;
  const int share = count / (kTracks + 1);
  Random random(seed);
  std::vector<Point> points = lattice_points(2, field);
  for (int track = 0; track < kTracks; ++track) {
    const double from = random.uniform();
    const double to = random.uniform();
    for (int i = 0; i < share; ++i) {
      const double along = (i + random.uniform(0.3, 0.7)) / share;
      const double across = from + along * (to - from);
      points.push_back(track % 2 == 0 ? sample(along, across, field)
                                      : sample(across, along, field));
    }
  }
  for (int i = 0; i < share; ++i) {
    const double x = random.uniform(0.6, 0.62);
    points.push_back(sample(x, random.uniform(0.3, 0.32), field));
  }
  return points;
}

std::vector<Point> shuffled(std::vector<Point> points, std::uint64_t seed) {
  Random random(seed);
  for (int i = static_cast<int>(points.size()); i > 1; --i) {
    std::swap(points[i - 1], points[random.below(i)]);
  }
  return points;
}

}  // namespace nlpum::test
