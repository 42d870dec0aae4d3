// SPDX-License-Identifier: MIT
#include "adaptive/cliff/cliff_marks.hpp"

#include "adaptive/common/sunflower.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kSeeds = 40;
/// In radii: how far from the centre marks may lie, and how close together.
constexpr double kMarkReach = 0.85;
constexpr double kMarkSpacing = 0.2;
/// A step much lower than its patch's highest only mends that one's shape.
constexpr double kMinorStep = 0.05;

struct Crossing {
  double side;
  Vector gradient;

  [[nodiscard]] double steepness_squared() const { return square(gradient.x) + square(gradient.y); }
};

Crossing crossing_at(const Edge& edge, Vector place) {
  constexpr double kStep = 1e-4;
  const double side = edge.side(place.x, place.y);
  return {side,
          {(edge.side(place.x + kStep, place.y) - side) / kStep,
           (edge.side(place.x, place.y + kStep) - side) / kStep}};
}

bool counts(const Patch& patch, const Step& step) {
  return step.edge.pins > 0 && std::ranges::all_of(patch.steps, [&](const Step& other) {
           return std::abs(step.jump) > kMinorStep * std::abs(other.jump);
         });
}

void add_marks(const Patch& patch, const Step& step, std::vector<Mark>& marks) {
  const Disc& disc = patch.site.disc;
  std::vector<Vector> found;
  for (int i = 0; i < kSeeds; ++i) {
    Vector place = sunflower(i, kSeeds);
    Crossing crossing = crossing_at(step.edge, place);
    for (int round = 0; round < 4; ++round) {
      const double move = crossing.side / crossing.steepness_squared();
      place = {place.x - move * crossing.gradient.x, place.y - move * crossing.gradient.y};
      crossing = crossing_at(step.edge, place);
    }
    const double radius_squared = square(place.x) + square(place.y);
    const auto is_near = [&](Vector other) {
      return square(other.x - place.x) + square(other.y - place.y) < square(kMarkSpacing);
    };
    if (std::abs(crossing.side) < 0.05 && radius_squared < square(kMarkReach) &&
        std::ranges::none_of(found, is_near)) {
      found.push_back(place);
      const double jump = step.jump_at(place.x, place.y);
      const double scale = std::copysign(1 / std::sqrt(crossing.steepness_squared()), jump);
      marks.push_back({{disc.x + disc.radius * place.x, disc.y + disc.radius * place.y},
                       {scale * crossing.gradient.x, scale * crossing.gradient.y},
                       std::abs(jump) / patch.sureness,
                       patch.sureness,
                       disc.radius,
                       square(1 - radius_squared) * std::abs(jump)});
    }
  }
}

}  // namespace

void add_marks(const Patch& patch, std::vector<Mark>& marks) {
  for (const Step& step : patch.steps) {
    if (counts(patch, step)) {
      add_marks(patch, step, marks);
    }
  }
}

void set_cliff_heights(const Patch& patch, double cell_size, Queries& queries) {
  std::fill_n(queries.value.begin(), queries.count, 0);
  const double half_width = 0.7 * cell_size / patch.site.disc.radius;
  for (const Step& step : patch.steps) {
    for (int i = 0; i < queries.count && counts(patch, step); ++i) {
      const Crossing crossing = crossing_at(step.edge, {queries.x[i], queries.y[i]});
      if (square(crossing.side) <
          std::max(1.0, square(half_width) * crossing.steepness_squared())) {
        queries.value[i] += std::abs(step.jump_at(queries.x[i], queries.y[i]));
      }
    }
  }
}

}  // namespace nlpum::adaptive
