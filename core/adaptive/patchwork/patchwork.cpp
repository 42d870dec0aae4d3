// SPDX-License-Identifier: MIT
#include "adaptive/patchwork/patchwork.hpp"

#include "adaptive/patch/fault_views.hpp"
#include "adaptive/patchwork/patch_maker.hpp"

namespace nlpum::adaptive {

Patchwork::Patchwork(Survey survey, double usual_radius, Regions regions, Options options)
    : survey_(std::move(survey)),
      cover_(survey_.tree(), usual_radius),
      regions_(std::move(regions)),
      gap_fill_(survey_, regions_, usual_radius, options.cell_size),
      options_(std::move(options)) {}

std::vector<Site> Patchwork::sites(const Cover::Filter& wanted) const {
  std::vector<Site> sites;
  cover_.for_each(wanted, [&](const Disc& disc, bool is_empty) {
    add_views(survey_.barriers(), {.disc = disc, .is_empty = is_empty}, sites);
  });
  return sites;
}

Site Patchwork::site_at(const Point& place) const {
  return {{place.x, place.y, spacing_at(survey_.tree(), place).radius}};
}

void Patchwork::for_each(std::span<const Site> sites,
                         const std::function<void(const Patch&)>& use) const {
  PatchMaker maker(survey_, regions_, options_);
  for (std::size_t first = 0; first < sites.size(); first += PatchMaker::kBatch) {
    const std::size_t count = std::min(PatchMaker::kBatch, sites.size() - first);
    std::ranges::for_each(maker.make(sites.subspan(first, count)), std::cref(use));
  }
}

}  // namespace nlpum::adaptive
