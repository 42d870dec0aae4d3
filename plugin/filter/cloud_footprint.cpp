// SPDX-License-Identifier: MIT
#include "filter/cloud_footprint.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/parallel.hpp"
#include "footprint/squares.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

using footprint::Squares;

constexpr std::size_t kMostRoughSquares = 1024;
constexpr std::size_t kMostCoarseSquares = 8192;
/// The rim of the coarse squares is cut into fine ones. Their number grows with that of the points,
/// which keeps the outline's cost small beside the gridding's.
constexpr std::size_t kMostFineSquares = 65'536;
constexpr std::size_t kPointsPerFineSquare = 64;

/// Runs work(points) on a share of the points for each thread, and returns the results.
template <class Work>
auto on_shares(std::span<const Point> points, int threads, const Work& work) {
  constexpr std::size_t kLeastShare = 1 << 18;
  const std::size_t share = std::max(points.size() / team_size(threads) + 1, kLeastShare);
  std::vector<decltype(work(points))> results((points.size() + share - 1) / share);
  parallel_chunks(points.size(), share, team_size(threads), [&](std::size_t first, std::size_t n) {
    results[first / share] = work(points.subspan(first, n));
  });
  return results;
}

template <class Step>
struct AskPart {
  Slice slice;
  Step step;

  /// The file is mapped, since copying its points would take longer than the step does.
  auto operator()(int threads) const {
    const auto pages = slice.file.map(slice.total * sizeof(Point));
    return step({static_cast<const Point*>(pages.get()) + slice.first, slice.count}, threads);
  }
};

/// As Cloud::ask(), with the step that make() gives for each batch. The results go to `take` as
/// they come, since all of them together could outweigh the memory cap.
template <class Make, class Take>
void ask_in_turn(const Cloud& cloud, const Make& make, const Take& take) {
  if (!cloud.workspace()) return take(make()(cloud.held().points, cloud.threads()));
  cloud.workspace()->run(
      cloud.batch_count(),
      [&](std::size_t i) {
        return AskPart<decltype(make())>{cloud.parts()[i].slice, make()};
      },
      [&](std::size_t /*i*/, const auto& result) { take(result); });
}

struct FindSquares {
  Squares lattice;
  std::size_t most = 0;
  Squares within;

  std::vector<Squares> operator()(std::span<const Point> batch, int threads) const {
    return on_shares(batch, threads, [&](std::span<const Point> points) {
      return footprint::occupied_squares(lattice, points, most, within);
    });
  }
};

struct FindRimPoints {
  Squares rim;

  Line operator()(std::span<const Point> batch, int threads) const {
    return joined(on_shares(batch, threads, [&](std::span<const Point> points) {
      return footprint::extremes_in(rim, points);
    }));
  }
};

Squares lattice_over(Clouds clouds, bool geographic) {
  Squares lattice;
  for (const Cloud* cloud : clouds) lattice.box.add(cloud->extent().box);
  lattice.aspect = aspect_of(lattice.box, geographic);
  return lattice;
}

/// If `within` has any squares, only the points in those count.
Squares squares_of(Clouds clouds, const Squares& within, std::size_t most) {
  Squares all{within.box, within.aspect};
  for (const Cloud* cloud : clouds) {
    // Later batches need not try the levels that are too fine already.
    ask_in_turn(
        *cloud,
        [&] {
          return FindSquares{{all.box, all.aspect, all.level}, most, within};
        },
        [&](const std::vector<Squares>& shares) {
          for (const Squares& share : shares) all = footprint::united(all, share, most);
        });
  }
  return all;
}

Line rim_points(Clouds clouds, const Squares& rim) {
  Line points;
  for (const Cloud* cloud : clouds) {
    ask_in_turn(
        *cloud, [&] { return FindRimPoints{rim}; },
        [&](const Line& more) {
          points.insert(points.end(), more.begin(), more.end());
          if (points.size() > 16 * rim.keys.size()) points = footprint::extremes_in(rim, points);
        });
  }
  return footprint::extremes_in(rim, points);
}

}  // namespace

double aspect_of(const adaptive::Box& box, bool geographic) {
  constexpr double kLeastAspect = 0.01;  // At a pole, longitudes must still differ.
  return geographic ? std::max(std::cos(box.y.middle() * std::numbers::pi / 180), kLeastAspect) : 1;
}

footprint::Footprint footprint_of(Clouds clouds, bool geographic) {
  std::size_t count = 0;
  for (const Cloud* cloud : clouds) count += cloud->size();
  const footprint::Border coarse = footprint::border_of(
      squares_of(clouds, lattice_over(clouds, geographic), kMostCoarseSquares));
  const footprint::Border fine = footprint::border_of(
      squares_of(clouds, coarse.rim,
                 std::clamp(count / kPointsPerFineSquare, kMostCoarseSquares, kMostFineSquares)));
  footprint::Footprint found =
      footprint::trace({joined<Point>({rim_points(clouds, fine.rim), fine.lining.centres()}),
                        fine.rim.side(), coarse.lining.corners(), coarse.rim.side()},
                       fine.rim.aspect);
  found.margin += footprint::kBeyondExtremes * fine.rim.side();
  return found;
}

footprint::Footprint rough_footprint_of(Clouds clouds, bool geographic) {
  const auto [rim, lining] =
      footprint::border_of(squares_of(clouds, lattice_over(clouds, geographic), kMostRoughSquares));
  footprint::Footprint found =
      footprint::trace({joined<Point>({rim.centres(), lining.centres()}), rim.side()}, rim.aspect);
  found.margin += rim.side() / std::numbers::sqrt2;
  return found;
}

footprint::Footprint survey_footprint(SortedClouds& sorted, FootprintUse use, bool is_in_degrees) {
  // A classified source has candidates only from before its first ground point was read.
  sorted.take(kCandidate, &SortedSource::is_classified);
  std::vector<const Cloud*> clouds;
  for (const PointUse kind : {kClassed, kOnWater, kCandidate, kContext})
    clouds.push_back(&sorted.clouds[kind]);
  const auto is_empty = [](const Cloud* cloud) { return cloud->size() == 0; };
  if (use == FootprintUse::kTiles || std::ranges::all_of(clouds, is_empty))
    clouds.push_back(&sorted.clouds[kGridded]);
  if (std::ranges::all_of(clouds, is_empty)) return {};
  footprint::Footprint found =
      footprint_of(clouds, is_in_degrees && sorted.box().y.farthest(0) <= 90);
  // Of the roofs and crowns of a classified source, only one pulse in eight was kept.
  constexpr double kSpacingsToSample = 4;
  std::size_t count = 0;
  for (const SortedSource& source : sorted.sources) count += source.uses.all;
  if (std::ranges::any_of(sorted.sources, &SortedSource::is_classified))
    found.margin += kSpacingsToSample * found.spacing(count);
  return found;
}

}  // namespace nlpum::plugin
