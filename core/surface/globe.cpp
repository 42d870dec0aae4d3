// SPDX-License-Identifier: MIT
#include "surface/globe.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "surface/projection.hpp"

namespace nlpum {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

/// A chart's weight rises from 0 to 1 between these longitudes, or latitudes.
constexpr std::array<double, 2> kDateLineBlend{120, 150};
constexpr std::array<double, 2> kPoleBlend{50, 70};

double rise_between(const std::array<double, 2>& ends, double angle) {
  const double t = std::clamp((angle - ends[0]) / (ends[1] - ends[0]), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

double wrapped(double longitude) { return std::remainder(longitude, 360); }

double half_colatitude(Chart pole, double latitude) {
  return (90 - (pole == kNorthPole ? latitude : -latitude)) / 2 * kDegree;
}

/// Whether the angles hold no multiple of 90 degrees.
bool is_in_one_quarter(const adaptive::Range& angles) {
  return std::ceil(angles.low / 90) > std::floor(angles.high / 90);
}

class Globe final : public Interpolator {
 public:
  Globe(Charts charts, int length_power, bool is_aspect = false)
      : charts_(std::move(charts)), length_power_(length_power), is_aspect_(is_aspect) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    const auto is_plain = [&](double longitude, double latitude) {
      return weights(longitude, latitude)[kGreenwich] == 1;
    };
    if (std::abs(x.front()) < 180 && std::abs(x.back()) < 180 && is_plain(x.front(), y.front()) &&
        is_plain(x.back(), y.back())) {
      return charts_[kGreenwich]->fill(x, y, cells);
    }
    std::ranges::fill(cells, 0);
    for (const Chart chart : {kGreenwich, kDateLine}) {
      // Columns are filled together for as long as they have weight, and ascend on the chart.
      for (std::size_t first = 0; first < x.size();) {
        std::vector<double> run;
        for (std::size_t i = first; i < x.size() && weights(x[i], 0)[chart] > 0; ++i) {
          const double longitude = on_chart(chart, {x[i], 0}).x;
          if (!run.empty() && longitude < run.back()) {
            break;
          }
          run.push_back(longitude);
        }
        if (!run.empty()) {
          add_run(chart, run, x.subspan(first), y, cells.subspan(first), x.size());
        }
        first += std::max<std::size_t>(run.size(), 1);
      }
    }
    std::vector<Point> positions;
    for (const double latitude : y) {
      for (const double longitude : x) {
        positions.push_back({longitude, latitude, cells[positions.size()]});
      }
    }
    add_samples(kNorthPole, positions);
    add_samples(kSouthPole, positions);
    std::ranges::transform(positions, cells.begin(), &Point::z);
  }

  void sample(std::span<Point> positions) const override {
    for (Point& position : positions) {
      position.z = 0;
    }
    for (const Chart chart : {kGreenwich, kDateLine, kNorthPole, kSouthPole}) {
      add_samples(chart, positions);
    }
  }

  /// A value is a mean over the charts, so it is no lower than the lowest chart's.
  [[nodiscard]] double lower_bound(const adaptive::Box& box) const override {
    // Within an octant, weights, units and places on a chart have their extremes at the corners.
    if (!is_in_one_quarter(box.x) || !is_in_one_quarter(box.y)) {
      return -HUGE_VAL;
    }
    const std::array<Point, 4> corners{{{box.x.low, box.y.low},
                                        {box.x.high, box.y.low},
                                        {box.x.low, box.y.high},
                                        {box.x.high, box.y.high}}};
    double least = HUGE_VAL;
    for (const Chart chart : {kGreenwich, kDateLine, kNorthPole, kSouthPole}) {
      adaptive::Box moved;
      bool has_weight = false;
      for (const Point& corner : corners) {
        const Point at = on_chart(chart, corner);
        moved.add({{at.x, at.x}, {at.y, at.y}});
        has_weight = has_weight || weights(corner.x, corner.y)[chart] > 0;
      }
      if (!has_weight) {
        continue;
      }
      const double bound = charts_[chart]->lower_bound(moved);
      if (bound <= 0) {
        return -HUGE_VAL;
      }
      for (const Point& corner : corners) {
        least = std::min(least, chart < kNorthPole ? bound : from_polar(chart, corner, bound));
      }
    }
    return least;
  }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    Charts fields;
    std::ranges::transform(charts_, fields.begin(), [&](const auto& chart) {
      return chart ? chart->field(quantity) : nullptr;
    });
    return std::make_shared<Globe>(std::move(fields), length_power_of(quantity),
                                   quantity == Quantity::kAspect);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    return charts_[kGreenwich]->cliff_lines();
  }

 private:
  [[nodiscard]] std::array<double, kChartCount> weights(double longitude, double latitude) const {
    const auto rise = [&](Chart chart, const std::array<double, 2>& ends, double angle) {
      const double weight = charts_[chart] ? rise_between(ends, angle) : 0;
      return is_aspect_ ? std::round(weight) : weight;  // Directions cannot be averaged.
    };
    const double north = rise(kNorthPole, kPoleBlend, latitude);
    const double south = rise(kSouthPole, kPoleBlend, -latitude);
    const double far_side = rise(kDateLine, kDateLineBlend, std::abs(wrapped(longitude)));
    return {(1 - north - south) * (1 - far_side), (1 - north - south) * far_side, north, south};
  }

  void add_run(Chart chart, std::span<const double> run, std::span<const double> x,
               std::span<const double> y, std::span<double> cells, std::size_t stride) const {
    const auto has_weight = [&](double latitude) { return weights(x[0], latitude)[chart] > 0; };
    const auto first = std::ranges::find_if(y, has_weight);
    const std::span<const double> rows(first, std::find_if_not(first, y.end(), has_weight));
    if (rows.empty()) {
      return;
    }
    std::vector<double> values(run.size() * rows.size());
    charts_[chart]->fill(run, rows, values);
    for (std::size_t j = 0; j < rows.size(); ++j) {
      for (std::size_t i = 0; i < run.size(); ++i) {
        cells[(first - y.begin() + j) * stride + i] +=
            weights(x[i], rows[j])[chart] * values[j * run.size() + i];
      }
    }
  }

  /// Adds the chart's weighted value to each z.
  void add_samples(Chart chart, std::span<Point> positions) const {
    std::vector<Point> moved;
    for (const Point& position : positions) {
      if (weights(position.x, position.y)[chart] > 0) {
        moved.push_back(on_chart(chart, position));
      }
    }
    if (moved.empty()) {
      return;
    }
    charts_[chart]->sample(moved);
    auto next = moved.begin();
    for (Point& position : positions) {
      if (const double weight = weights(position.x, position.y)[chart]; weight > 0) {
        position.z +=
            weight * (chart < kNorthPole ? next++->z : from_polar(chart, position, next++->z));
      }
    }
  }

  /// Converts a length or a direction on a polar chart to one on the ground.
  [[nodiscard]] double from_polar(Chart pole, const Point& position, double value) const {
    if (is_aspect_) {
      return std::fmod(value + (pole == kNorthPole ? 1 : -1) * wrapped(position.x) + 360, 360);
    }
    const double shrinkage = std::pow(std::cos(half_colatitude(pole, position.y)), 2);
    return value * std::pow(shrinkage * (length_power_ < 0 ? kMetresPerDegree : 1), length_power_);
  }

  Charts charts_;
  int length_power_;
  bool is_aspect_;
};

}  // namespace

Point on_chart(Chart chart, Point point) {
  if (chart < kNorthPole) {
    return {wrapped(chart == kDateLine ? point.x - 180 : point.x), point.y, point.z};
  }
  const double radius = 2 * std::tan(half_colatitude(chart, point.y)) / kDegree;
  const double angle = wrapped(point.x) * kDegree;
  return {radius * std::sin(angle), (chart == kNorthPole ? -radius : radius) * std::cos(angle),
          point.z};
}

bool is_near_chart(Chart chart, const Point& point, bool wide) {
  if (chart < kNorthPole) {
    return chart == kGreenwich || wide || std::abs(wrapped(point.x)) > 90;
  }
  return (chart == kNorthPole ? point.y : -point.y) > (wide ? -30 : 30);
}

std::shared_ptr<const Interpolator> make_globe(Charts charts, int length_power) {
  return std::make_shared<Globe>(std::move(charts), length_power);
}

}  // namespace nlpum
