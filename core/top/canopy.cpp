// SPDX-License-Identifier: MIT
#include "top/canopy.hpp"

#include <cmath>
#include <utility>

#include "top/constants.hpp"

namespace nlpum::top {
namespace {

using Field = std::shared_ptr<const Interpolator>;

/// Tells how much of what stands on the ground remains at each of a series of places.
class Fade {
 public:
  Fade(const Interpolator& distance, double metres) : distance_(distance), metres_(metres) {}

  double at(double x, double y) {
    // No place is farther from a return than the last one was, plus the way between them.
    constexpr double kRounding = 1.1;
    const double way = std::abs(x - last_.x) + std::abs(y - last_.y);
    if (kRounding * (last_.z + way) * metres_ < kFadeStart) return 1;
    last_ = {x, y};
    distance_.sample({&last_, 1});
    const double share =
        std::clamp((kFadeEnd - last_.z * metres_) / (kFadeEnd - kFadeStart), 0.0, 1.0);
    return share * share * (3 - 2 * share);
  }

 private:
  const Interpolator& distance_;
  double metres_;
  Point last_{0, 0, HUGE_VAL};
};

/// Combines the values of two fields at each place.
class Pair : public Interpolator {
 public:
  Pair(Field returns, Field ground, Field distance, const CanopyOptions& options)
      : returns_(std::move(returns)),
        ground_(std::move(ground)),
        distance_(std::move(distance)),
        options_(options) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    std::vector<double> ground(cells.size());
    returns_->fill(x, y, cells);
    ground_->fill(x, y, ground);
    Fade fade(*distance_, options_.metres);
    for (std::size_t row = 0, i = 0; row < y.size(); ++row) {
      for (std::size_t column = 0; column < x.size(); ++column, ++i)
        cells[i] = combine({x[column], y[row], cells[i]}, ground[i], fade);
    }
  }

  void sample(std::span<Point> positions) const final {
    std::vector<Point> ground(positions.begin(), positions.end());
    returns_->sample(positions);
    ground_->sample(ground);
    Fade fade(*distance_, options_.metres);
    for (std::size_t i = 0; i < positions.size(); ++i)
      positions[i].z = combine(positions[i], ground[i].z, fade);
  }

 protected:
  [[nodiscard]] virtual double combine(const Point& top, double ground, Fade& fade) const = 0;

  Field returns_;
  Field ground_;
  Field distance_;
  CanopyOptions options_;
};

class CanopyError final : public Pair {
 public:
  using Pair::Pair;

 private:
  /// Far from the returns nothing is known of what stands there, so the error does not fade.
  [[nodiscard]] double combine(const Point& top, double ground, Fade& /*fade*/) const override {
    return options_.is_height ? std::hypot(top.z, ground) : top.z;
  }
};

class Canopy final : public Pair {
 public:
  using Pair::Pair;

  [[nodiscard]] Field field(Quantity quantity) const override {
    if (quantity == Quantity::kCliff || quantity == Quantity::kNoise)
      return returns_->field(quantity);
    if (quantity == Quantity::kError) {
      return std::make_shared<CanopyError>(returns_->field(quantity), ground_->field(quantity),
                                           distance_, options_);
    }
    if (quantity == Quantity::kLeftOut)
      return make_canopy(returns_->field(quantity), ground_, distance_, options_);
    return make_derivative(make_canopy(returns_, ground_, distance_, options_), quantity,
                           kColumnSide / 2 / options_.metres,
                           options_.geographic ? options_.metres : 0);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    return returns_->cliff_lines();
  }

 private:
  [[nodiscard]] double combine(const Point& top, double ground, Fade& fade) const override {
    const bool is_above = options_.z_is_depth ? top.z < ground : top.z > ground;
    return options_.value_of(is_above ? std::lerp(ground, top.z, fade.at(top.x, top.y)) : ground,
                             ground);
  }
};

}  // namespace

Field make_canopy(Field returns, Field ground, Field distance, const CanopyOptions& options) {
  return std::make_shared<Canopy>(std::move(returns), std::move(ground), std::move(distance),
                                  options);
}

}  // namespace nlpum::top
