// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "read/lines/line_file.hpp"

namespace nlpum::plugin {

/// The polygons of a vector dataset. Each ring is closed, finite, and encloses an area.
struct PolygonFile {
  struct Polygon {
    std::size_t ring_count = 0;
    bool has_heights = false;  ///< Otherwise every z is 0.
    std::string name;          ///< Of its feature, for messages.
    bool is_line = false;      ///< Whether it was drawn as a closed line.
  };

  LineFile rings;  ///< Polygon by polygon, the outer one first.
  std::vector<Polygon> polygons;
};

/// Reads every layer. A closed line counts as a polygon, as CAD programs draw one so, and one
/// within it as an island. Throws if a feature is anything else. `flag` names the file in messages.
PolygonFile read_polygons(const std::string& flag, const std::string& path);

}  // namespace nlpum::plugin
