// SPDX-License-Identifier: MIT
#include "adaptive/cliff/finder.hpp"

#include <utility>

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/search.hpp"
#include "adaptive/common/numerics.hpp"
#include "adaptive/cover/constants.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kTerms = 3;
constexpr int kMostTerms = kTerms * Steps::kMost;

/// Sets the three basis functions of one step: its shape, and its shape times x and times y.
void set_terms(const Stencil& stencil, const Column& sides, std::span<Column> terms) {
  for (int i = 0; i < stencil.size; ++i) {
    terms[0][i] = sides[i] - 0.5;
    terms[1][i] = terms[0][i] * stencil.x[i];
    terms[2][i] = terms[0][i] * stencil.y[i];
  }
}

/// Fits the jumps of the hypothesis's steps, stores the steps in the patch, and subtracts them from
/// its heights.
void take_out_steps(const CliffHypothesis& hypothesis, const StepScorer& scorer, Patch& patch) {
  const Stencil& stencil = patch.stencil;
  const int count = kTerms * hypothesis.steps.count;
  std::array<Column, kMostTerms> terms{};
  SmallSystem<kMostTerms> system{};
  for (int k = 0, first = 0; first < count; ++k, first += kTerms) {
    set_terms(stencil, hypothesis.sides[k], std::span(terms).subspan(first));
    const double prior =
        hypothesis.rest / scorer.freedom() / square(kJumpChange * hypothesis.steps[k].jump);
    system.matrix[first + 1][first + 1] = system.matrix[first + 2][first + 2] = prior;
  }
  for (int i = 0; i < count; ++i) {
    const Column response = product(scorer.q(), terms[i]);
    for (int j = i; j < count; ++j) {
      system.matrix[i][j] += dot(response, terms[j]);
    }
    system.values[i] = dot(terms[i], scorer.weights());
  }
  if (!system.solve(count)) {
    return;
  }

  const double confidence = std::min(hypothesis.net_gain / kConfidentGain, 1.0);
  patch.steps = hypothesis.steps;
  patch.confidence = confidence;
  patch.step_cost = confidence * hypothesis.cost;
  for (int k = 0, first = 0; first < count; ++k, first += kTerms) {
    Step& step = patch.steps[k];
    step.jump = confidence * system.values[first];
    step.jump_slope = {confidence * system.values[first + 1],
                       confidence * system.values[first + 2]};
    for (int i = 0; i < stencil.size; ++i) {
      const double x = stencil.x[i];
      const double y = stencil.y[i];
      // Inside the disc, subtract exactly what evaluation adds back, so that the surface passes
      // through the points.
      const double rise =
          stencil.radius_squared(i) < 1 ? step.edge.rise(x, y) : hypothesis.sides[k][i];
      patch.heights[i] -= (rise - 0.5) * step.jump_at(x, y);
    }
  }
}

}  // namespace

double CliffFinder::coarseness(const Patch& patch) const {
  return cell_size_ > 0
             ? largeness_ *
                   (1 - smooth_step(patch.region.usual_radius / cell_size_, 1, kFineDiscCells))
             : 0;
}

std::span<Patch* const> CliffFinder::find(std::span<Patch> patches) {
  suspects_.clear();
  for (Patch& patch : patches) {
    // A disc on one isolated track is not searched, because the gap fill takes all its weight.
    const bool is_on_lone_line = patch.gap_fraction == 1 && patch.region.linearity == 1;
    const double screen = std::lerp(kSuspectVariance, kCoarseSuspectVariance, coarseness(patch));
    if (!is_on_lone_line && !patch.stencil.has_vertices &&
        patch.fit.variance > screen * patch.region.variance && patch.region.contour_interval == 0 &&
        std::cmp_greater(patch.stencil.size, kUsualPoints) && patch.stencil.spans_plane() &&
        std::isfinite(lowest_cliff_)) {
      suspects_.push_back(&patch);
    }
  }
  for (std::size_t first = 0; first < suspects_.size(); first += kGroup) {
    search(std::span(suspects_).subspan(first, std::min(kGroup, suspects_.size() - first)));
  }
  std::erase_if(suspects_, [](const Patch* patch) { return patch->steps.count == 0; });
  return suspects_;
}

void CliffFinder::search(std::span<Patch* const> group) {
  std::array<RbfFit, kGroup> fits;
  std::array<Problem, kGroup> problems;
  for (std::size_t i = 0; i < group.size(); ++i) {
    Model& model = fits[i].model = group[i]->region.model;
    model.core = group[i]->region.noisy ? model.core : std::min(model.core, kWidestCore);
    model.nugget += kSearchNugget;
    problems[i] = {&group[i]->stencil, &group[i]->stencil.z, &fits[i], &precisions_[i]};
  }
  solve(std::span(problems).first(group.size()));
  for (std::size_t i = 0; i < group.size(); ++i) {
    Patch& patch = *group[i];
    if (!fits[i].solved() || fits[i].variance <= patch.region.variance) {
      continue;
    }
    const StepScorer scorer(precisions_[i], fits[i], patch.stencil.size);
    // Once the misfit is near the region's usual one, or near its floor, no further step can gain
    // more than it costs.
    const double usual = fits[i].misfit * patch.region.variance / fits[i].variance;
    const double enough = std::max(kEnoughMisfit * usual, 2 * scorer.left(fits[i].misfit));
    const double further =
        std::lerp(kEnoughMisfit, kCoarseFurtherMisfit, coarseness(patch)) * usual;
    const CliffHypothesis hypothesis = search_for_cliffs(
        scorer, patch.stencil, {enough, std::max(enough, further), lowest_cliff_});
    if (hypothesis.steps.count > 0) {
      take_out_steps(hypothesis, scorer, patch);
    }
  }
}

}  // namespace nlpum::adaptive
