// SPDX-License-Identifier: MIT
#include "adaptive/patch_maker.hpp"

#include "adaptive/blend/standing.hpp"

namespace nlpum::adaptive {

std::span<const Patch> PatchMaker::make(std::span<const Disc> discs) {
  patches_.resize(discs.size());
  problems_.clear();
  for (std::size_t i = 0; i < discs.size(); ++i) {
    Patch& patch = patches_[i];
    patch.disc = discs[i];
    gatherer_.gather(patch.disc, patch.stencil);
    patch.fit.model = {};
    problems_.push_back({&patch.stencil, &patch.stencil.z, &patch.fit});
  }
  solve(problems_);
  fall_back();
  for (Patch& patch : patches_) {
    set_standing(patch, tree_.heights());
  }
  return patches_;
}

void PatchMaker::fall_back() {
  std::erase_if(problems_, [](const Problem& problem) { return problem.fit->solved(); });
  for (const Problem& problem : problems_) {
    problem.fit->model = {.family = Family::kRough, .nugget = 1e-8};
  }
  solve(problems_);
}

}  // namespace nlpum::adaptive
