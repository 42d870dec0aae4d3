// SPDX-License-Identifier: MIT
#pragma once

#include <bitset>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "cloud/point_batch.hpp"
#include "read/common/grouping.hpp"
#include "support/crs.hpp"

namespace nlpum::plugin {

/// What a reader found besides the points. Every record either becomes a point or is counted here.
struct ReadStats {
  std::string crs_wkt;  ///< Empty if the source names no CRS.
  std::string name;     ///< Of the layer.
  std::size_t without_value = 0;
  std::size_t without_geometry = 0;
  std::size_t bad_records = 0;     ///< Lines or features that -skipfailures passed over.
  std::string first_failure;       ///< What is wrong with the first of those.
  std::size_t first_bad_line = 0;  ///< From 1, in text.
  std::size_t lines = 0;
  std::size_t commented_points = 0;  ///< Comments that look like points.
  std::size_t withheld = 0;          ///< Lidar points with that flag.
  std::size_t unwanted = 0;          ///< Those that -class and -returns left out.
  std::size_t along_lines = 0;       ///< Points that were put between the vertices of lines.
  std::bitset<256> classes;
  /// Facts for the report, such as the columns that were used. -q hides them.
  std::vector<std::string> notes;
  std::optional<Grid> grid;  ///< The cells whose centres the points are, if a raster gave them.
  Units units;               ///< Those that it declares apart from its CRS.
  /// Numeric fields that -zfield could name, if the reader chose the values itself.
  std::vector<std::string> spare_fields;
  bool names_degrees = false;   ///< Whether its columns are named for longitude and latitude.
  std::size_t short_lines = 0;  ///< Lines of text with fewer numbers than most.
  std::size_t promised = 0;     ///< The sum of the counts of points that a text file states.
  std::vector<std::string> warnings;
  std::vector<std::string>
      files;  ///< Those that the source is made of, which no output may replace.
  Grouping grouping;

  /// Adds the counts of the same source's next split.
  void add(const ReadStats& next);

  /// Warns of what was skipped, and adds what was left out on purpose to the notes.
  void publish(const std::string& source, std::size_t points);
};

/// Points as they were read: all finite, in the source's order.
struct SourcePoints : PointBatch, ReadStats {};

/// A line of text that ends the run. It counts from 1, in the split that was read.
class LineError : public std::runtime_error {
 public:
  LineError(const std::string& path, std::size_t at, std::string why)
      : runtime_error(path + ", line " + std::to_string(at) + ": " + why),
        line(at),
        reason(std::move(why)) {}
  std::size_t line;
  std::string reason;
};

}  // namespace nlpum::plugin
