// SPDX-License-Identifier: MIT
#include "top/canopy.hpp"

#include <cmath>
#include <utility>

#include "top/constants.hpp"
#include "water/flatten.hpp"

namespace nlpum::top {
namespace {

using Field = std::shared_ptr<const Interpolator>;

double smooth_fall(double distance, double start, double end) {
  const double share = std::clamp((end - distance) / (end - start), 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

/// Tells how much of what stands on the ground remains at each of a series of places.
class Fade {
 public:
  Fade(const CanopyParts& parts, double metres) : parts_(parts), metres_(metres) {}

  double on_land(double x, double y) {
    if ((last_.z + way_from(last_, x, y)) * metres_ * kRounding < kFadeStart) return 1;
    last_ = {x, y};
    parts_.distance->sample({&last_, 1});
    return smooth_fall(last_.z * metres_, kFadeStart, kFadeEnd);
  }

  double on_water(double x, double y, const water::Place& place) {
    // No return counts as standing right by the shore, but a bridge must reach it.
    const double margin = place.body->gap - place.distance;
    const double end = kAfloatFadeEnd * place.body->spacing + margin;
    if (!parts_.standing || (afloat_.z / kRounding - way_from(afloat_, x, y)) * metres_ > end)
      return 0;
    afloat_ = {x, y};
    parts_.standing->sample({&afloat_, 1});
    return smooth_fall(afloat_.z * metres_, kAfloatFadeStart * place.body->spacing + margin, end);
  }

 private:
  static constexpr double kRounding = 1.1;

  /// The distance to a return differs from that at the last place by no more than this.
  static double way_from(const Point& last, double x, double y) {
    return std::abs(x - last.x) + std::abs(y - last.y);
  }

  const CanopyParts& parts_;
  double metres_;
  Point last_{0, 0, HUGE_VAL};
  Point afloat_;
};

/// Combines the values of two fields at each place.
class Pair : public Interpolator {
 public:
  Pair(CanopyParts parts, const CanopyOptions& options)
      : parts_(std::move(parts)), options_(options) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    std::vector<double> ground(cells.size());
    parts_.returns->fill(x, y, cells);
    parts_.ground->fill(x, y, ground);
    const std::vector<water::Place> places =
        parts_.waters ? parts_.waters->on_lattice(x, y) : std::vector<water::Place>();
    Fade fade(parts_, options_.metres);
    for (std::size_t row = 0, i = 0; row < y.size(); ++row) {
      for (std::size_t column = 0; column < x.size(); ++column, ++i) {
        cells[i] = combine({x[column], y[row], cells[i]}, ground[i],
                           places.empty() ? water::Place() : places[i], fade);
      }
    }
  }

  void sample(std::span<Point> positions) const final {
    std::vector<Point> ground(positions.begin(), positions.end());
    parts_.returns->sample(positions);
    parts_.ground->sample(ground);
    Fade fade(parts_, options_.metres);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      Point& top = positions[i];
      top.z = combine(top, ground[i].z,
                      parts_.waters ? parts_.waters->at(top.x, top.y) : water::Place(), fade);
    }
  }

 protected:
  [[nodiscard]] virtual double combine(const Point& top, double ground, const water::Place& place,
                                       Fade& fade) const = 0;

  CanopyParts parts_;
  CanopyOptions options_;
};

class CanopyError final : public Pair {
 public:
  using Pair::Pair;

 private:
  /// Far from the returns nothing is known of what stands on land, so the error does not fade.
  [[nodiscard]] double combine(const Point& top, double ground, const water::Place& place,
                               Fade& fade) const override {
    const double error = options_.is_height ? std::hypot(top.z, ground) : top.z;
    return place.is_wet ? std::lerp(ground, error, fade.on_water(top.x, top.y, place)) : error;
  }
};

class Canopy final : public Pair {
 public:
  using Pair::Pair;

  [[nodiscard]] Field field(Quantity quantity) const override {
    const auto of = [&](const Field& part) {
      const Field field = part->field(quantity);
      return parts_.waters ? water::make_wet_field(field, parts_.waters, quantity) : field;
    };
    if (quantity == Quantity::kCliff || quantity == Quantity::kNoise) return of(parts_.returns);
    CanopyParts parts = parts_;
    if (quantity == Quantity::kError || quantity == Quantity::kLeftOut)
      parts.returns = parts_.returns->field(quantity);
    if (quantity == Quantity::kLeftOut) return make_canopy(parts, options_);
    if (quantity == Quantity::kError) {
      parts.ground = of(parts_.ground);
      return std::make_shared<CanopyError>(parts, options_);
    }
    return make_derivative(make_canopy(parts, options_), quantity,
                           kColumnSide / 2 / options_.metres,
                           options_.geographic ? options_.metres : 0);
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    return parts_.returns->cliff_lines();
  }

 private:
  [[nodiscard]] double combine(const Point& top, double ground, const water::Place& place,
                               Fade& fade) const override {
    if (place.is_wet) {
      return options_.value_of(std::lerp(place.level, top.z, fade.on_water(top.x, top.y, place)),
                               place.level);
    }
    const bool is_above = options_.z_is_depth ? top.z < ground : top.z > ground;
    const double level = is_above ? std::lerp(ground, top.z, fade.on_land(top.x, top.y)) : ground;
    if (place.body == nullptr) return options_.value_of(level, ground);
    // The bare top of a bank comes down to the water with it, but a tree or a bridge does not.
    const double bank = parts_.waters->ground_at(place, ground);
    const double height = std::abs((level - ground) * parts_.waters->model().metres.z);
    return options_.value_of(
        bank + (level - ground) + (ground - bank) * std::min(height / kTallOnBank, 1.0), bank);
  }
};

}  // namespace

Field make_canopy(CanopyParts parts, const CanopyOptions& options) {
  return std::make_shared<Canopy>(std::move(parts), options);
}

}  // namespace nlpum::top
