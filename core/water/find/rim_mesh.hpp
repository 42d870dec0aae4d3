// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <utility>

#include "water/find/find.hpp"
#include "water/level/level.hpp"

namespace nlpum::water {

/// The triangles between the rim points of all tiles, and a frame of points round the site. A lake
/// costs its shore's length in them, whatever its area and however many tiles it spans.
class RimMesh {
 public:
  RimMesh(std::span<const TileWater> tiles, const adaptive::Box& site);

  [[nodiscard]] const Triangulation& mesh() const { return mesh_; }
  [[nodiscard]] const Triangle& triangle(int i) const { return mesh_.triangles[i]; }
  [[nodiscard]] int triangle_count() const { return static_cast<int>(mesh_.triangles.size()); }
  [[nodiscard]] const RimPoint& rim(int vertex) const { return rim_[vertex]; }
  [[nodiscard]] bool is_frame(int vertex) const { return vertex >= first_of_frame_; }
  [[nodiscard]] double side_length(int triangle, int side) const;
  [[nodiscard]] double longest_side(int triangle) const;

  /// Whether the centre of its circumcircle is in a wet cell. That is far from any rim, and so does
  /// not depend on where a rim's steps fall.
  [[nodiscard]] bool is_wet(int triangle) const;
  /// Whether it lies between two rims that face each other.
  [[nodiscard]] bool joins_banks(int triangle) const;
  /// Whether no ground was seen along it.
  [[nodiscard]] bool is_hidden(int triangle) const;
  [[nodiscard]] std::vector<WetReturn> returns_in(std::span<const int> triangles) const;

  /// The vertices round connected triangles, which are in rising order. The outer ring comes first.
  [[nodiscard]] std::vector<std::vector<int>> rings_round(std::span<const int> triangles) const;
  [[nodiscard]] Line places_of(std::span<const int> vertices) const;

 private:
  [[nodiscard]] Cover cover_at(Point place) const;

  adaptive::Box site_;
  std::map<std::pair<int, int>, const TileWater*> tiles_;
  std::vector<RimPoint> rim_;
  int first_of_frame_ = 0;
  Triangulation mesh_;
  std::multimap<int, const WetReturn*> returns_;  ///< By their triangles.
};

}  // namespace nlpum::water
