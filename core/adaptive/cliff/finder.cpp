// SPDX-License-Identifier: MIT
#include "adaptive/cliff/finder.hpp"

#include "adaptive/cliff/jumps.hpp"

namespace nlpum::adaptive {
namespace {

/// The screen: a cliff worth having raises a patch's variance to this many times the usual.
constexpr double kSuspectVariance = 4;
/// With a wider core, the ringing from one cliff would hide a second.
constexpr double kWidestCore = 0.1;
/// Bounds Q, whose rounding errors would otherwise choose between splits.
constexpr double kSearchNugget = 1e-6;
constexpr int kFewestPoints = 16;

}  // namespace

std::span<Patch* const> CliffFinder::find(std::span<Patch> patches) {
  suspects_.clear();
  for (Patch& patch : patches) {
    // Between lines that lie far apart, the gap fill would take the place of any step.
    const bool is_on_lone_line = patch.gap_share == 1 && patch.ground.linearity == 1;
    if (!is_on_lone_line && patch.fit.variance > kSuspectVariance * patch.ground.variance &&
        patch.ground.contour_interval == 0 && patch.stencil.size >= kFewestPoints &&
        patch.stencil.spans_plane() && std::isfinite(lowest_cliff_)) {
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
  std::array<Fit, kGroup> fits;
  std::array<Problem, kGroup> problems;
  for (std::size_t i = 0; i < group.size(); ++i) {
    Model& model = fits[i].model = group[i]->ground.model;
    model.core = group[i]->ground.noisy ? model.core : std::min(model.core, kWidestCore);
    model.nugget += kSearchNugget;
    problems[i] = {&group[i]->stencil, &group[i]->stencil.z, &fits[i], &precisions_[i]};
  }
  solve(std::span(problems).first(group.size()));
  for (std::size_t i = 0; i < group.size(); ++i) {
    Patch& patch = *group[i];
    if (!fits[i].solved() || fits[i].variance <= patch.ground.variance) {
      continue;
    }
    const Evidence evidence(precisions_[i], fits[i], patch.stencil.size);
    // A further cliff cannot pay for itself once the misfit is near the usual, or near its floor.
    const double usual = fits[i].misfit * patch.ground.variance / fits[i].variance;
    const double enough = std::max(kSuspectVariance / 2 * usual, 2 * evidence.left(fits[i].misfit));
    const Reading reading = search_for_cliffs(evidence, patch.stencil, {enough, lowest_cliff_});
    if (reading.steps.count > 0) {
      take_out_steps(reading, evidence, patch);
    }
  }
}

}  // namespace nlpum::adaptive
