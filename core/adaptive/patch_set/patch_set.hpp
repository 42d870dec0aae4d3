// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "adaptive/breakline/faces.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/gap/gap_fill.hpp"
#include "adaptive/input/indexed_input.hpp"
#include "adaptive/patch/patch.hpp"
#include "adaptive/region/regions.hpp"

namespace nlpum::adaptive {

/// Everything that defines one surface: the input, the cover, the regions, the gap fill and the
/// faces along breaklines. Patches are fitted on demand and are not kept. Thread-safe.
class PatchSet {
 public:
  /// The arguments come from prepare_patch_set().
  PatchSet(IndexedInput input, double usual_radius, Regions regions, Buffer<Box> run_boxes,
           Options options);

  [[nodiscard]] const IndexedInput& input() const { return input_; }
  [[nodiscard]] const Cover& cover() const { return cover_; }
  [[nodiscard]] const Regions& regions() const { return regions_; }
  [[nodiscard]] const GapFill& gap_fill() const { return gap_fill_; }
  [[nodiscard]] const Faces& faces() const { return faces_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// In the cover's order.
  [[nodiscard]] std::vector<Site> sites(const Cover::Filter& wanted) const;

  /// A site centred on a place that faults hide from every site of the cover.
  [[nodiscard]] Site site_at(const Point& place) const;

  /// Calls `use` with each site's patch, in order.
  void for_each(std::span<const Site> sites, const std::function<void(const Patch&)>& use) const;

 private:
  IndexedInput input_;
  Cover cover_;
  Regions regions_;
  GapFill gap_fill_;
  Faces faces_;
  Options options_;
};

}  // namespace nlpum::adaptive
