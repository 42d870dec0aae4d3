// SPDX-License-Identifier: MIT
#include "adaptive/cliff/samples.hpp"

#include "adaptive/cliff/constants.hpp"
#include "adaptive/common/numerics.hpp"

namespace nlpum::adaptive {
namespace {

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
  return std::ranges::all_of(patch.steps, [&](const Step& other) {
    return std::abs(step.jump) > kAlikeJumps * std::abs(other.jump);
  });
}

void add_cliff_samples(const Patch& patch, const Step& step, std::vector<CliffSample>& samples) {
  const Disc& disc = patch.site.disc;
  std::vector<Vector> found;
  for (int i = 0; i < kCliffSeeds; ++i) {
    Vector place = golden_spiral(i, kCliffSeeds);
    Crossing crossing = crossing_at(step.edge, place);
    for (int round = 0; round < 4; ++round) {
      const double move = crossing.side / crossing.steepness_squared();
      place = {place.x - move * crossing.gradient.x, place.y - move * crossing.gradient.y};
      crossing = crossing_at(step.edge, place);
    }
    const double radius_squared = square(place.x) + square(place.y);
    const auto is_near = [&](Vector other) {
      return square(other.x - place.x) + square(other.y - place.y) < square(kLineStep);
    };
    if (std::abs(crossing.side) < 0.05 && radius_squared < 1 &&
        std::ranges::none_of(found, is_near)) {
      found.push_back(place);
      const double jump = step.jump_at(place.x, place.y);
      const double scale = std::copysign(1 / std::sqrt(crossing.steepness_squared()), jump);
      samples.push_back({{disc.x + disc.radius * place.x, disc.y + disc.radius * place.y},
                         {scale * crossing.gradient.x, scale * crossing.gradient.y},
                         std::abs(jump) / patch.confidence,
                         patch.confidence,
                         disc.radius,
                         square(1 - radius_squared) * std::abs(jump)});
    }
  }
}

}  // namespace

void add_cliff_samples(const Patch& patch, std::vector<CliffSample>& samples) {
  for (const Step& step : patch.steps) {
    if (counts(patch, step)) {
      add_cliff_samples(patch, step, samples);
    }
  }
}

void set_cliff_heights(const Patch& patch, double cell_size, Queries& queries) {
  std::fill_n(queries.value.begin(), queries.count, 0);
  const double half_width = kCliffBandHalfWidth * cell_size / patch.site.disc.radius;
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
