// SPDX-License-Identifier: MIT
#include "water/level/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "water/level/statistics.hpp"

namespace nlpum::water {
namespace {

/// The share of a shore that is taken to lie below the water's level, through noise.
constexpr double kShoreQuantile = 0.12;
/// A section is at least half a width long, and has so many heights.
constexpr std::size_t kSectionHeights = 8;
constexpr double kShortestSection = 10;
/// A fall counts if it exceeds this, and the scatter of the heights.
constexpr double kLeastFall = 0.1;
/// Water that has only so many sections is likely to be a lake, and must fall twice as far.
constexpr double kFewSections = 12;
/// A shore that stands this far above the returns says half as much about the water's fall.
constexpr double kLowQuay = 0.25;
/// A stretch that is so many times as wide as the usual one may be a lake.
constexpr double kLakeWidths = 2.5;

std::vector<double> residuals(std::span<const Height> heights, Evidence kind, const Profile& from) {
  std::vector<double> found;
  found.reserve(heights.size());
  for (const Height& height : heights) {
    if (height.kind == kind) found.push_back(height.z - from.at(height.chainage));
  }
  return found;
}

struct Section {
  std::span<const Height> heights;
  double chainage = 0;
  double width = 0;
  double level = NAN;
  double spread = 0;  ///< How far the shore usually is above its lowest parts.
};

std::vector<Section> cut_into_sections(std::span<const Height> heights, const Profile& widths) {
  std::vector<Section> sections;
  for (std::size_t first = 0, end = 0; first < heights.size(); first = end) {
    const double start = heights[first].chainage;
    const double length = std::max(widths.at(start) / 2, kShortestSection);
    while (end < heights.size() &&
           (end - first < kSectionHeights || heights[end].chainage < start + length ||
            heights[end].chainage == heights[end - 1].chainage ||
            heights.size() - end < kSectionHeights))
      ++end;
    const double middle = heights[(first + end) / 2].chainage;
    sections.push_back({heights.subspan(first, end - first), middle, widths.at(middle)});
  }
  return sections;
}

/// A quantile of one kind of height in each section that has any. It is taken about the last
/// round's profile, since on a steep stretch the lowest heights are those at the lower end.
Profile follow(std::span<const Section> sections, Evidence kind, double share) {
  constexpr int kRounds = 3;
  Profile profile{{{0, 0}}};
  for (int round = 0; round < kRounds && !profile.knots.empty(); ++round) {
    Profile next;
    for (const Section& section : sections) {
      const double offset = quantile(residuals(section.heights, kind, profile), share);
      if (!std::isnan(offset))
        next.knots.push_back({section.chainage, profile.at(section.chainage) + offset});
    }
    profile = std::move(next);
  }
  return profile;
}

/// Returns give the level where there are any. Between them it follows the shore, if that is low.
void estimate_levels(std::span<Section> sections, bool trusts_returns) {
  const Profile shore = follow(sections, Evidence::kShore, kShoreQuantile);
  const Profile returns = trusts_returns ? follow(sections, Evidence::kReturn, 0.5) : Profile();
  Profile freeboard;
  for (const Knot& knot : returns.knots) {
    if (!shore.knots.empty())
      freeboard.knots.push_back({knot.chainage, shore.at(knot.chainage) - knot.value});
  }
  for (Section& section : sections) {
    const double at = section.chainage;
    section.level = (returns.knots.empty() ? shore : returns).at(at);
    if (returns.knots.empty())
      section.spread = std::fmax(median(residuals(section.heights, Evidence::kShore, shore)), 0);
    if (freeboard.knots.empty()) continue;
    const double quay = freeboard.at(at) / kLowQuay;
    section.level += (shore.at(at) - freeboard.at(at) - section.level) / (1 + quay * quay);
  }
}

/// Tukey's running median of three, with his rule for the ends. It leaves a steady fall as it is.
void remove_spikes(std::span<Section> sections) {
  const std::size_t count = sections.size();
  if (count < 3) return;
  std::vector<double> z;
  for (const Section& section : sections) z.push_back(section.level);
  for (std::size_t i = 1; i + 1 < count; ++i)
    sections[i].level = median({z[i - 1], z[i], z[i + 1]});
  const auto end_of = [](double own, const Section& next, const Section& beyond) {
    return median({own, next.level, 3 * next.level - 2 * beyond.level});
  };
  sections[0].level = end_of(z[0], sections[1], sections[2]);
  sections[count - 1].level = end_of(z[count - 1], sections[count - 2], sections[count - 3]);
}

/// Isotonic regression, by pooling adjacent violators. Pools take their median, so that a bridge
/// does not lift the river behind it. `sign` is 1 for levels that rise.
std::vector<double> monotone_levels(std::span<const Section> sections, double sign) {
  struct Pool {
    std::vector<double> sorted;

    [[nodiscard]] double middle() const {
      return std::midpoint(sorted[(sorted.size() - 1) / 2], sorted[sorted.size() / 2]);
    }
  };
  std::vector<Pool> pools;
  for (const Section& section : sections) {
    Pool pool{{section.level}};
    for (; !pools.empty() && sign * (pool.middle() - pools.back().middle()) < 0; pools.pop_back()) {
      std::vector<double> merged;
      std::ranges::merge(pools.back().sorted, pool.sorted, std::back_inserter(merged));
      pool.sorted = std::move(merged);
    }
    pools.push_back(std::move(pool));
  }
  std::vector<double> levels;
  for (const Pool& pool : pools) levels.insert(levels.end(), pool.sorted.size(), pool.middle());
  return levels;
}

double better_sign(std::span<const Section> sections) {
  const auto misfit = [&](double sign) {
    double sum = 0;
    const std::vector<double> levels = monotone_levels(sections, sign);
    for (std::size_t i = 0; i < levels.size(); ++i) sum += std::abs(levels[i] - sections[i].level);
    return sum;
  };
  return misfit(1) <= misfit(-1) ? 1 : -1;
}

/// The highest quarter is not believed by itself: a shore may be steep, but not below the water.
bool falls_clearly(std::span<const Section> sections, double sign) {
  if (sections.size() < 3) return false;
  std::vector<double> steps;
  std::vector<double> spreads;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    steps.push_back(std::abs(sections[i].level - sections[i - 1].level));
    spreads.push_back(sections[i].spread);
  }
  const std::vector<double> levels = monotone_levels(sections, sign);
  const double least = kLeastFall * (1 + kFewSections / static_cast<double>(sections.size()));
  return quantile(levels, 0.75) - std::ranges::min(levels) >
         least + 2 * median(steps) + median(spreads);
}

/// Joins each run of wide sections that do not fall into one level, given by a knot at each end.
std::vector<Section> with_lakes(std::span<const Section> sections, double sign) {
  std::vector<double> widths;
  for (const Section& section : sections) widths.push_back(section.width);
  const double wide = kLakeWidths * std::max(median(widths), kShortestSection);
  std::vector<Section> joined;
  for (std::size_t first = 0, end = 0; first < sections.size(); first = end) {
    for (++end; end < sections.size() && std::min(widths[first], widths[end]) > wide;) ++end;
    const std::span<const Section> run = sections.subspan(first, end - first);
    if (widths[first] <= wide || falls_clearly(run, sign)) {
      joined.insert(joined.end(), run.begin(), run.end());
      continue;
    }
    const std::span<const Height> heights(run.front().heights.begin(), run.back().heights.end());
    // The lake's triangles reach as far as the first vertices of a river.
    const double start = first > 0
                             ? std::midpoint(sections[first - 1].chainage, heights.front().chainage)
                             : heights.front().chainage;
    const double stop = end < sections.size()
                            ? std::midpoint(heights.back().chainage, sections[end].chainage)
                            : heights.back().chainage;
    for (const double edge : {start, stop})
      joined.push_back({heights, edge, 0, flat_level(heights)});
  }
  return joined;
}

/// Carries the fall on from the middles of the end sections, at the lesser of the last two slopes.
void extend(Profile& profile, double first, double last) {
  std::vector<Knot>& knots = profile.knots;
  if (knots.size() < 3) return;
  const auto beyond = [](const Knot& end, const Knot& next, const Knot& third, double chainage) {
    const auto slope = [](const Knot& a, const Knot& b) {
      return a.chainage == b.chainage ? 0 : (a.value - b.value) / (a.chainage - b.chainage);
    };
    const double gentler = median({0, slope(end, next), slope(next, third)});
    return Knot{chainage, end.value + gentler * (chainage - end.chainage)};
  };
  const auto back = knots.rbegin();
  const Knot start = beyond(knots[0], knots[1], knots[2], first);
  knots.push_back(beyond(back[0], back[1], back[2], last));
  knots.insert(knots.begin(), start);
}

/// Makes a profile meet the levels of its neighbours, and never turn against its fall to do so.
Profile through(const Profile& own, const Profile& pins) {
  if (own.is_flat()) return pins;
  const bool rises = own.knots.back().value > own.knots.front().value;
  Profile bent = pins;
  for (const Knot& knot : own.knots) {
    const auto next =
        std::ranges::upper_bound(pins.knots, knot.chainage - kShortestSection, {}, &Knot::chainage);
    if (next != pins.knots.end() && next->chainage < knot.chainage + kShortestSection) continue;
    double value = knot.value;
    if (next != pins.knots.begin())
      value = rises ? std::max(value, next[-1].value) : std::min(value, next[-1].value);
    if (next != pins.knots.end())
      value = rises ? std::min(value, next->value) : std::max(value, next->value);
    bent.knots.push_back({knot.chainage, value});
  }
  std::ranges::stable_sort(bent.knots, {}, &Knot::chainage);
  return bent;
}

}  // namespace

double Profile::at(double chainage) const {
  const auto next = std::ranges::upper_bound(knots, chainage, {}, &Knot::chainage);
  if (next == knots.begin()) return next->value;
  const Knot& last = next[-1];
  if (next == knots.end()) return last.value;
  return std::lerp(last.value, next->value,
                   (chainage - last.chainage) / (next->chainage - last.chainage));
}

double flat_level(std::span<const Height> heights) {
  const Profile zero{{{0, 0}}};
  const std::vector<double> pins = residuals(heights, Evidence::kNeighbour, zero);
  if (!pins.empty()) return median(pins);
  const std::vector<double> returns = residuals(heights, Evidence::kReturn, zero);
  const std::vector<double> shore = residuals(heights, Evidence::kShore, zero);
  return returns.size() >= kFewestReturns || shore.empty() ? median(returns)
                                                           : quantile(shore, kShoreQuantile);
}

Profile fit_profile(std::vector<Height> heights, const Profile& widths) {
  std::ranges::stable_sort(heights, {}, &Height::chainage);
  Profile pins;
  std::erase_if(heights, [&](const Height& height) {
    if (height.kind == Evidence::kNeighbour) pins.knots.push_back({height.chainage, height.z});
    return height.kind == Evidence::kNeighbour;
  });
  if (heights.empty()) return pins;

  std::vector<Section> sections = cut_into_sections(heights, widths);
  const std::size_t returns = std::ranges::count(heights, Evidence::kReturn, &Height::kind);
  estimate_levels(sections, returns >= std::min(kFewestReturns, heights.size()));
  remove_spikes(sections);
  const double sign = better_sign(sections);
  Profile profile{{{0, flat_level(heights)}}};
  if (falls_clearly(sections, sign)) {
    sections = with_lakes(sections, sign);
    const std::vector<double> levels = monotone_levels(sections, sign);
    profile.knots.clear();
    for (std::size_t i = 0; i < sections.size(); ++i) {
      // Pooling may have reached one end of a lake only.
      const bool ends_lake = i > 0 && sections[i].heights.data() == sections[i - 1].heights.data();
      profile.knots.push_back({sections[i].chainage, levels[ends_lake ? i - 1 : i]});
    }
    extend(profile, heights.front().chainage, heights.back().chainage);
  }
  return pins.knots.empty() ? profile : through(profile, pins);
}

}  // namespace nlpum::water
