// SPDX-License-Identifier: MIT
#include "read/formats/formats.hpp"

#include "point_file.hpp"
#include "read/tiles/tile_set.hpp"

namespace {

using nlpum::plugin::ReadJob;
using nlpum::plugin::SourcePoints;

SourcePoints read_any_format(const ReadJob& given) {
  SourcePoints all;
  ReadJob job = given;
  job.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
    all.append(cloud, 0, cloud.points.size());
  };
  for (const auto open : {nlpum::plugin::open_landxml, nlpum::plugin::open_ply}) {
    if (const auto reader = open(job)) reader->read(job);
  }
  return all;
}

SourcePoints list_tiles(const ReadJob& job) {
  nlpum::fuzz::require(!nlpum::plugin::tiles_of(job.path, job.options).empty());
  return {};
}

}  // namespace

void nlpum::fuzz::try_input(std::string& input) {
  try_reader(read_any_format, input, {.skip_failures = input.size() % 2 == 1});
  for (const char* name : {"tiles.vpc", "tiles.txt"}) try_reader(list_tiles, input, {}, name);
}
