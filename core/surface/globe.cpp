// SPDX-License-Identifier: MIT
#include "surface/globe.hpp"

#include <algorithm>
#include <cmath>

namespace nlpum {
namespace {

constexpr double kMetresPerDegree = 111'195;

class Globe final : public Interpolator {
 public:
  Globe(std::shared_ptr<const Interpolator> projected, Projection projection, int length_power)
      : projected_(std::move(projected)), projection_(projection), length_power_(length_power) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    std::vector<double> northings(y.size());
    std::ranges::transform(y, northings.begin(),
                           [&](double at) { return projection_.northing(at); });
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
      point.y = projection_.northing(point.y);
    }
    projected_->sample(moved);
    for (std::size_t i = 0; i < moved.size(); ++i) {
      positions[i].z = moved[i].z * unit(positions[i].y);
    }
  }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    const int power = quantity == Quantity::kSlope ? -1 : quantity == Quantity::kCurvature ? -2 : 0;
    return on_the_globe(projected_->field(quantity), projection_, power);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    std::vector<CliffLine> lines = projected_->cliff_lines();
    for (CliffLine& line : lines) {
      double mean_shrinkage = 0;
      for (Point& vertex : line.vertices) {
        vertex.y = projection_.latitude(vertex.y);
        mean_shrinkage +=
            projection_.shrinkage(vertex.y) / static_cast<double>(line.vertices.size());
      }
      line.length *= mean_shrinkage * kMetresPerDegree;
    }
    return lines;
  }

 private:
  [[nodiscard]] double unit(double latitude) const {
    return std::pow(projection_.shrinkage(latitude) * (length_power_ < 0 ? kMetresPerDegree : 1),
                    length_power_);
  }

  std::shared_ptr<const Interpolator> projected_;
  Projection projection_;
  int length_power_;
};

}  // namespace

std::shared_ptr<const Interpolator> on_the_globe(std::shared_ptr<const Interpolator> projected,
                                                 Projection projection, int length_power) {
  return std::make_shared<Globe>(std::move(projected), projection, length_power);
}

}  // namespace nlpum
