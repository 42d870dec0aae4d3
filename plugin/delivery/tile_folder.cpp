// SPDX-License-Identifier: MIT
#include "delivery/tile_folder.hpp"

#include <cpl_string.h>

#include <filesystem>
#include <set>
#include <stdexcept>

#include "delivery/scheme_tiles.hpp"
#include "delivery/source_tiles.hpp"
#include "delivery/square_tiles.hpp"
#include "options/table.hpp"
#include "read/source.hpp"
#include "read/tiles/tile_names.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/raster_format.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {
namespace {

std::vector<std::string> names_in(const std::string& folder) {
  const CPLStringList list(VSIReadDir(folder.c_str()));
  std::vector<std::string> names;
  for (int i = 0; i < list.size(); ++i) {
    if (!EQUAL(list[i], ".") && !EQUAL(list[i], "..")) names.emplace_back(list[i]);
  }
  return names;
}

TileNames tile_names(const Request& request) {
  const std::string& path = request.destination;
  if (path.empty() || path.starts_with("/vsi") || lower_case(request.write.format) == "mem")
    throw std::invalid_argument("-tiles writes files into DEST; give a folder on a disk");
  TileNames names{path.ends_with('/') ? path : path + '/',
                  {},
                  usual_extension(find_driver(request.write.format, ""))};
  const std::vector<std::string> words = surface_names();
  for (const SurfaceKind kind : request.read.surfaces)
    names.surfaces.push_back(words[static_cast<std::size_t>(kind)]);
  if (names.surfaces.empty()) names.surfaces.push_back(words[0]);
  return names;
}

/// A shell pattern with no DEST after it puts a folder of points in its place.
void warn_if_like_source(const Request& request, const TileNames& names) {
  const std::vector<std::string> files = names_in(names.folder);
  const auto is_read = [&](const std::string& source) {
    return is_same_file(source, names.folder) || is_same_file(folder_of(source), names.folder);
  };
  const auto is_mosaic = [](const std::string& file) { return extension_of(file) == "vrt"; };
  if (std::ranges::none_of(files, has_lidar_extension) || std::ranges::any_of(files, is_mosaic) ||
      std::ranges::any_of(request.sources(), is_read))
    return;
  warn(request.destination +
       " is the last name, so it gets the tiles and its own points are not read; if it is a "
       "source, add DEST after it");
}

/// Removes the unfinished tiles of a run that was killed.
void remove_unfinished(const TileNames& names) {
  const auto is_ours = [&](const std::string& file) {
    return std::ranges::any_of(names.surfaces, [&](const std::string& surface) {
      return file.find(surface) <= 1 || to_number(file);
    });
  };
  for (const std::string& name : names_in(names.folder)) {
    std::error_code ignored;
    if (TemporaryFolder::is_name(name) &&
        std::ranges::all_of(names_in(names.folder + name), is_ours))
      std::filesystem::remove_all(names.folder + name, ignored);
  }
}

}  // namespace

TileFolder::TileFolder(const Request& request)
    : request_(request), names_(tile_names(request)), earlier_(names_.surfaces.size()) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path folder = fs::path(names_.folder).parent_path();
  if (fs::exists(folder, error) && !fs::is_directory(folder, error)) {
    throw std::invalid_argument(request.destination +
                                " is a file, and -tiles makes DEST a folder; give another name");
  }
  if (request.tiles.size > 0) check_tile_size(request);
  if (request.tiles.follow_sources) check_source_names(request);
  if (!request.tiles.scheme.empty()) check_scheme(request.tiles.scheme);
  warn_if_like_source(request, names_);
  if (request.tiles.resume) prepare_to_resume();
  is_new_ = fs::create_directories(folder, error);
  if (error) {
    throw std::runtime_error("cannot make the folder " + request.destination + ": " +
                             error.message() + "; check its name and permissions");
  }
  const Staging is_writable(names_.mosaic(0));
}

TileFolder::~TileFolder() {
  if (is_new_) VSIRmdir(names_.folder.c_str());
}

void TileFolder::prepare_to_resume() {
  if (std::ranges::any_of(request_.sources(), is_pipe)) {
    throw std::invalid_argument(
        "-resume cannot tell whether the points of a pipe have changed; save them to a file");
  }
  for (std::size_t i = 0; i < earlier_.size(); ++i) {
    const std::optional<RunRecord>& earlier = earlier_[i] = RunRecord::read(names_.record(i));
    if (!earlier) continue;
    // New inputs show only when the sources have been read.
    RunRecord::of(request_, names_.folder, earlier->input_paths(names_.folder))
        .check_continues(*earlier, names_.folder);
  }
  remove_unfinished(names_);
}

void TileFolder::plan(const Layout& layout, std::span<const SourceExtent> sources,
                      std::span<const Cloud* const> clouds,
                      const std::vector<std::string>& inputs) {
  if (layout.grid.x_step < 0 || layout.grid.y_step > 0) {
    throw std::invalid_argument(
        "-tiles needs a raster whose first cell is in the north-west; check -txe and -like");
  }
  record_ = RunRecord::of(request_, names_.folder, inputs);
  for (const std::optional<RunRecord>& earlier : earlier_) {
    if (earlier) record_.check_continues(*earlier, names_.folder);
  }
  std::ranges::copy_if(inputs, std::back_inserter(inputs_inside_), [&](const std::string& input) {
    return !input.empty() && is_same_file(folder_of(link_target(input)) + '.', names_.folder);
  });
  for (const std::string& input : inputs_inside_) {
    for (std::size_t i = 0; i < names_.surfaces.size(); ++i) {
      if (!is_same_file(input, names_.mosaic(i)) && !is_same_file(input, names_.index(i))) continue;
      throw std::invalid_argument(input + " is an input, and would be replaced; give another DEST");
    }
  }

  const TileOptions& options = request_.tiles;
  if (options.follow_sources) {
    tiles_ = source_tiles(sources, layout.grid);
  } else {
    const CoveredArea area(layout, request_.limits);
    tiles_ = options.size > 0 ? square_tiles(options.size, layout.grid, area)
                              : scheme_tiles(options.scheme, layout, area);
    area.drop_empty(tiles_, clouds);
  }
  if (tiles_.empty()) {
    throw std::invalid_argument(
        "-tiles: no tile lies on both the raster and the survey; check " +
        (options.scheme.empty() ? "the extent" : "the CRS of " + options.scheme));
  }
}

std::vector<std::uint8_t> TileFolder::begin() {
  std::vector<std::uint8_t> done(tiles_.size());
  std::vector<RunRecord> records(earlier_.size(), record_);
  for (std::size_t surface = 0; surface < earlier_.size(); ++surface) {
    const std::optional<RunRecord>& earlier = earlier_[surface];
    for (std::size_t i = 0; i < tiles_.size(); ++i) {
      const std::string file = names_.file(surface, tiles_[i]);
      const std::optional<FileStamp> stamp = stamp_of(names_.folder + file);
      if (!stamp) continue;
      if (request_.tiles.resume && !earlier) {
        throw std::invalid_argument(
            join({"-resume: nothing tells what", names_.folder + file, "was made from, since",
                  names_.record(surface), "is missing; leave out -resume to make the tiles anew"},
                 " "));
      }
      if (earlier && (!earlier->outdated.contains(file) || earlier->outdated.at(file) != *stamp)) {
        done[i] |= 1U << surface;
      } else {
        records[surface].outdated[file] = *stamp;
      }
    }
  }
  for (std::size_t i = 0; i < records.size(); ++i) records[i].write(names_.record(i));
  return done;
}

void TileFolder::finish(std::size_t surface, const std::vector<std::string>& files) const {
  const std::set<std::string> own(files.begin(), files.end());
  RunRecord record = record_;
  for (const std::string& name : names_in(names_.folder)) {
    if (name.starts_with(names_.surfaces[surface] + '_') &&
        name.ends_with('.' + names_.extension) && !own.contains(name) &&
        names_.folder + name != names_.index(surface))
      record.outdated[name] = stamp_of(names_.folder + name).value_or(FileStamp());
  }
  record.write(names_.record(surface));
  if (record.outdated.empty()) return;
  warn("files like " + names_.folder + record.outdated.begin()->first +
       " are not of this run, and not in its mosaic: " + std::to_string(record.outdated.size()) +
       "; delete them if they are old tiles");
}

}  // namespace nlpum::plugin
