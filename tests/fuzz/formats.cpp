// SPDX-License-Identifier: MIT
#include "read/formats/formats.hpp"

#include "point_file.hpp"
#include "read/drawing/drawing.hpp"
#include "read/tiles/tile_set.hpp"
#include "support/text.hpp"

namespace {

using nlpum::plugin::ReadJob;
using nlpum::plugin::SourcePoints;

SourcePoints read_any_format(const ReadJob& given) {
  SourcePoints all;
  ReadJob job = given;
  job.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
    all.append(cloud, 0, cloud.points.size());
  };
  for (const auto open :
       {nlpum::plugin::open_gpx, nlpum::plugin::open_landxml, nlpum::plugin::open_nmea,
        nlpum::plugin::open_ply, nlpum::plugin::open_ptx}) {
    if (const auto reader = open(job)) reader->read(job);
  }
  return all;
}

/// GDAL parses a drawing, so the input is taken for what it gives: a figure or a label on each
/// line.
SourcePoints read_figures(const ReadJob& job) {
  using namespace nlpum::plugin;
  Drawing drawing;
  for (const std::string& line : split(first_bytes(job.path, 4096), '\n')) {
    const std::vector<std::string> words = split(line, ' ');
    Figure figure;
    figure.layer = words[0];
    for (std::size_t i = 3; i < words.size(); i += 3) {
      const auto number = [&](std::size_t back) { return to_number(words[i - back]).value_or(0); };
      if (std::isfinite(number(0) + number(1) + number(2)))
        figure.vertices.push_back({number(2), number(1), number(0)});
    }
    if (figure.vertices.empty()) continue;
    if (figure.vertices.size() > 1)
      figure.kind = line[0] == 'F' ? Figure::Kind::kFace : Figure::Kind::kLine;
    if (line[0] == 'T') {
      drawing.labels.push_back(
          {figure.vertices[0], words.back(), words[0], words[0].size() > 1, 1});
    } else {
      drawing.figures.push_back(figure);
    }
  }
  SourcePoints cloud;
  mark_symbols(drawing);
  for (const Figure& mark : labelled_marks(drawing, "").marks)
    cloud.points.push_back(mark.vertices[0]);
  drop_heightless(drawing.figures, "", cloud);
  return cloud;
}

SourcePoints list_tiles(const ReadJob& job) {
  nlpum::fuzz::require(!nlpum::plugin::tiles_of(job.path, job.options).empty());
  return {};
}

}  // namespace

void nlpum::fuzz::try_input(std::string& input) {
  try_reader(read_any_format, input, {.skip_failures = input.size() % 2 == 1});
  try_reader(read_any_format, input,
             {.z_field = "depth", .where = "depth > 1", .follow_lines = true});
  try_reader(read_figures, input, {});
  for (const char* name : {"tiles.vpc", "tiles.vpz", "tiles.txt"})
    try_reader(list_tiles, input, {}, name);
}
