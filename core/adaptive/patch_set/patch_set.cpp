// SPDX-License-Identifier: MIT
#include "adaptive/patch_set/patch_set.hpp"

#include <optional>
#include <span>
#include <vector>

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/finder.hpp"
#include "adaptive/fit/anisotropy.hpp"
#include "adaptive/gap/handover.hpp"
#include "adaptive/patch/constants.hpp"
#include "adaptive/patch/evaluation.hpp"
#include "adaptive/patch/limits.hpp"
#include "adaptive/patch/viewpoints.hpp"
#include "adaptive/region/noise_ceiling.hpp"
#include "adaptive/region/regions.hpp"
#include "adaptive/stencil/selector.hpp"

namespace nlpum::adaptive {
namespace {

/// How far the fit's nugget lets it miss a point of the disc, scaled to a point of usual noise.
double largest_move(const Patch& patch) {
  const Stencil& stencil = patch.stencil;
  double most = 0;
  for (int i = 0; i < stencil.size; ++i) {
    if (stencil.radius_squared(i) < 1) {
      most = std::max(most, square(patch.fit.weights[i]) * stencil.noise_ratio(i));
    }
  }
  return patch.fit.model.nugget * std::sqrt(most);
}

/// Takes a group of sites through every stage of fitting. Each thread needs its own.
class PatchFitter {
 public:
  /// A group is large enough to fill the SIMD lanes at each stage, and small enough to stay in the
  /// cache.
  static constexpr std::size_t kGroupSize = 128;

  PatchFitter(const IndexedInput& input, const Regions& regions, const Options& options)
      : input_(input),
        regions_(regions),
        options_(options),
        selector_(input),
        finder_(regions.lowest_cliff(), options.cell_size, input.largeness()) {}

  /// The patches last until the next call.
  std::span<const Patch> make(std::span<const Site> sites);

 private:
  void fit(std::span<Patch* const> patches);
  [[nodiscard]] double known_noise(const Patch& patch) const;
  void match_noise();
  void limit_moves();
  void try_rough_kernel();
  void follow_ridges();
  void choose_shortcuts();
  [[nodiscard]] bool takes_shortcuts() const { return options_.cell_size > 0; }

  template <class Test>
  void choose(const Test& test);
  template <class Propose>
  void keep_better(double lead, const Propose& propose, double promise = -HUGE_VAL);

  const IndexedInput& input_;
  const Regions& regions_;
  const Options& options_;
  StencilSelector selector_;
  CliffFinder finder_;
  std::vector<Patch> patches_;
  std::vector<Patch*> chosen_;
  std::vector<RbfFit> rivals_;
  std::vector<Problem> problems_;
};

std::span<const Patch> PatchFitter::make(std::span<const Site> sites) {
  if (patches_.size() != sites.size()) {
    patches_.resize(sites.size());
  }
  for (std::size_t i = 0; i < sites.size(); ++i) {
    Patch& patch = patches_[i];
    patch.site = sites[i];
    patch.region = regions_.model_at(patch.site.disc);
    selector_.select(patch.site, patch.stencil);
    patch.heights = patch.stencil.z;
    patch.fit.model = patch.region.model;
    patch.steps.count = 0;
    patch.step_cost = 0;
    patch.confidence = 0;
    patch.gap_fraction = gap_fraction(patch);
    patch.given_to_gaps = patch.gap_fraction > 0 ? given_to_gaps(input_, patch) : 0;
  }
  choose([](const Patch&) { return true; });
  fit(chosen_);
  fit(finder_.find(patches_));
  try_rough_kernel();
  match_noise();
  follow_ridges();
  limit_moves();
  choose_shortcuts();
  for (Patch& patch : patches_) {
    set_weight_and_limits(patch, input_.heights());
  }
  return patches_;
}

template <class Test>
void PatchFitter::choose(const Test& test) {
  chosen_.clear();
  for (Patch& patch : patches_) {
    if (test(patch)) {
      chosen_.push_back(&patch);
    }
  }
}

void PatchFitter::fit(std::span<Patch* const> patches) {
  problems_.clear();
  for (Patch* patch : patches) {
    problems_.push_back({&patch->stencil, &patch->heights, &patch->fit});
  }
  solve(problems_, takes_shortcuts());
}

/// Refits the chosen patches with the proposed models, where there are any. Those that gain `lead`
/// in log-likelihood keep the new fit, and stay chosen if they gain `promise` too.
template <class Propose>
void PatchFitter::keep_better(double lead, const Propose& propose, double promise) {
  rivals_.resize(kGroupSize);
  problems_.clear();
  for (Patch* patch : chosen_) {
    if (const std::optional<Model> model = propose(*patch)) {
      RbfFit& rival = rivals_[problems_.size()];
      rival.model = *model;
      chosen_[problems_.size()] = patch;
      problems_.push_back({&patch->stencil, &patch->heights, &rival});
    }
  }
  chosen_.resize(problems_.size());
  solve(problems_, takes_shortcuts());
  std::size_t kept = 0;
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    Patch& patch = *chosen_[i];
    const double gain = std::max(patch.stencil.freedom(), 1) / 2.0 *
                        std::log(patch.fit.variance / rivals_[i].variance);
    if (gain > lead + kLeadPerMissingPoint * (kStencilSize - patch.stencil.size)) {
      patch.fit = rivals_[i];
      chosen_[kept] = &patch;
      kept += gain > promise ? 1 : 0;
    }
  }
  chosen_.resize(kept);
}

/// Refits badly fitting patches with the rough kernel. This is also the fallback for a patch that
/// could not be solved.
void PatchFitter::try_rough_kernel() {
  choose([](const Patch& patch) {
    return patch.region.contour_interval > 0
               ? !patch.fit.solved()
               : patch.fit.variance > kSuspectVariance * patch.region.variance;
  });
  keep_better(kRefitLead, [](const Patch& patch) {
    return Model{.family = Family::kRough, .nugget = patch.region.noisy ? kRoughNoise : 1e-9};
  });
}

/// The standard deviation that the user gave. Without one, it is that of the heights' rounding
/// where the slope is gentle enough for terraces to form, and otherwise 0.
double PatchFitter::known_noise(const Patch& patch) const {
  if (patch.stencil.noise >= 0) {
    return patch.stencil.noise;
  }
  const RegionModel& region = patch.region;
  const bool terraced =
      region.contour_interval == 0 && patch.stencil.heights.length() < kFewQuanta * region.quantum;
  return options_.adaptive.noise.value_or(terraced ? region.quantum / std::sqrt(12.0) : 0);
}

/// A fit implies a noise variance of nugget * misfit / freedom. This steers it to the given one.
void PatchFitter::match_noise() {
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

/// A nugget is a share of the patch's own variance, so a steep patch would take metres for noise.
/// This shrinks it until no point is moved by more than a few times the region's noise.
void PatchFitter::limit_moves() {
  const double least = kRoundingError * input_.heights().length();
  choose([&](const Patch& patch) {
    return patch.fit.misfit > 0 && (patch.region.noisy || known_noise(patch) > 0);
  });
  for (int round = 0; round < 2 * kNoiseRefits; ++round) {
    keep_better(-1e3, [&](const Patch& patch) -> std::optional<Model> {
      const double move = largest_move(patch);
      const double known = known_noise(patch);
      double allowed = kMostMove * std::max({known, patch.region.noise, least});
      if (move > allowed && known == 0) {
        // The points may scatter more here than is usual, as in a tree.
        allowed = std::max(allowed, kMostMove * noise_ceiling(patch.stencil));
      }
      Model model = patch.fit.model;
      model.nugget *= square(0.9 * allowed / move);
      return move > allowed ? std::optional(regularised(model)) : std::nullopt;
    });
  }
}

void PatchFitter::follow_ridges() {
  // Anisotropy along contours would only flatten the surface at each line.
  choose([](const Patch& patch) { return patch.region.contour_interval == 0; });
  for (int round = 0; round < kRidgeRefits; ++round) {
    keep_better(
        kRefitLead,
        [](const Patch& patch) {
          Model model = patch.fit.model;
          model.anisotropy = estimate_anisotropy(patch.stencil, patch.fit);
          const double mean = (model.anisotropy.xx + model.anisotropy.yy) / 2;
          return square(mean + std::sqrt(std::max(mean * mean - 1, 0.0))) > kLeastAnisotropy
                     ? std::optional(model)
                     : std::nullopt;
        },
        kRidgePromise);
  }
}

/// A patch whose floats may be too far off is solved again in double precision.
void PatchFitter::choose_shortcuts() {
  const double most_error = kFloatError * input_.heights().length();
  problems_.clear();
  for (Patch& patch : patches_) {
    patch.in_floats = takes_shortcuts() && float_error(patch) < most_error;
    if (patch.fit.is_from_floats && !patch.in_floats) {
      problems_.push_back({&patch.stencil, &patch.heights, &patch.fit});
    }
    const double cells = takes_shortcuts() ? patch.site.disc.radius / options_.cell_size : 0;
    patch.lattice_steps =
        cells > 2 * kFewestLatticeSteps && patch.fit.model.family == Family::kPlate
            ? static_cast<int>(std::clamp<double>(cells / kLatticeSpacing, kFewestLatticeSteps,
                                                  kMostLatticeSteps))
            : 0;
  }
  solve(problems_);
}

}  // namespace

PatchSet::PatchSet(IndexedInput input, double usual_radius, Regions regions, Buffer<Box> run_boxes,
                   Options options)
    : input_(std::move(input)),
      cover_(input_.tree(), input_.box(), usual_radius, input_.largeness() * regions.rough_share()),
      regions_(std::move(regions)),
      gap_fill_(input_, regions_, usual_radius, options.cell_size),
      faces_(input_, gap_fill_.hull(), std::move(run_boxes)),
      options_(std::move(options)) {}

std::vector<Site> PatchSet::sites(const Cover::Filter& wanted) const {
  std::vector<Site> sites;
  Barriers near;
  cover_.for_each(wanted, [&](const Disc& disc, int points) {
    near.set_to_part(input_.barriers(), disc);
    add_viewpoints(near, {.disc = disc, .points = points}, sites);
  });
  return sites;
}

Site PatchSet::site_at(const Point& place) const {
  return {{place.x, place.y, spacing_at(input_.tree(), place).radius}};
}

void PatchSet::for_each(std::span<const Site> sites,
                        const std::function<void(const Patch&)>& use) const {
  PatchFitter fitter(input_, regions_, options_);
  for (std::size_t first = 0; first < sites.size(); first += PatchFitter::kGroupSize) {
    const std::size_t count = std::min(PatchFitter::kGroupSize, sites.size() - first);
    std::ranges::for_each(fitter.make(sites.subspan(first, count)), std::cref(use));
  }
}

}  // namespace nlpum::adaptive
