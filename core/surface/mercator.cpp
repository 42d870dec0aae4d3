// SPDX-License-Identifier: MIT
#include "surface/mercator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace nlpum {
namespace {

constexpr double kRadians = std::numbers::pi / 180;
constexpr double kMetresPerDegree = 111'195;
/// The poles are infinitely far, so beyond this latitude the projection goes on at an even rate.
constexpr double kLastLatitude = 89;

double shrinkage(double latitude) {
  return std::cos(std::min(std::abs(latitude), kLastLatitude) * kRadians);
}

double northing(double latitude) {
  const double inner = std::clamp(latitude, -kLastLatitude, kLastLatitude);
  return std::asinh(std::tan(inner * kRadians)) / kRadians + (latitude - inner) / shrinkage(inner);
}

double latitude_of(double y) {
  const double inner = std::clamp(y, northing(-kLastLatitude), northing(kLastLatitude));
  return std::atan(std::sinh(inner * kRadians)) / kRadians + (y - inner) * shrinkage(kLastLatitude);
}

class Globe final : public Interpolator {
 public:
  Globe(std::shared_ptr<const Interpolator> projected, int length_power)
      : projected_(std::move(projected)), length_power_(length_power) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    std::vector<double> northings(y.size());
    std::ranges::transform(y, northings.begin(), northing);
    projected_->fill(x, northings, cells);
    for (std::size_t row = 0; length_power_ != 0 && row < y.size(); ++row) {
      const double factor = unit(y[row]);
      for (double& cell : cells.subspan(row * x.size(), x.size())) {
        cell *= factor;
      }
    }
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Point> moved(positions.begin(), positions.end());
    for (Point& point : moved) {
      point.y = northing(point.y);
    }
    projected_->sample(moved);
    for (std::size_t i = 0; i < moved.size(); ++i) {
      positions[i].z = moved[i].z * unit(positions[i].y);
    }
  }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    const int power = quantity == Quantity::kSlope ? -1 : quantity == Quantity::kCurvature ? -2 : 0;
    return on_the_globe(projected_->field(quantity), power);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    std::vector<CliffLine> lines = projected_->cliff_lines();
    for (CliffLine& line : lines) {
      double mean_shrinkage = 0;
      for (Point& vertex : line.vertices) {
        vertex.y = latitude_of(vertex.y);
        mean_shrinkage += shrinkage(vertex.y) / static_cast<double>(line.vertices.size());
      }
      line.length *= mean_shrinkage * kMetresPerDegree;
    }
    return lines;
  }

 private:
  [[nodiscard]] double unit(double latitude) const {
    return std::pow(shrinkage(latitude) * (length_power_ < 0 ? kMetresPerDegree : 1),
                    length_power_);
  }

  std::shared_ptr<const Interpolator> projected_;
  int length_power_;
};

}  // namespace

void project(std::span<Point> points) {
  for (Point& point : points) {
    if (std::abs(point.y) > 90) {
      throw std::invalid_argument(
          "a latitude of " + std::to_string(point.y) +
          " lies beyond the pole: are x and y swapped, or is the CRS wrong?");
    }
    point.y = northing(point.y);
  }
}

std::shared_ptr<const Interpolator> on_the_globe(std::shared_ptr<const Interpolator> projected,
                                                 int length_power) {
  return std::make_shared<Globe>(std::move(projected), length_power);
}

}  // namespace nlpum
