// SPDX-License-Identifier: MIT
#include "filter/surface/surface.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <stdexcept>

#include "filter/surface/top_filter.hpp"
#include "filter/surface/water_finder.hpp"
#include "out_of_core/out_of_core.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kFewestPoints = 30;

/// With no CRS or unit, lengths are metres. Heights with no unit have that of x and y.
CloudUnits units_of(const adaptive::Box& box, const SurfaceOptions& options) {
  const bool geographic = options.is_in_degrees && std::max(-box.y.low, box.y.high) <= 90;
  const Axes axes = axes_of(options.crs_wkt, options.units, geographic);
  const double up =
      axes.z_scale * axes.metres * (axes.z_is_depth && options.read.z_multiply > 0 ? -1 : 1);
  const double north = geographic ? kMetresPerDegree : axes.metres;
  constexpr double kFarthest = 1e12;
  if (box.side() * north > kFarthest) {
    throw std::runtime_error(options.name +
                             " spans over 10^12 m, so a coordinate is wrong; clip it with -spat");
  }
  constexpr double kSmallestSite = 2;
  if (options.crs_wkt.empty() && box.side() * north < kSmallestSite) {
    warn(options.name + CPLSPrintf(" spans only %.3g m", box.side() * north) +
         ", too little to tell the ground from what stands on it; if x and y are degrees, give "
         "-s_srs EPSG:4326");
  }
  return {north, up, geographic};
}

/// Says which classes were taken as ground, and warns of those that may be missed.
void describe_classes(const SortedClouds& sorted, std::size_t count, const SurfaceOptions& options,
                      std::vector<std::string>& notes) {
  const ClassMeanings meanings = class_meanings(options.read);
  ClassCounts classes;
  ClassCounts without_bed;
  for (const SortedSource& source : sorted.sources) {
    if (source.is_classified) classes.add(source.uses.classes);
    if (!source.uses.classes.has_bed()) without_bed.add(source.uses.classes);
  }
  std::vector<std::string> taken;
  for (int i = 0; i < std::ssize(meanings); ++i) {
    if ((meanings[i] == ClassMeaning::kGround && classes.counts[i] > 0) ||
        (meanings[i] == ClassMeaning::kWater && without_bed.counts[i] > 0))
      taken.push_back(std::to_string(i));
  }
  if (count > 0) {
    notes.push_back("points taken as ground by their class (" + join(taken) +
                    "): " + std::to_string(count));
  }
  for (const int doubtful : classes.doubtful(meanings)) {
    std::vector<std::string> wanted = taken;
    wanted.push_back(std::to_string(doubtful));
    warn(options.name + ": points of class " + wanted.back() + " were not taken as ground: " +
         std::to_string(classes.counts[doubtful]) + "; if they are ground, " +
         (options.read.needs_top() ? "list every class to use, with this one, in -class"
                                   : "give -class " + join(wanted, ",")));
  }
}

void warn_if_scarce(std::size_t ground, std::size_t all, const SurfaceOptions& options) {
  constexpr std::size_t kUsualRatio = 200;  // Even a rain forest lets more pulses through.
  if (ground * kUsualRatio >= all) return;
  warn(options.name + ": only " + std::to_string(ground) + " of " + std::to_string(all) +
       " points are ground; check the units, the CRS and the classes, and that z points up");
}

Cloud ground_of(SortedClouds& sorted, const CloudUnits& units, const SurfaceOptions& options,
                SurfacePoints& result) {
  const auto is_raw = [](const SortedSource& source) { return !source.is_classified; };
  Cloud candidates = sorted.take(kCandidate, is_raw);
  candidates.append(sorted.take(kClassed, is_raw));
  Cloud ground = sorted.take(kClassed, &SortedSource::is_classified);
  ground.append(sorted.take(
      kOnWater, [](const SortedSource& source) { return !source.uses.classes.has_bed(); }));
  Cloud known = sorted.take(kContext, &SortedSource::is_classified);
  for (const PointUse use : {kOnWater, kCandidate, kContext}) sorted.clouds[use] = {};
  // The top only rests on the ground, and does without it where there is none.
  const bool is_needed = options.read.shows_ground();
  if (is_needed) describe_classes(sorted, ground.size(), options, result.notes);
  const std::size_t count = candidates.size();
  if (!is_needed && ground.size() == 0 && count < kFewestPoints) return ground;
  if (ground.size() + count == 0) {
    throw std::runtime_error(
        options.name +
        " has no point that can be ground: each is noise, is classed as an object, or is "
        "not the last return of its pulse; check -class and -returns, or give -a "
        "nlpum:classification=ignore");
  }
  if (count == 0) return ground;
  if (ground.size() == 0 && count < kFewestPoints) {
    throw std::runtime_error(options.name + " has too few points to find the ground among: " +
                             std::to_string(count) + ", and 30 are needed; leave out -surface");
  }
  if (options.keep_labels) result.candidates = candidates;
  known.append(ground);
  std::vector<Site> sites = find_sites({&candidates, &known}, sorted.box(), units);
  auto found = std::make_shared<FoundGround>(std::move(candidates), std::move(known),
                                             std::move(sites), options.threads);
  Cloud points = found->take_points();
  result.notes.push_back(
      "ground points found: " + std::to_string(points.size() - found->road_points()) + " of " +
      std::to_string(count));
  if (found->road_points() > 0)
    result.notes.push_back("points added on the roads under bridges: " +
                           std::to_string(found->road_points()));
  if (options.keep_labels) result.found = std::move(found);
  ground.append(std::move(points));
  if (ground.size() == 0 && is_needed)
    throw std::runtime_error(options.name + ": no ground was found; leave out -surface");
  return ground;
}

}  // namespace

SurfacePoints choose_surface(SortedClouds sorted, const SurfaceOptions& options) {
  SurfacePoints result;
  const CloudUnits units = units_of(sorted.box(), options);
  WaterClues clues{options.read.find_water ? sorted.clouds[kOnWater] : Cloud(),
                   std::move(sorted.clouds[kBed]), std::move(sorted.clouds[kSample]),
                   std::ranges::all_of(sorted.sources, &SortedSource::is_classified)};
  result.base = ground_of(sorted, units, options, result);
  if (options.read.find_water && result.base.size() > 0)
    result.water = find_water(result.base, clues, sorted.box(), units, options.threads);
  clues = {};
  std::size_t all = 0;
  for (const SortedSource& source : sorted.sources) all += source.uses.all;
  if (options.read.shows_ground()) warn_if_scarce(result.base.size(), all, options);
  if (!options.read.needs_top()) {
    result.cloud = std::exchange(result.base, {});
    return result;
  }
  const std::size_t count = sorted.clouds[kGridded].size();
  if (count > 0) {
    std::vector<Site> sites = find_sites({&sorted.clouds[kGridded]}, sorted.box(), units);
    result.cloud = top_of(std::move(sorted.clouds[kGridded]), std::move(sites), options.threads);
  }
  if (result.cloud.size() == 0) {
    throw std::runtime_error(options.name +
                             " has no point that can be on top: each is noise or a later return; "
                             "check -class, or give -returns last");
  }
  result.notes.push_back("top points found: " + std::to_string(result.cloud.size()) + " of " +
                         std::to_string(count));
  return result;
}

}  // namespace nlpum::plugin
