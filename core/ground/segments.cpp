// SPDX-License-Identifier: MIT
#include "ground/segments.hpp"

#include <numeric>

#include "ground/constants.hpp"

namespace nlpum::ground {
namespace {

/// Whether enough samples nearby are about as low. A low outlier has none.
bool has_support(const LowestPoints& lowest, const Trend& trend, int column, int row) {
  const Sample& sample = lowest.samples[lowest.index(column, row)];
  int support = 0;
  int others = 0;
  for (int ring = 1; ring <= kSupportRadius; ++ring) {
    for (int up = -ring; up <= ring; ++up) {
      for (int across = -ring; across <= ring; across += std::abs(up) == ring ? 1 : 2 * ring) {
        if (!lowest.holds(column + across, row + up)) continue;
        const Sample& other = lowest.samples[lowest.index(column + across, row + up)];
        if (!other.exists()) continue;
        ++others;
        const bool is_low =
            trend.step(sample, other) < kSupportStep + kSupportSlope * sample.distance(other);
        if (is_low && ++support >= kLeastSupport) return true;
      }
    }
  }
  return others < 4 * kLeastSupport;
}

/// How much of a segment's outline faces each kind of neighbour. Each stretch counts for the
/// triangle that it makes with the centroid, so that the rim of a pit counts against a drop.
struct Segment {
  int samples = 0;
  int cells = 0;
  int roofs = 0;  ///< The cells that are nearest to it since their roofs were peeled.
  double x = 0;   ///< The centroid, in cells.
  double y = 0;
  float drop = 0;
  float wall = 0;  ///< The part of the drops that is high.
  float rise = 0;
  float under_large = 0;  ///< The part that lies well below a segment that is not small.
  float open = 0;         ///< The part on the edge of the survey.
  bool is_raised = false;
  bool is_roof = false;
};

class Segmentation {
 public:
  Segmentation(const LowestPoints& lowest, const Trend& trend, const Mask& coverage,
               const Mask& chosen, const Mask& roofs)
      : lowest_(lowest),
        trend_(trend),
        coverage_(coverage),
        nearest_(lowest, chosen),
        labels_(chosen.size()) {
    join();
    measure(roofs);
    for (Segment& segment : segments_) {
      segment.is_raised = is_raised(segment);
      segment.is_roof =
          segment.is_raised && segment.samples >= kRoofSegment &&
          segment.wall > kRoofShare * (static_cast<float>(segment.cells) - segment.open);
    }
  }

  [[nodiscard]] const Segment& of(int sample) const { return segments_[labels_[sample]]; }

  [[nodiscard]] static bool is_small(const Segment& segment) {
    return segment.samples < kSmallSegment;
  }

  [[nodiscard]] bool is_raised(const Segment& segment) const {
    const auto cells = static_cast<float>(segment.cells);
    const double size = std::clamp(
        (segment.cells - kRoofWeight * segment.roofs) * lowest_.cell * lowest_.cell / kLargeArea,
        0.0, 1.0);
    // A roof that the edge of the survey cuts looks like a plateau. Only the size tells them apart.
    const double least = std::lerp(kDropShareOfSmall, kDropShareOfLarge, size);
    const float drop = is_small(segment) ? segment.drop : segment.wall;
    return segment.drop > kRaisedShare * (segment.drop + segment.rise) && drop > least * cells;
  }

  [[nodiscard]] static bool is_pit(const Segment& segment) {
    return is_small(segment) &&
           segment.under_large > kRaisedShare * (static_cast<float>(segment.cells) - segment.open);
  }

 private:
  [[nodiscard]] int owner(int cell) const {
    return coverage_[cell] != kOutside ? nearest_[cell] : Voronoi::kNone;
  }

  /// Calls visit(here, there, column, row, is_east) for each cell's eastern and northern side where
  /// two segments meet, or one ends. `here` and `there` are the cells' owners.
  template <class Visit>
  void for_each_side(const Visit& visit) const {
    // Each row has a cell outside the raster at both ends.
    std::vector<int> here(lowest_.columns + 2, Voronoi::kNone);
    std::vector<int> north = here;
    const auto owner_at = [&](int column, int row) {
      return lowest_.holds(column, row) ? owner(lowest_.index(column, row)) : Voronoi::kNone;
    };
    for (int row = -1; row < lowest_.rows; ++row) {
      here.swap(north);
      for (int column = 0; column < lowest_.columns; ++column) {
        const int sample = owner_at(column, row + 1);
        north[column + 1] = sample == Voronoi::kNone ? sample : labels_[sample];
      }
      for (int column = -1; column < lowest_.columns; ++column) {
        const int own = here[column + 1];
        if (own != here[column + 2])
          visit(owner_at(column, row), owner_at(column + 1, row), column, row, true);
        if (own != north[column + 1])
          visit(owner_at(column, row), owner_at(column, row + 1), column, row, false);
      }
    }
  }

  [[nodiscard]] bool is_smooth(const Sample& from, const Sample& to) const {
    if (std::abs(to.z - from.z) <= kSmoothStep) return true;
    const float distance = from.distance(to);
    const float step = trend_.step(from, to);
    return std::abs(step) <=
           kSmoothStep + kSmoothSlope * std::min<double>(distance, kLongestLink * lowest_.cell);
  }

  int root(int sample) {
    while (labels_[sample] != sample) sample = labels_[sample] = labels_[labels_[sample]];
    return sample;
  }

  void join() {
    std::iota(labels_.begin(), labels_.end(), 0);
    const auto link = [&](int first, int second) {
      if (second == Voronoi::kNone || labels_[first] == labels_[second]) return;
      const int a = root(first);
      const int b = root(second);
      if (a != b && is_smooth(lowest_.samples[first], lowest_.samples[second]))
        labels_[std::max(a, b)] = std::min(a, b);
    };
    for (int row = 0; row < lowest_.rows; ++row) {
      for (int column = 0; column < lowest_.columns; ++column) {
        const int cell = lowest_.index(column, row);
        const int own = owner(cell);
        if (own == Voronoi::kNone) continue;
        if (column > 0) link(own, owner(cell - 1));
        if (row > 0) link(own, owner(cell - lowest_.columns));
      }
    }
    // A parent comes before its children, so it has its segment's number by then.
    int count = 0;
    for (int i = 0; i < lowest_.size(); ++i) {
      if (nearest_[i] == i) labels_[i] = labels_[i] == i ? count++ : labels_[labels_[i]];
    }
    segments_.resize(count);
  }

  void measure(const Mask& roofs) {
    for (int row = 0; row < lowest_.rows; ++row) {
      for (int column = 0; column < lowest_.columns; ++column) {
        const int cell = lowest_.index(column, row);
        if (owner(cell) == Voronoi::kNone) continue;
        Segment& segment = segments_[labels_[owner(cell)]];
        segment.samples += owner(cell) == cell ? 1 : 0;
        ++segment.cells;
        segment.roofs += roofs[cell];
        segment.x += column;
        segment.y += row;
      }
    }
    for_each_side([&](int first, int second, int column, int row, bool is_east) {
      const double side = (is_east ? column : row) + 0.5;
      const bool is_void =
          lowest_.holds(column, row) && coverage_[lowest_.index(column, row)] == kInVoid;
      add_side(first, second, side, is_east, 1, is_void);
      add_side(second, first, side, is_east, -1, is_void);
    });
  }

  void add_side(int inside, int outside, double side, bool is_east, int outwards, bool is_void) {
    if (inside == Voronoi::kNone) return;
    Segment& segment = segments_[labels_[inside]];
    const auto triangle = static_cast<float>(
        outwards * (side - (is_east ? segment.x : segment.y) / segment.cells) / 2);
    if (outside == Voronoi::kNone) {
      segment.open += triangle;
      return;
    }
    const float step = trend_.step(lowest_.samples[inside], lowest_.samples[outside]);
    const bool is_natural =
        -step > kTallestHall && segment.cells * lowest_.cell * lowest_.cell > kLargeArea;
    const float distance = lowest_.samples[inside].distance(lowest_.samples[outside]);
    if (std::abs(step) > kLevelStep + (is_void ? kVoidSlope : kLevelSlope) * distance)
      (step < 0 ? segment.drop : segment.rise) += triangle;
    if (-step > kWallHeight + (is_void ? kVoidSlope : kWallSlope) * distance && !is_natural)
      segment.wall += triangle;
    if (step > kPitDepth && !is_small(of(outside))) segment.under_large += triangle;
  }

  const LowestPoints& lowest_;
  const Trend& trend_;
  const Mask& coverage_;
  Voronoi nearest_;
  std::vector<int> labels_;
  std::vector<Segment> segments_;
};

/// Vosselman's slope-based filter: marks the samples that stand inside a cone on a lower one.
Mask above_cones(const LowestPoints& lowest, const Trend& trend, const Mask& chosen) {
  std::vector<float> floor(chosen.size(), HUGE_VALF);
  for (int i = 0; i < lowest.size(); ++i) {
    if (chosen[i] != 0) floor[i] = lowest.samples[i].z;
  }
  for (const int way : {1, -1}) {
    for (int row = way > 0 ? 0 : lowest.rows - 1; lowest.holds(0, row); row += way) {
      for (int column = way > 0 ? 0 : lowest.columns - 1; lowest.holds(column, row);
           column += way) {
        const Sample here{lowest.centre(column), lowest.centre(row)};
        const float east = trend.rise(here, {here.x + lowest.cell, here.y});
        const float north = trend.rise(here, {here.x, here.y + lowest.cell});
        float& level = floor[lowest.index(column, row)];
        const auto climb = [&](int across, int up, float length) {
          if (!lowest.holds(column - across, row - up)) return;
          const float rise =
              std::max(east * static_cast<float>(across) + north * static_cast<float>(up), 0.0F);
          level = std::min(level, floor[lowest.index(column - across, row - up)] + rise +
                                      static_cast<float>(kConeSlope) * length * lowest.cell);
        };
        climb(way, 0, 1);
        climb(0, way, 1);
        climb(way, way, 1.414F);
        climb(-way, way, 1.414F);
      }
    }
  }
  Mask above(chosen.size());
  for (int i = 0; i < lowest.size(); ++i)
    above[i] = lowest.samples[i].z > floor[i] + kConeStep ? 1 : 0;
  return above;
}

/// Under a closed canopy the ground shows only in glimpses. Where no seed is near, the lowest
/// survivor of each block becomes one.
void add_lone_seeds(const LowestPoints& lowest, const Mask& survivors, Mask& seeds) {
  const Voronoi nearest(lowest, seeds);
  const int side = std::max(static_cast<int>(kSeedSpacing / lowest.cell), 1);
  const int columns = lowest.columns / side + 1;
  std::vector<int> best(static_cast<std::size_t>(columns) * (lowest.rows / side + 1), -1);
  for (int i = 0; i < lowest.size(); ++i) {
    if (survivors[i] == 0) continue;
    int& known = best[i / lowest.columns / side * columns + i % lowest.columns / side];
    if (known < 0 || lowest.samples[i].z < lowest.samples[known].z) known = i;
  }
  for (const int i : best) {
    if (i >= 0 && nearest.distance_squared(i) > kSeedSpacing * kSeedSpacing) seeds[i] = 1;
  }
}

}  // namespace

Seeds find_seeds(const LowestPoints& lowest, const Trend& trend, const Mask& coverage) {
  Mask chosen = lowest.filled();
  for (int row = 0; row < lowest.rows; ++row) {
    for (int column = 0; column < lowest.columns; ++column) {
      std::uint8_t& is_chosen = chosen[lowest.index(column, row)];
      if (is_chosen != 0 && !has_support(lowest, trend, column, row)) is_chosen = 0;
    }
  }
  Mask roofs(chosen.size());
  for (int round = 0;; ++round) {
    const Segmentation segments(lowest, trend, coverage, chosen, roofs);
    int dropped = 0;
    bool has_dropped_large = false;
    const auto drop_if = [&](const auto& test) {
      for (int i = 0; i < lowest.size(); ++i) {
        if (chosen[i] == 0 || !test(i)) continue;
        chosen[i] = 0;
        ++dropped;
        has_dropped_large = has_dropped_large || !Segmentation::is_small(segments.of(i));
      }
    };
    drop_if([&](int i) {
      const Segment& segment = segments.of(i);
      roofs[i] = segment.is_roof ? 1 : 0;
      return segment.is_raised || Segmentation::is_pit(segment);
    });
    if (round == 0) {
      // A canopy would take many rounds to peel.
      const Mask above = above_cones(lowest, trend, chosen);
      drop_if([&](int i) { return above[i] != 0 && Segmentation::is_small(segments.of(i)); });
    }
    if ((has_dropped_large || dropped > kFewDropped * lowest.size()) && round + 1 < kPeelings)
      continue;
    const Mask survivors = chosen;
    drop_if([&](int i) { return segments.of(i).samples < kSeedSegment; });
    add_lone_seeds(lowest, survivors, chosen);
    return {std::move(chosen), std::move(roofs)};
  }
}

}  // namespace nlpum::ground
