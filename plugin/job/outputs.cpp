// SPDX-License-Identifier: MIT
#include "job/outputs.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <ogr_api.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "job/classified_file.hpp"
#include "layout/grid_layout.hpp"
#include "read/las/provenance.hpp"
#include "read/source.hpp"
#include "read/tiles/tile_set.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/commit.hpp"
#include "write/raster_format.hpp"
#include "write/residual_file.hpp"
#include "write/sidecars.hpp"
#include "write/vector_file.hpp"

namespace nlpum::plugin {
namespace {

Dataset try_to_open(const std::string& path, unsigned kind) {
  register_all_drivers();
  const ErrorTrap ignored;
  return Dataset(GDALOpenEx(path.c_str(), kind, nullptr, nullptr, nullptr));
}

void refuse_to_replace(const std::string& input, const std::string& destination) {
  if (is_same_file(input, containing_file(destination)) && !destination.starts_with("/vsizip/")) {
    throw std::invalid_argument(destination +
                                " is both SOURCE and DEST; give the raster another name");
  }
}

bool looks_like_source(const Request& request) {
  const std::string& path = request.destination;
  const std::string extension = extension_of(path);
  const auto is_alike = [&](const std::string& source) {
    return extension_of(source) == extension;
  };
  const bool has_several = !request.more_sources.empty();
  const bool ends_a_series = is_alike(has_several ? request.more_sources.back() : request.source);
  if (has_several ? ends_a_series : request.supersede) return true;
  if (extension == "tif" || extension == "tiff") return false;  // Spares loading every driver.
  if (is_point_format(path)) return true;

  if (const Dataset raster = try_to_open(path, GDAL_OF_RASTER)) {
    // Points on a lattice cannot be told from an earlier raster in this format.
    if (EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(raster.get())), "XYZ")) {
      return has_several || ends_a_series;
    }
  } else if (ends_a_series || has_text_extension(path) || extension == "asc" ||
             extension == "dat") {
    return true;
  }
  const Dataset vector = try_to_open(path, GDAL_OF_VECTOR);
  if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) return false;
  // OGR shows the time axis of a netCDF grid as a table.
  return !is_named(GDALGetDatasetDriver(vector.get()), "netCDF") ||
         OGR_L_GetGeomType(GDALDatasetGetLayer(vector.get(), 0)) != wkbNone;
}

struct SideFile {
  const char* flag;
  std::string Request::*path;
};

constexpr std::array kSideFiles{SideFile{"-cliff_lines", &Request::cliff_lines},
                                SideFile{"-preview", &Request::preview},
                                SideFile{"-residuals", &Request::residuals},
                                SideFile{"-report", &Request::report},
                                SideFile{"-classified", &Request::classified},
                                SideFile{"-water_outlines", &Request::water_outlines}};

void refuse_overlap(const std::string& flag, const std::string& path, const std::string& other) {
  for (const std::string& used : parts_of(other)) {
    for (const std::string& part : parts_of(path)) {
      if (!is_same_file(part, used)) continue;
      throw std::invalid_argument(join({flag, "would replace", used + ",",
                                        "which this run also reads or writes; give another name"},
                                       " "));
    }
  }
}

/// The inputs, their parts and the archives that hold them. The raster of -like is left out,
/// because DEST may replace it.
std::vector<std::string> input_paths(const Request& request) {
  std::vector<std::string> paths = request.sources();
  std::ranges::copy(request.vector_inputs(), std::back_inserter(paths));
  std::ranges::copy(request.values.covariates, std::back_inserter(paths));
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    for (const std::string& part : parts_of(containing_file(path))) {
      if (part == path || file_exists(part)) files.push_back(part);
    }
  }
  return files;
}

/// Throws unless the file is a regular one, which the run uses for nothing else.
void check_side_file(const Request& request, std::vector<std::string> others,
                     const std::string& flag, const std::string& path) {
  others.insert(others.end(), {containing_file(request.grid.like), request.destination});
  for (const SideFile& file : kSideFiles) {
    if (file.flag != flag) others.push_back(request.*file.path);
  }
  for (const std::string& other : others) refuse_overlap(flag, path, other);
  require_regular_file(flag, path);
}

[[noreturn]] void refuse_as_source(const std::string& path) {
  throw std::invalid_argument(path + " is the last name, so it would be replaced, but it looks " +
                              "like a source; add DEST after it, or delete it if it is DEST");
}

/// Throws if DEST is one of the inputs, or looks like one more source: a shell pattern with no DEST
/// after it puts a file of points in its place.
void protect_inputs(const Request& request) {
  const std::string& path = request.destination;
  for (const std::string& input : input_paths(request)) refuse_to_replace(input, path);

  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) != 0 || !VSI_ISREG(status.st_mode) || status.st_size == 0) {
    return;
  }
  if (!is_added_to(request.write) && looks_like_source(request)) refuse_as_source(path);
}

/// Whether DEST is one file.
bool writes_file(const Request& request) {
  return lower_case(request.write.format) != "mem" && !request.tiles.exist();
}

void require_extension(const std::string& path, const std::string& extension,
                       const std::string& reason) {
  if (path.empty() || extension_of(path) == extension) return;
  throw std::invalid_argument(reason + "; end " + path + " in ." + extension);
}

std::vector<std::string> tiles_in_use(const Request& request) {
  std::vector<std::string> paths;
  for (const std::string& source : request.sources()) {
    for (const SourceTile& tile : tiles_of(source, request.read)) paths.push_back(tile.path);
  }
  for (const ClassifiedCopy& copy : classified_copies(paths)) {
    if (copy.is_redundant) std::erase(paths, copy.path);
  }
  return paths;
}

/// GeoJSON may be named .json too.
void protect_from_report(const std::string& path) {
  if (path.empty() || !file_exists(path)) return;
  const Dataset vector = try_to_open(path, GDAL_OF_VECTOR);
  if (!vector || GDALDatasetGetLayerCount(vector.get()) == 0) return;
  throw std::invalid_argument("-report would replace " + path +
                              ", which holds vector data; give another name, or delete it");
}

void check_side_files(const Request& request) {
  const std::vector<std::string> tiles =
      request.classified.empty() ? std::vector<std::string>() : tiles_in_use(request);
  std::vector<std::string> inputs = input_paths(request);
  // A shell pattern may also match the last run's file of -classified, which is not read.
  if (std::ranges::none_of(tiles,
                           [&](auto& tile) { return is_same_file(tile, request.classified); }))
    std::erase_if(inputs, [&](auto& input) { return is_same_file(input, request.classified); });
  inputs.insert(inputs.end(), tiles.begin(), tiles.end());
  for (const SideFile& file : kSideFiles) {
    if (!(request.*file.path).empty())
      check_side_file(request, inputs, file.flag, request.*file.path);
  }
  if (!request.classified.empty()) check_classified_file(request.classified, tiles);
  require_extension(request.preview, "png", "-preview writes PNG only");
  // A forgotten FILE would make the first of several sources the report.
  require_extension(request.report, "json", "-report writes JSON");
  if (!request.residuals.empty()) check_residual_file(request.residuals);
  protect_from_report(request.report);
  if (!request.water_outlines.empty()) check_water_file(request.water_outlines);
  if (!request.cliff_lines.empty()) check_cliff_file(request.cliff_lines);
}

std::unique_ptr<Staging> stage(const std::string& path) {
  return path.empty() ? nullptr : std::make_unique<Staging>(path);
}

}  // namespace

std::vector<std::string> protected_files(const Request& request,
                                         std::vector<std::string> source_files) {
  std::vector<std::string> files = std::move(source_files);
  const auto add = [&](const std::vector<std::string>& more) {
    files.insert(files.end(), more.begin(), more.end());
  };
  for (const std::string& path : request.vector_inputs()) add(files_of_dataset(path));
  for (const std::string& path : request.values.covariates) add(files_of_dataset(path));
  if (!is_same_file(request.grid.like, request.destination))
    add(files_of_dataset(request.grid.like));
  for (std::string& file : files) file = containing_file(file);
  for (const std::string& file : files) {
    if (writes_file(request)) refuse_to_replace(file, request.destination);
    for (const SideFile& side : kSideFiles) {
      for (const std::string& part : parts_of(request.*side.path)) {
        if (is_same_file(file, part))
          throw std::invalid_argument(
              part + " is part of the source or of another input; write to another name");
      }
    }
  }
  for (const std::string& path : input_paths(request)) {
    // If that was read, it has been refused above.
    if (!is_same_file(path, request.classified)) files.push_back(path);
  }
  return files;
}

void protect_older_survey(const Request& request, const Grid& grid) {
  if (!request.supersede || request.grid.x.edges || !request.grid.like.empty() ||
      !writes_file(request) || !file_exists(request.destination))
    return;
  const Dataset raster = try_to_open(request.destination, GDAL_OF_RASTER);
  std::array<double, 6> to_map{};
  if (!raster || GDALGetGeoTransform(raster.get(), to_map.data()) != CE_None) return;
  const double area = std::abs(to_map[1] * to_map[5]) * GDALGetRasterXSize(raster.get()) *
                      GDALGetRasterYSize(raster.get());
  if (area > 2 * std::abs(grid.x_step * grid.y_step) * grid.columns * grid.rows)
    refuse_as_source(request.destination);
}

Outputs prepare_outputs(const Request& request) {
  check_nodata(request.write);
  check_raster_size(request.grid.x.cells, request.grid.y.cells, request.tiles.exist());
  const std::string& path = request.destination;
  if (writes_file(request)) protect_inputs(request);
  GDALDriverH driver = find_driver(request.write.format, request.tiles.exist() ? "" : path);
  if (writes_file(request) && !is_standard_output(path)) require_regular_file("DEST", path);
  check_side_files(request);
  return {driver,
          writes_file(request) ? stage(path) : nullptr,
          stage(request.cliff_lines),
          stage(request.preview),
          stage(request.residuals),
          stage(request.report),
          stage(request.classified),
          stage(request.water_outlines)};
}

void Outputs::commit(const std::vector<std::string>& inputs) const {
  std::vector<const Staging*> files{cliff_lines.get(), preview.get(),    residuals.get(),
                                    report.get(),      classified.get(), water_outlines.get(),
                                    raster.get()};
  std::erase(files, nullptr);
  commit_together(files, inputs);
}

}  // namespace nlpum::plugin
