// SPDX-License-Identifier: MIT
#include "water/find/rim_mesh.hpp"

#include <algorithm>

#include "water/find/constants.hpp"
#include "water/geometry/polygon.hpp"

namespace nlpum::water {
namespace {

Point circumcentre(const Point& a, const Point& b, const Point& c) {
  const Point u{b.x - a.x, b.y - a.y};
  const Point v{c.x - a.x, c.y - a.y};
  const double twice = 2 * (u.x * v.y - u.y * v.x);
  if (twice == 0) return a;
  const double uu = u.x * u.x + u.y * u.y;
  const double vv = v.x * v.x + v.y * v.y;
  return {a.x + (uu * v.y - vv * u.y) / twice, a.y + (vv * u.x - uu * v.x) / twice};
}

}  // namespace

RimMesh::RimMesh(std::span<const TileWater> tiles, const adaptive::Box& site) : site_(site) {
  double cell = kLargestCell;
  for (const TileWater& tile : tiles) {
    tiles_[{tile.column, tile.row}] = &tile;
    rim_.insert(rim_.end(), tile.rim.begin(), tile.rim.end());
    cell = std::min(cell, tile.cell);
  }
  first_of_frame_ = static_cast<int>(rim_.size());
  // It lies a little outside, so that the raster's outermost cells are within.
  constexpr double kMostAlongSide = 5000;
  const auto [west, east] = std::pair(site.x.low - cell, site.x.high + cell);
  const auto [south, north] = std::pair(site.y.low - cell, site.y.high + cell);
  const std::vector<Line> frame = densified(
      std::array{Line{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}},
      std::max(2 * cell, site.side() / kMostAlongSide));
  for (const Point& at : std::span(frame[0]).subspan(1)) rim_.push_back({{at.x, at.y, NAN}});

  std::vector<Point> places(rim_.size());
  std::ranges::transform(rim_, places.begin(), &RimPoint::at);
  mesh_ = triangulate(places);
  rim_.resize(mesh_.vertices.size(), {{0, 0, NAN}});  // The enclosing corners count as frame.
  for (const TileWater& tile : tiles) {
    for (const WetReturn& one : tile.returns)
      returns_.emplace(mesh_.locate(one.at.x, one.at.y), &one);
  }
}

Cover RimMesh::cover_at(Point place) const {
  place = {std::clamp(place.x, site_.x.low, site_.x.high),
           std::clamp(place.y, site_.y.low, site_.y.high)};
  const auto tile =
      tiles_.find({static_cast<int>(place.x / kTileSide), static_cast<int>(place.y / kTileSide)});
  return tile == tiles_.end() ? Cover::kWet : tile->second->cover_at(place);
}

double RimMesh::side_length(int triangle, int side) const {
  const std::array<int, 3>& corners = mesh_.triangles[triangle].corners;
  return distance(rim_[corners[side]].at, rim_[corners[(side + 1) % 3]].at);
}

double RimMesh::longest_side(int triangle) const {
  return std::max({side_length(triangle, 0), side_length(triangle, 1), side_length(triangle, 2)});
}

bool RimMesh::joins_banks(int triangle) const {
  const auto [a, b, c] = mesh_.triangles[triangle].corners;
  if (is_frame(std::max({a, b, c}))) return false;
  const double radius = distance(circumcentre(rim_[a].at, rim_[b].at, rim_[c].at), rim_[a].at);
  return longest_side(triangle) > std::max(radius, 2.0 * kWindowReach * rim_[a].cell);
}

bool RimMesh::is_wet(int triangle) const {
  if (mesh_.is_enclosing(mesh_.triangles[triangle])) return false;
  const auto [a, b, c] = mesh_.triangles[triangle].corners;
  return cover_at(circumcentre(rim_[a].at, rim_[b].at, rim_[c].at)) == Cover::kWet &&
         (cover_at(centroid(rim_[a].at, rim_[b].at, rim_[c].at)) == Cover::kWet ||
          !joins_banks(triangle));
}

bool RimMesh::is_hidden(int triangle) const {
  const std::array<int, 3>& corners = mesh_.triangles[triangle].corners;
  if (mesh_.is_enclosing(mesh_.triangles[triangle]) || longest_side(triangle) > kWidestBridge)
    return false;
  const Line places = places_of(corners);
  const Point middle = centroid(places[0], places[1], places[2]);
  for (int i = 0; i < 3; ++i) {
    const int steps = static_cast<int>(distance(middle, places[i]) / kSmallestCell);
    for (int step = 0; step < std::max(steps, 1); ++step) {
      const double share = step / (steps + 1.0);
      if (cover_at({std::lerp(middle.x, places[i].x, share),
                    std::lerp(middle.y, places[i].y, share)}) == Cover::kLand)
        return false;
    }
  }
  return true;
}

std::vector<WetReturn> RimMesh::returns_in(std::span<const int> triangles) const {
  std::vector<WetReturn> found;
  for (const int triangle : triangles) {
    for (auto [one, end] = returns_.equal_range(triangle); one != end; ++one)
      found.push_back(*one->second);
  }
  return found;
}

std::vector<std::vector<int>> RimMesh::rings_round(std::span<const int> triangles) const {
  const auto place_of = [&](int triangle) { return place_in(triangles, triangle); };
  std::vector<std::vector<int>> rings;
  std::vector<bool> is_passed(3 * triangles.size());
  for (std::size_t first = 0; first < is_passed.size(); ++first) {
    int at = triangles[first / 3];
    int side = static_cast<int>(first % 3);
    if (is_passed[first] || place_of(triangle(at).neighbours[side]) != kNone) continue;
    std::vector<int>& ring = rings.emplace_back();
    while (!is_passed[3 * place_of(at) + side]) {
      is_passed[3 * place_of(at) + side] = true;
      ring.push_back(triangle(at).corners[side]);
      // Turns round the side's end, within the triangles, as far as the next side of the ring.
      side = (side + 1) % 3;
      const int pivot = triangle(at).corners[side];
      while (place_of(triangle(at).neighbours[side]) != kNone) {
        at = triangle(at).neighbours[side];
        side = static_cast<int>(std::ranges::find(triangle(at).corners, pivot) -
                                triangle(at).corners.begin());
      }
    }
  }
  std::swap(rings[0], *std::ranges::max_element(rings, {}, [&](const std::vector<int>& ring) {
              return signed_area(places_of(ring));
            }));
  return rings;
}

Line RimMesh::places_of(std::span<const int> vertices) const {
  Line places;
  places.reserve(vertices.size());
  for (const int vertex : vertices) places.push_back(rim_[vertex].at);
  return places;
}

}  // namespace nlpum::water
