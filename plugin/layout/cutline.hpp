// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// The polygons of one feature, as the rings that an Outline takes, and its attributes.
struct Area {
  struct Field {
    std::string name;
    std::string value;
    bool is_text = false;
  };

  std::vector<Line> rings;
  std::vector<Field> fields;
};

/// The features of every layer of the file that `flag` names, moved into a CRS if both have one.
/// For that a side is first cut, so that about `pieces` of them span its feature.
std::vector<Area> read_areas(const std::string& flag, const std::string& path,
                             const std::string& crs_wkt, int pieces);

/// The polygons of every layer of the file, moved into the raster's CRS if both have one, as the
/// rings that an Outline takes.
std::vector<Line> read_cutline(const std::string& path, const std::string& crs_wkt,
                               bool geographic);

}  // namespace nlpum::plugin
