// SPDX-License-Identifier: MIT
#include "adaptive/cliff/jumps.hpp"

#include "adaptive/common/small_system.hpp"

namespace nlpum::adaptive {
namespace {

/// By what share a jump is expected to change over one radius.
constexpr double kJumpChange = 0.15;

constexpr int kTerms = 3;
constexpr int kMostTerms = kTerms * Steps::kMost;

/// A step's shape, and that times x and y.
void set_terms(const Stencil& stencil, const Column& sides, std::span<Column> terms) {
  for (int i = 0; i < stencil.size; ++i) {
    terms[0][i] = sides[i] - 0.5;
    terms[1][i] = terms[0][i] * stencil.x[i];
    terms[2][i] = terms[0][i] * stencil.y[i];
  }
}

}  // namespace

void take_out_steps(const Reading& reading, const Evidence& evidence, Patch& patch) {
  const Stencil& stencil = patch.stencil;
  const int count = kTerms * reading.steps.count;
  std::array<Column, kMostTerms> terms{};
  SmallSystem<kMostTerms> system{};
  for (int k = 0, first = 0; first < count; ++k, first += kTerms) {
    set_terms(stencil, reading.sides[k], std::span(terms).subspan(first));
    const double prior =
        reading.rest / evidence.freedom() / square(kJumpChange * reading.steps[k].jump);
    system.matrix[first + 1][first + 1] = system.matrix[first + 2][first + 2] = prior;
  }
  for (int i = 0; i < count; ++i) {
    const Column response = product(evidence.q(), terms[i]);
    for (int j = i; j < count; ++j) {
      system.matrix[i][j] += dot(response, terms[j]);
    }
    system.values[i] = dot(terms[i], evidence.weights());
  }
  if (!system.solve(count)) {
    return;
  }

  const double sureness = std::min(reading.merit / kSureMerit, 1.0);
  patch.steps = reading.steps;
  patch.sureness = sureness;
  patch.step_cost = sureness * reading.cost;
  for (int k = 0, first = 0; first < count; ++k, first += kTerms) {
    Step& step = patch.steps[k];
    step.jump = sureness * system.values[first];
    step.jump_slope = {sureness * system.values[first + 1], sureness * system.values[first + 2]};
    for (int i = 0; i < stencil.size; ++i) {
      const double x = stencil.x[i];
      const double y = stencil.y[i];
      // Within the disc, just what evaluation puts back: so the points are honoured.
      const double rise =
          stencil.radius_squared(i) < 1 ? step.edge.rise(x, y) : reading.sides[k][i];
      patch.heights[i] -= (rise - 0.5) * step.jump_at(x, y);
    }
  }
}

}  // namespace nlpum::adaptive
