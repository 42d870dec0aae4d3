// SPDX-License-Identifier: MIT
#include "paper/paper_interpolator.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <tuple>
#include <utility>

#include "paper/bins.hpp"
#include "paper/frame.hpp"
#include "paper/kernels.hpp"
#include "paper/neighbours.hpp"
#include "paper/patch.hpp"

namespace nlpum::paper {
namespace {

/// The mean of patches at one position, weighted by phi / (epsilon + I)^t.
///
/// That power overflows for a large t, so weights are kept relative to the smoothest patch so far.
class Blend {
 public:
  /// `roughness` is t log(epsilon + I), and phi is above 0.
  void add(double value, double phi, double roughness) {
    if (weights_ == 0) {
      least_roughness_ = roughness;
    } else if (roughness < least_roughness_) {
      const double shrink = std::exp(roughness - least_roughness_);
      sum_ *= shrink;
      weights_ *= shrink;
      least_roughness_ = roughness;
    }
    const double weight = phi * std::exp(least_roughness_ - roughness);
    sum_ += weight * value;
    weights_ += weight;
  }

  /// Records a disc whose phi is above the threshold.
  void vote(bool contaminated) { (contaminated ? any_contaminated_ : any_clean_) = true; }

  [[nodiscard]] bool at_discontinuity() const { return any_contaminated_ && !any_clean_; }
  [[nodiscard]] double mean() const { return sum_ / weights_; }

 private:
  double sum_ = 0;
  double weights_ = 0;
  double least_roughness_ = 0;
  bool any_contaminated_ = false;
  bool any_clean_ = false;
};

/// A disc, fitted only once a position turns out to lie in it.
struct Disc {
  Point centre;
  std::optional<Patch> patch{};
  double roughness = 0;
};

/// The indices, from first to one past the last, of an ascending axis within a radius of a centre.
std::pair<std::size_t, std::size_t> near(std::span<const double> axis, double centre,
                                         double radius) {
  const auto first = std::partition_point(axis.begin(), axis.end(),
                                          [&](double value) { return value - centre < -radius; });
  const auto last = std::partition_point(first, axis.end(),
                                         [&](double value) { return value - centre <= radius; });
  return {first - axis.begin(), last - axis.begin()};
}

/// Every position meets its discs in the same order, row by row, so sums round alike in any window.
class PaperInterpolator final : public Interpolator {
 public:
  PaperInterpolator(const Frame& frame, std::span<const Point> points, const PaperOptions& options)
      : options_(options),
        frame_(frame),
        discs_(lay_discs(points.size(), frame.extent())),
        neighbours_(points, frame.extent(), discs_.radius),
        fill_distance_(fill_distance(neighbours_.bins())) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    std::vector<double> u(x.size());
    std::vector<double> v(y.size());
    std::transform(x.begin(), x.end(), u.begin(), [&](double value) { return unit_x(value); });
    std::transform(y.begin(), y.end(), v.begin(), [&](double value) { return unit_y(value); });

    std::vector<Blend> blends(cells.size());
    const DiscAxis::Range columns = discs_.x.reaching(u.front(), u.back());
    const DiscAxis::Range rows = discs_.y.reaching(v.front(), v.back());
    for (int row = rows.begin; row < rows.end; ++row) {
      const auto [bottom, top] = near(v, discs_.y.centre(row), discs_.radius);
      for (int column = columns.begin; bottom < top && column < columns.end; ++column) {
        Disc disc{centre(column, row)};
        const auto [left, right] = near(u, disc.centre.x, discs_.radius);
        for (std::size_t j = bottom; j < top; ++j) {
          for (std::size_t i = left; i < right; ++i) {
            add(disc, {u[i], v[j]}, blends[j * u.size() + i]);
          }
        }
      }
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = finish(blends[i], {u[i % u.size()], v[i / u.size()]});
    }
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Point> units(positions.size());
    std::vector<std::tuple<int, int, std::size_t>> visits;  // Disc row, disc column, position.
    for (std::size_t i = 0; i < positions.size(); ++i) {
      units[i] = {unit_x(positions[i].x), unit_y(positions[i].y)};
      const DiscAxis::Range columns = discs_.x.reaching(units[i].x, units[i].x);
      const DiscAxis::Range rows = discs_.y.reaching(units[i].y, units[i].y);
      for (int row = rows.begin; row < rows.end; ++row) {
        for (int column = columns.begin; column < columns.end; ++column) {
          if (distance(units[i], centre(column, row)) < discs_.radius) {
            visits.emplace_back(row, column, i);
          }
        }
      }
    }
    std::sort(visits.begin(), visits.end());

    std::vector<Blend> blends(positions.size());
    for (auto visit = visits.begin(); visit != visits.end();) {
      const int row = std::get<0>(*visit);
      const int column = std::get<1>(*visit);
      Disc disc{centre(column, row)};
      for (; visit != visits.end() && std::get<0>(*visit) == row && std::get<1>(*visit) == column;
           ++visit) {
        const std::size_t i = std::get<2>(*visit);
        add(disc, units[i], blends[i]);
      }
    }
    for (std::size_t i = 0; i < positions.size(); ++i) {
      positions[i].z = finish(blends[i], units[i]);
    }
  }

 private:
  [[nodiscard]] double unit_x(double x) const { return discs_.x.confine(frame_.x(x)); }
  [[nodiscard]] double unit_y(double y) const { return discs_.y.confine(frame_.y(y)); }
  [[nodiscard]] Point centre(int column, int row) const {
    return {discs_.x.centre(column), discs_.y.centre(row)};
  }
  [[nodiscard]] double weight(const Point& a, const Point& b) const {
    return wendland(options_.weight, distance(a, b) / discs_.radius);
  }

  void add(Disc& disc, const Point& position, Blend& blend) const {
    const double phi = weight(disc.centre, position);
    if (phi == 0) {
      return;
    }
    if (!disc.patch) {
      disc.patch.emplace(neighbours_.stencil(disc.centre), options_);
      disc.roughness = options_.power * std::log(options_.epsilon + disc.patch->indicator());
    }
    blend.add(disc.patch->value(position), phi, disc.roughness);
    if (phi > options_.threshold) {
      blend.vote(disc.patch->indicator() > fill_distance_);
    }
  }

  [[nodiscard]] double finish(const Blend& blend, const Point& position) const {
    if (options_.power > 0 && blend.at_discontinuity()) {
      // Shepard's mean cannot leave the range of the data, so it cannot ring.
      double sum = 0;
      double weights = 0;
      for (const Point& point : neighbours_.around(position)) {
        const double phi = weight(point, position);
        sum += phi * point.z;
        weights += phi;
      }
      if (weights > 0) {
        return frame_.restore_z(sum / weights);
      }
    }
    return frame_.restore_z(blend.mean());
  }

  PaperOptions options_;
  Frame frame_;
  Discs discs_;
  Neighbours neighbours_;
  double fill_distance_;
};

}  // namespace

}  // namespace nlpum::paper

namespace nlpum {

std::shared_ptr<const Interpolator> make_paper_interpolator(std::vector<Point> points,
                                                            const Options& options) {
  const paper::Frame frame(points);
  return std::make_shared<paper::PaperInterpolator>(frame, frame.normalise(std::move(points)),
                                                    options.paper);
}

}  // namespace nlpum
