// SPDX-License-Identifier: MIT
// Tells which of the gaps in a cloud are water.
#include <algorithm>
#include <numeric>

#include "water/find/bridges.hpp"
#include "water/find/candidate.hpp"
#include "water/find/constants.hpp"
#include "water/find/outside.hpp"
#include "water/geometry/polygon.hpp"
#include "water/level/statistics.hpp"

namespace nlpum::water {
namespace {

using Rings = std::vector<std::vector<int>>;

/// A patch of returns that does not rise from the water is not an island, and nor is a boat.
void remove_false_islands(const RimMesh& rims, const Candidate& candidate, Rings& rings) {
  const Levels& levels = candidate.levels;
  const double scatter = scatter_about(levels, candidate.heights);
  const auto is_false = [&](const std::vector<int>& ring) {
    const auto rises = [&](int i) {
      return rims.rim(i).highest > levels.at(i) + kBankHeight + 2 * scatter;
    };
    const double area = -signed_area(rims.places_of(ring));
    return 2 * std::ranges::count_if(ring, rises) < std::ssize(ring) ||
           area < kSmallestIsland * adaptive::square(rims.rim(ring[0]).cell);
  };
  rings.erase(std::remove_if(rings.begin() + 1, rings.end(), is_false), rings.end());
}

/// What the rings round a candidate are like. The counts are of the rim points that have ground.
struct Rim {
  Rim(const RimMesh& rims, const Levels& levels, const Rings& rings) {
    has_mainland = !rims.is_frame(std::ranges::min(rings[0]));
    for (std::vector<int> ring : rings) {
      area += signed_area(rims.places_of(ring));
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto [land, other] = std::minmax(ring[i], ring[(i + 1) % ring.size()]);
        if (rims.is_frame(land)) continue;
        const double cells = distance(rims.rim(land).at, rims.rim(other).at) / rims.rim(land).cell;
        open += std::max(cells - 2 * kWindowReach, 0.0) / 2;
      }
      std::erase_if(ring, [&](int vertex) { return rims.is_frame(vertex); });
      enclosed += signed_area(rims.places_of(ring));
      for (const int vertex : ring) {
        const RimPoint& point = rims.rim(vertex);
        const double level = levels.at(vertex);
        if (std::isnan(point.at.z)) continue;
        gaps.push_back(point.gap);
        shore += is_shore(point, level) ? 1 : 0;
        banks += is_shore(point, level) || point.at.z > level + kBankHeight ? 1 : 0;
        spills += point.at.z < level - kBankHeight ? 1 : 0;
      }
    }
  }

  [[nodiscard]] double share_of(int count) const {
    return count / (static_cast<double>(gaps.size()) + open);
  }

  bool has_mainland = false;  ///< A mound on a sloping pad is no island in a river.
  double area = 0;
  double enclosed = 0;  ///< The area without the frame. It is negative round a convex survey.
  std::vector<double> gaps;
  double open = 0;  ///< Half the length, in cells, of the sides that no rim runs along.
  int shore = 0;
  int banks = 0;  ///< The shore, and what stands above the water as a quay does.
  int spills = 0;
};

/// Water is shown by the class of its returns, by its shore, or by a thin sheet of returns that its
/// banks would hold.
bool is_water(const Candidate& candidate, const Rim& rim, std::span<const WetReturn> returns) {
  const auto is_classed = [](const WetReturn& one) { return one.kind != Return::kSample; };
  if (std::ranges::count_if(returns, is_classed) > 1) return true;
  const auto sparse = static_cast<double>(std::ranges::count(returns, true, &WetReturn::is_sparse));
  const double scatter = scatter_about(candidate.levels, candidate.heights);
  const bool is_thin = 2 * sparse > static_cast<double>(returns.size());
  const bool is_bay = rim.enclosed > kEnclosedShare * rim.area;
  const bool is_flat = candidate.levels.vertices.empty();
  if (std::ssize(rim.gaps) < kSmallestBody / 2 ||
      !(is_bay || (is_thin && (is_flat || rim.has_mainland))))
    return false;
  if (rim.share_of(rim.shore) > kShoreShare) return scatter < kRoughest;
  // A few returns may agree by chance, so they must agree well. So must those with few banks.
  return is_thin && sparse > 1 &&
         scatter < kRoughest * rim.share_of(rim.banks - kSpillWeight * rim.spills) * sparse /
                       (sparse + kManyReturns);
}

/// Takes the steps of the cells out of a ring, and closes it.
Line smoothed(const RimMesh& rims, const std::vector<int>& ring, const Levels& levels) {
  constexpr int kPasses = 4;
  Line line = rims.places_of(ring);
  const std::size_t count = ring.size();
  for (std::size_t i = 0; i < count; ++i) line[i].z = levels.at(ring[i]);
  for (int pass = 0; pass < kPasses; ++pass) {
    const Line old = line;
    for (std::size_t i = 0; i < count; ++i) {
      const Point& before = old[(i + count - 1) % count];
      const Point& after = old[(i + 1) % count];
      const Point middle{(before.x + after.x) / 2, (before.y + after.y) / 2};
      const double most = rims.rim(ring[i]).cell / kPasses;
      const double share = std::fmin(0.5, most / distance(old[i], middle));
      line[i] = {std::lerp(old[i].x, middle.x, share), std::lerp(old[i].y, middle.y, share),
                 std::lerp(old[i].z, std::midpoint(before.z, after.z), 0.5)};
    }
  }
  line.push_back(line[0]);
  return line;
}

/// It has no rings if the candidate is not water.
Body body_of(const RimMesh& rims, const Candidate& candidate) {
  Rings rings = rims.rings_round(candidate.triangles);
  remove_false_islands(rims, candidate, rings);
  const Rim rim(rims, candidate.levels, rings);
  const RimPoint& first = rims.rim(std::ranges::min(rings[0]));
  const std::vector<WetReturn> returns = rims.returns_in(candidate.triangles);
  if (std::isnan(candidate.levels.values[0]) ||
      rim.area < kSmallestBody * adaptive::square(first.cell) || !is_water(candidate, rim, returns))
    return {};
  Body body{.rings = {},
            .gap = std::fmax(quantile(rim.gaps, 0.75), kSmallestCell / 2),
            .spacing = first.spacing > 0 ? first.spacing : kSmallestCell,
            .scatter = scatter_about(candidate.levels, candidate.heights),
            .has_bed = std::ranges::count(returns, Return::kBed, &WetReturn::kind) > 1};
  for (const std::vector<int>& ring : rings)
    body.rings.push_back(smoothed(rims, ring, candidate.levels));
  return body;
}

}  // namespace

std::vector<Body> find_bodies(std::span<const TileWater> tiles, const adaptive::Box& site,
                              bool is_ground_classed) {
  const auto is_dry = [](const TileWater& tile) {
    return tile.rim.empty() && tile.returns.empty();
  };
  if (std::ranges::all_of(tiles, is_dry)) return {};
  const RimMesh rims(tiles, site);
  std::vector<bool> is_wet(rims.triangle_count());
  for (int i = 0; i < rims.triangle_count(); ++i) is_wet[i] = rims.is_wet(i);

  // The slope of the ground at the rim parts water from the outside roughly. That is good enough
  // to find its level, which then parts them better.
  for (const std::vector<int>& group : connected_groups(rims.mesh(), is_wet))
    cut_off_outside(rims, group, nullptr, is_wet);
  run_on_under_cover(rims, is_ground_classed, is_wet);
  for (const Candidate& candidate : candidates_of(rims, is_wet)) {
    cut_off_outside(rims, candidate.triangles, &candidate.levels, is_wet);
  }

  std::vector<Body> bodies;
  for (const Candidate& candidate : candidates_of(rims, is_wet)) {
    Body body = body_of(rims, candidate);
    if (!body.rings.empty()) bodies.push_back(std::move(body));
  }
  return bodies;
}

}  // namespace nlpum::water
