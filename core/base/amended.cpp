// SPDX-License-Identifier: MIT
#include "base/amended.hpp"

#include <utility>

namespace nlpum {
namespace {

using Field = std::shared_ptr<const Interpolator>;
using Shared = std::shared_ptr<const Amendment>;

/// A field whose values are corrected in the boxes that the amendment may reach.
class Corrected : public Interpolator {
 public:
  Corrected(Field plain, Shared amendment)
      : plain_(std::move(plain)), amendment_(std::move(amendment)) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    plain_->fill(x, y, cells);
    if (!is_near({{x.front(), x.back()}, {y.front(), y.back()}})) return;
    std::vector<Point> places;
    places.reserve(cells.size());
    for (const double row : y) {
      for (const double column : x) places.push_back({column, row, cells[places.size()]});
    }
    correct(places);
    std::ranges::transform(places, cells.begin(), &Point::z);
  }

  void sample(std::span<Point> positions) const final {
    plain_->sample(positions);
    if (is_near(adaptive::measure(positions, 1).box)) correct(positions);
  }

 protected:
  virtual void correct(std::span<Point> places) const = 0;

  Field plain_;
  Shared amendment_;

 private:
  [[nodiscard]] bool is_near(const adaptive::Box& box) const {
    const double step = amendment_->step();
    return amendment_->may_change(
        {{box.x.low - step, box.x.high + step}, {box.y.low - step, box.y.high + step}});
  }
};

/// The error, or the height of cliffs.
class Replaced final : public Corrected {
 public:
  Replaced(Field plain, Shared amendment, Quantity quantity)
      : Corrected(std::move(plain), std::move(amendment)), quantity_(quantity) {}

 private:
  void correct(std::span<Point> places) const override {
    for (Point& place : places) {
      const Amendment::Change change = amendment_->at(place.x, place.y);
      place.z *= 1 - change.replaced;
      if (quantity_ == Quantity::kError) place.z = std::hypot(place.z, change.error);
    }
  }

  Quantity quantity_;
};

class Derived final : public Corrected {
 public:
  Derived(Field plain, Shared amendment, Field differences)
      : Corrected(std::move(plain), std::move(amendment)), differences_(std::move(differences)) {}

 private:
  void correct(std::span<Point> places) const override {
    const double step = amendment_->step();
    const auto changes = [&](double x, double y) { return amendment_->at(x, y).share > 0; };
    std::vector<Point> touched;
    std::vector<double*> values;
    for (auto& [x, y, z] : places) {
      if (changes(x, y) || changes(x - step, y) || changes(x + step, y) || changes(x, y - step) ||
          changes(x, y + step)) {
        touched.push_back({x, y});
        values.push_back(&z);
      }
    }
    if (!touched.empty()) differences_->sample(touched);
    for (std::size_t i = 0; i < touched.size(); ++i) *values[i] = touched[i].z;
  }

  Field differences_;
};

class Amended final : public Corrected {
 public:
  using Corrected::Corrected;

  [[nodiscard]] Field field(Quantity quantity) const override {
    Field plain = plain_->field(quantity);
    if (quantity == Quantity::kNoise || quantity == Quantity::kLeftOut) return plain;
    if (quantity == Quantity::kError || quantity == Quantity::kCliff)
      return std::make_shared<Replaced>(plain, amendment_, quantity);
    return std::make_shared<Derived>(
        plain, amendment_,
        make_derivative(make_amended(plain_, amendment_), quantity, amendment_->step(),
                        amendment_->metres_per_degree()));
  }

  /// Leaves out the cliffs that are mostly gone.
  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    std::vector<CliffLine> cliffs = plain_->cliff_lines();
    std::erase_if(cliffs, [&](const CliffLine& cliff) {
      double gone = 0;
      for (const Point& vertex : cliff.vertices)
        gone += amendment_->at(vertex.x, vertex.y).replaced;
      return 2 * gone > static_cast<double>(cliff.vertices.size());
    });
    return cliffs;
  }

 private:
  void correct(std::span<Point> places) const override {
    for (Point& place : places) {
      const Amendment::Change change = amendment_->at(place.x, place.y);
      place.z = std::lerp(place.z, change.z, change.share);
    }
  }
};

}  // namespace

Field make_amended(Field heights, Shared amendment) {
  return std::make_shared<Amended>(std::move(heights), std::move(amendment));
}

}  // namespace nlpum
