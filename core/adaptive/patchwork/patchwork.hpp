// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "adaptive/cover/cover.hpp"
#include "adaptive/gap/gap_fill.hpp"
#include "adaptive/patch/patch.hpp"
#include "adaptive/region/regions.hpp"
#include "adaptive/survey/survey.hpp"

namespace nlpum::adaptive {

/// The patches of one surface. They are made when asked for, and not kept. Thread-safe.
class Patchwork {
 public:
  /// preparation.hpp makes the parts.
  Patchwork(Survey survey, double usual_radius, Regions regions, Options options);

  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] const Cover& cover() const { return cover_; }
  [[nodiscard]] const Regions& regions() const { return regions_; }
  [[nodiscard]] const GapFill& gap_fill() const { return gap_fill_; }
  [[nodiscard]] const Options& options() const { return options_; }

  /// In the cover's order.
  [[nodiscard]] std::vector<Site> sites(const Cover::Filter& wanted) const;

  /// For a place that no site of the cover sees.
  [[nodiscard]] Site site_at(const Point& place) const;

  /// Calls `use` with each site's patch, in order.
  void for_each(std::span<const Site> sites, const std::function<void(const Patch&)>& use) const;

 private:
  Survey survey_;
  Cover cover_;
  Regions regions_;
  GapFill gap_fill_;
  Options options_;
};

}  // namespace nlpum::adaptive
