// SPDX-License-Identifier: MIT
#pragma once

#include "water/find/rim_mesh.hpp"

namespace nlpum::water {

/// Connected wet triangles, and the level that water would have there.
struct Candidate {
  std::vector<int> triangles;
  std::vector<VertexHeight> heights;
  Levels levels;
};

std::vector<Candidate> candidates_of(const RimMesh& rims, const std::vector<bool>& is_wet);

}  // namespace nlpum::water
