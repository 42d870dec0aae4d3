// SPDX-License-Identifier: MIT
#include "adaptive/patchwork/patch_maker.hpp"

#include "adaptive/gap/share.hpp"
#include "adaptive/patch/float_sum.hpp"
#include "adaptive/patch/standing.hpp"
#include "adaptive/ridge/stretch.hpp"

namespace nlpum::adaptive {
namespace {

/// A patch with this many times the usual variance tries the rough kernel, which does not ring at a
/// blunder or at a cliff that was missed, and takes it for this lead in log-likelihood.
constexpr double kOddVariance = 2;
constexpr double kRoughLead = 3;
constexpr double kRoughNoise = 1;
constexpr int kRidgeRefits = 2;
constexpr double kRidgeLead = 0.01;
constexpr int kNoiseRefits = 3;
constexpr double kFewQuanta = 6.5;
/// Keeps a system solvable when two points all but coincide.
constexpr double kLeastNugget = 1e-9;
constexpr double kMostNugget = 1e4;
/// Discs of this many cells' radius use floats, where the error is below this share of the relief.
constexpr double kWideDisc = 12;
constexpr double kFloatError = 2e-6;

}  // namespace

std::span<const Patch> PatchMaker::make(std::span<const Site> sites) {
  if (patches_.size() != sites.size()) {
    patches_.resize(sites.size());
  }
  for (std::size_t i = 0; i < sites.size(); ++i) {
    Patch& patch = patches_[i];
    patch.site = sites[i];
    patch.ground = regions_.ground_at(patch.site.disc);
    gatherer_.gather(patch.site, patch.ground.layout, patch.stencil);
    patch.heights = patch.stencil.z;
    patch.fit.model = patch.ground.model;
    patch.steps.count = 0;
    patch.step_cost = 0;
    patch.sureness = 0;
    patch.gap_share = gap_share(survey_, patch);
  }
  choose([](const Patch&) { return true; });
  fit(chosen_);
  fit(finder_.find(patches_));
  try_rough_kernel();
  match_noise();
  follow_ridges();
  for (Patch& patch : patches_) {
    if (!survey_.barriers().empty() &&
        patch.fit.variance <= square(kPlanarError * tree_.heights().length())) {
      // A lake or a slope within lines is a plane exactly, which the cut plate would only come
      // near.
      patch.gap_share = 0;
    } else if (patch.gap_share > 0 && patch.sureness > 0) {
      patch.gap_share = gap_share(survey_, patch);
    }
    set_standing(patch, tree_.heights(), tree_.root().box);
    patch.in_floats = options_.cell_size > 0 &&
                      patch.site.disc.radius > kWideDisc * options_.cell_size &&
                      float_sum_error(patch) < kFloatError * tree_.heights().length();
  }
  return patches_;
}

template <class Test>
void PatchMaker::choose(const Test& test) {
  chosen_.clear();
  for (Patch& patch : patches_) {
    if (test(patch)) {
      chosen_.push_back(&patch);
    }
  }
}

void PatchMaker::fit(std::span<Patch* const> patches) {
  problems_.clear();
  for (Patch* patch : patches) {
    problems_.push_back({&patch->stencil, &patch->heights, &patch->fit});
  }
  solve(problems_);
}

/// Refits the chosen patches with the proposed models. Those that gain `lead` in log-likelihood
/// keep the new fit, and stay chosen.
template <class Propose>
void PatchMaker::keep_better(double lead, const Propose& propose) {
  rivals_.resize(kBatch);
  problems_.clear();
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    rivals_[i].model = propose(*chosen_[i]);
    problems_.push_back({&chosen_[i]->stencil, &chosen_[i]->heights, &rivals_[i]});
  }
  solve(problems_);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    Patch& patch = *chosen_[i];
    const double price = std::exp(2 * lead / std::max(patch.stencil.freedom(), 1));
    if (rivals_[i].variance * price < patch.fit.variance) {
      patch.fit = rivals_[i];
      chosen_[kept++] = &patch;
    }
  }
  chosen_.resize(kept);
}

/// This is also the fall-back for a patch that could not be solved.
void PatchMaker::try_rough_kernel() {
  choose([](const Patch& patch) {
    return patch.ground.contour_interval > 0
               ? !patch.fit.solved()
               : patch.fit.variance > kOddVariance * patch.ground.variance;
  });
  keep_better(kRoughLead, [](const Patch& patch) {
    return Model{.family = Family::kRough,
                 .nugget = patch.ground.noisy ? kRoughNoise : kLeastNugget};
  });
}

/// The user's figure, or else the rounding of heights on ground so gentle that it makes terraces.
double PatchMaker::known_noise(const Patch& patch) const {
  if (patch.stencil.noise >= 0) {
    return patch.stencil.noise;
  }
  const Ground& ground = patch.ground;
  const bool terraced =
      ground.contour_interval == 0 && patch.stencil.heights.length() < kFewQuanta * ground.quantum;
  return options_.adaptive.noise.value_or(terraced ? ground.quantum / std::sqrt(12.0) : 0);
}

/// A fit implies a noise variance of nugget * misfit / freedom. This steers it to the given one.
void PatchMaker::match_noise() {
  choose([&](const Patch& patch) { return patch.fit.misfit > 0 && known_noise(patch) > 0; });
  for (int round = 0; round < kNoiseRefits; ++round) {
    keep_better(-1e3, [&](const Patch& patch) {
      Model model = patch.fit.model;
      model.nugget = std::min(
          square(known_noise(patch)) * patch.stencil.freedom() / patch.fit.misfit, kMostNugget);
      return model;
    });
  }
}

void PatchMaker::follow_ridges() {
  // Stretching along contour lines would only flatten the ground at each of them.
  // At the rim of a gap, the gap fill follows the ridges.
  choose(
      [](const Patch& patch) { return patch.ground.contour_interval == 0 && patch.gap_share < 1; });
  for (int round = 0; round < kRidgeRefits; ++round) {
    keep_better(kRidgeLead, [](const Patch& patch) {
      Model model = patch.fit.model;
      model.stretch = stretch_along_ridges(patch.stencil, patch.fit);
      return model;
    });
  }
}

}  // namespace nlpum::adaptive
