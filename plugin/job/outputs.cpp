// SPDX-License-Identifier: MIT
#include "job/outputs.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "layout/grid_layout.hpp"
#include "read/las/las_reader.hpp"
#include "read/source.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/cliff_file.hpp"
#include "write/raster_format.hpp"
#include "write/residual_file.hpp"

namespace nlpum::plugin {
namespace {

Dataset try_to_open(const std::string& path, unsigned kind) {
  register_all_drivers();
  const ErrorTrap ignored;
  return Dataset(GDALOpenEx(path.c_str(), kind, nullptr, nullptr, nullptr));
}

bool is_added_to(const WriteOptions& options) {
  CPLStringList list;
  for (const std::string& option : options.creation_options) list.AddString(option.c_str());
  return list.FetchBool("APPEND_SUBDATASET", false);
}

bool looks_like_source(const Request& request) {
  const std::string& path = request.destination;
  const std::string extension = extension_of(path);
  const auto is_alike = [&](const std::string& source) {
    return extension_of(source) == extension;
  };
  const bool has_several = !request.more_sources.empty();
  const bool ends_a_series = is_alike(has_several ? request.more_sources.back() : request.source);
  if (has_several && ends_a_series) return true;
  if (extension == "tif" || extension == "tiff") return false;  // Spares loading every driver.
  if (is_las(path)) return true;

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
  return vector && GDALDatasetGetLayerCount(vector.get()) > 0;
}

struct SideFile {
  const char* flag;
  std::string Request::*path;
};

constexpr std::array kSideFiles{
    SideFile{"-cliff_lines", &Request::cliff_lines}, SideFile{"-preview", &Request::preview},
    SideFile{"-residuals", &Request::residuals}, SideFile{"-report", &Request::report}};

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

/// The raster of -like is left out, because DEST may replace it.
std::vector<std::string> input_paths(const Request& request) {
  std::vector<std::string> paths = request.sources();
  paths.insert(paths.end(),
               {request.read.clip.source, request.cutline, request.faults, request.breaklines});
  return paths;
}

/// Throws unless the file is a regular one, which the run uses for nothing else.
void check_side_file(const Request& request, const std::string& flag, const std::string& path) {
  std::vector<std::string> others = input_paths(request);
  others.insert(others.end(), {request.grid.like, request.destination});
  for (const SideFile& file : kSideFiles) {
    if (file.flag != flag) others.push_back(request.*file.path);
  }
  for (const std::string& other : others) refuse_overlap(flag, path, other);
  require_regular_file(flag, path);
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
  if (!is_added_to(request.write) && looks_like_source(request)) {
    throw std::invalid_argument(path + " is the last name, so it would be replaced, but it looks " +
                                "like a source; add DEST after it, or delete it if it is DEST");
  }
}

bool writes_file(const Request& request) { return lower_case(request.write.format) != "mem"; }

void check_method(const Request& request) {
  if (request.is_adaptive()) return;
  if (!request.cliff_lines.empty()) {
    throw std::invalid_argument("-cliff_lines needs the default method; leave out -a");
  }
  if (request.wants_validation()) {
    throw std::invalid_argument(
        "-validate and -residuals need -a nlpum with method=adaptive, which is the default");
  }
  if (!request.read.noise_field.empty()) {
    throw std::invalid_argument(
        "-noise_field needs -a nlpum with method=adaptive, which is the default");
  }
}

void require_extension(const std::string& path, const std::string& extension,
                       const std::string& reason) {
  if (path.empty() || extension_of(path) == extension) return;
  throw std::invalid_argument(reason + "; end " + path + " in ." + extension);
}

void check_side_files(const Request& request) {
  for (const SideFile& file : kSideFiles) {
    if (!(request.*file.path).empty()) check_side_file(request, file.flag, request.*file.path);
  }
  require_extension(request.preview, "png", "-preview writes PNG only");
  // A forgotten FILE would make the first of several sources the report.
  require_extension(request.report, "json", "-report writes JSON");
  if (!request.residuals.empty()) check_residual_file(request.residuals);
  if (request.cliff_lines.empty()) return;
  if (request.read.band_count() > 1) {
    throw std::invalid_argument("-cliff_lines describes one surface; give one layer or query");
  }
  check_cliff_file(request.cliff_lines);
}

std::unique_ptr<Staging> stage(const std::string& path) {
  return path.empty() ? nullptr : std::make_unique<Staging>(path);
}

}  // namespace

std::vector<std::string> output_paths(const Request& request) {
  std::vector<std::string> paths{writes_file(request) ? request.destination : ""};
  for (const SideFile& file : kSideFiles) {
    const std::vector<std::string> parts = parts_of(request.*file.path);
    paths.insert(paths.end(), parts.begin(), parts.end());
  }
  return paths;
}

Outputs prepare_outputs(const Request& request) {
  check_nodata(request.write);
  check_raster_size(request.grid.x.cells, request.grid.y.cells);
  const std::string& path = request.destination;
  if (writes_file(request)) protect_inputs(request);
  GDALDriverH driver = find_driver(request.write.format, path);
  if (writes_file(request) && !is_standard_output(path)) require_regular_file("DEST", path);
  check_method(request);
  check_side_files(request);
  return {driver,
          writes_file(request) ? stage(path) : nullptr,
          stage(request.cliff_lines),
          stage(request.preview),
          stage(request.residuals),
          stage(request.report)};
}

void Outputs::commit() const {
  for (const auto* file : {&raster, &cliff_lines, &preview, &residuals, &report}) {
    if (*file) (*file)->commit();
  }
}

}  // namespace nlpum::plugin
