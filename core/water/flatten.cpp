// SPDX-License-Identifier: MIT
#include "water/flatten.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::water {
namespace {

using Field = std::shared_ptr<const Interpolator>;

/// In metres. A bank's slope is taken from its heights so far to each side.
constexpr double kDerivativeStep = 0.1;

/// A field that differs from one of the land only on and beside water.
class Overlay : public Interpolator {
 public:
  /// With no field of the land, that is 0.
  Overlay(Field land, std::shared_ptr<const Waters> waters)
      : land_(std::move(land)), waters_(std::move(waters)) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    const std::vector<Place> places = waters_->on_lattice(x, y);
    if (land_ && (places.empty() || !std::ranges::all_of(places, &Place::is_wet))) {
      land_->fill(x, y, cells);
    } else {
      std::ranges::fill(cells, 0);
    }
    if (places.empty()) return;
    std::vector<Point> row(x.size());
    for (std::size_t j = 0, first = 0; j < y.size(); ++j, first += x.size()) {
      for (std::size_t i = 0; i < x.size(); ++i) row[i] = {x[i], y[j], cells[first + i]};
      change(std::span(places).subspan(first, x.size()), row);
      std::ranges::transform(row, cells.subspan(first).begin(), &Point::z);
    }
  }

  void sample(std::span<Point> positions) const final {
    std::vector<Place> places;
    for (Point& position : positions) {
      places.push_back(waters_->at(position.x, position.y));
      position.z = 0;
    }
    if (land_) land_->sample(positions);
    change(places, positions);
  }

 protected:
  /// Each z is the land's value on entry.
  virtual void change(std::span<const Place> places, std::span<Point> values) const = 0;

  Field land_;
  std::shared_ptr<const Waters> waters_;
};

/// Has a value that depends only on the place, wherever that is wet.
template <class Value>
class OnWater final : public Overlay {
 public:
  OnWater(Field land, std::shared_ptr<const Waters> waters, Value value)
      : Overlay(std::move(land), std::move(waters)), value_(value) {}

 private:
  void change(std::span<const Place> places, std::span<Point> values) const override {
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (places[i].is_wet) values[i].z = value_(places[i], values[i]);
    }
  }

  Value value_;
};

template <class Value>
Field on_water(Field land, std::shared_ptr<const Waters> waters, Value value) {
  return std::make_shared<OnWater<Value>>(std::move(land), std::move(waters), value);
}

/// The level of one body, which runs on beyond its shore.
class RiverSurface final : public Pointwise {
 public:
  explicit RiverSurface(const Triangulation& surface) : surface_(surface) {}

  void sample(std::span<Point> positions) const override {
    for (Point& position : positions) position.z = surface_.height_at(position.x, position.y);
  }

 private:
  const Triangulation& surface_;
};

Field derivative_of(Field heights, Quantity quantity, const WaterModel& model) {
  return make_derivative(std::move(heights), quantity, kDerivativeStep / model.metres.y,
                         model.geographic ? model.metres.y : 0);
}

/// The land's own derivative, but on the banks that the water has shaped.
class BankDerivative final : public Overlay {
 public:
  BankDerivative(Field of_land, Field of_banks, std::shared_ptr<const Waters> waters)
      : Overlay(std::move(of_land), std::move(waters)), of_banks_(std::move(of_banks)) {}

 private:
  void change(std::span<const Place> places, std::span<Point> values) const override {
    std::vector<Point> banks;
    const auto is_bank = [&](std::size_t i) { return places[i].body && !places[i].is_wet; };
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (is_bank(i)) banks.push_back(values[i]);
    }
    if (!banks.empty()) of_banks_->sample(banks);
    for (std::size_t i = 0, next = 0; i < places.size(); ++i) {
      if (is_bank(i)) values[i] = banks[next++];
    }
  }

  Field of_banks_;
};

class Flattened final : public Overlay {
 public:
  using Overlay::Overlay;

  [[nodiscard]] Field field(Quantity quantity) const override {
    const Field of_land = land_->field(quantity);
    if (quantity == Quantity::kLeftOut) return make_flattened(of_land, waters_);
    if (quantity == Quantity::kError || quantity == Quantity::kCliff ||
        quantity == Quantity::kNoise)
      return make_wet_field(of_land, waters_, quantity);
    const WaterModel& model = waters_->model();
    const Field of_banks = derivative_of(make_flattened(land_, waters_), quantity, model);
    return on_water(std::make_shared<BankDerivative>(of_land, of_banks, waters_), waters_,
                    [quantity, &model](const Place& place, Point at) {
                      if (place.body->surface.triangles.empty()) return 0.0;
                      const auto river = std::make_shared<RiverSurface>(place.body->surface);
                      derivative_of(river, quantity, model)->sample({&at, 1});
                      return at.z;
                    });
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override { return land_->cliff_lines(); }

 private:
  void change(std::span<const Place> places, std::span<Point> values) const override {
    for (std::size_t i = 0; i < places.size(); ++i)
      values[i].z = waters_->ground_at(places[i], values[i].z);
  }
};

}  // namespace

Field make_flattened(Field land, std::shared_ptr<const Waters> waters) {
  return std::make_shared<Flattened>(std::move(land), std::move(waters));
}

Field make_wet_field(Field of_land, std::shared_ptr<const Waters> waters, Quantity quantity) {
  const double share = quantity == Quantity::kCliff ? 0 : 1 / std::abs(waters->model().metres.z);
  return on_water(
      std::move(of_land), std::move(waters),
      [share](const Place& place, const Point& /*at*/) { return share * place.body->scatter; });
}

Field make_mask(std::shared_ptr<const Waters> waters) {
  return on_water(nullptr, std::move(waters),
                  [](const Place& /*place*/, const Point& /*at*/) { return 1.0; });
}

}  // namespace nlpum::water
