// SPDX-License-Identifier: MIT
#include "read/source.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/formats/formats.hpp"
#include "read/gdal/dataset_reader.hpp"
#include "read/las/las_reader.hpp"
#include "read/text/foreign_formats.hpp"
#include "read/text/packing.hpp"
#include "read/text/text_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// The formats that have readers of their own. Each function returns null for a file of another
/// format. What none of them takes goes to GDAL's drivers, and last of all to the text reader.
constexpr std::array kReaders{
    open_las, open_landxml, open_gpx, open_netcdf_points, open_ply, open_ptx, open_nmea,
};

/// In lower case, and cut short if it is very long. Empty if the file cannot be read.
std::string first_line(const std::string& path) {
  constexpr std::size_t kMostBytes = 1 << 16;
  const std::string text = first_bytes(path, kMostBytes);
  return lower_case(without_byte_order_mark(text.substr(0, text.find_first_of("\r\n"))));
}

/// OGR finds geometry in a CSV file through a WKT column, or through the types in a .csvt file.
bool is_csv_with_geometry(const std::string& path) {
  const CPLStringList names(CSLTokenizeString2(first_line(path).c_str(), ",;\t",
                                               CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES));
  for (int i = 0; i < names.size(); ++i) {
    if (trimmed(names[i]) == "wkt" || STARTS_WITH(names[i], "_wkt")) return true;
  }
  const std::string types = first_line(CPLResetExtension(path.c_str(), "csvt"));
  return types.find("coordx") != std::string::npos || types.find("point(") != std::string::npos ||
         types.find("wkt") != std::string::npos;
}

bool is_plain_text(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == "csv") return !is_csv_with_geometry(path);
  // ArcGIS gives its ASCII grids this extension.
  if (extension == "txt") return !first_line(path).starts_with("ncols ");
  return has_text_extension(path);
}

/// The text reader evaluates -where itself, unless that needs row numbers or the types in a .csvt.
bool needs_ogr_table(const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!options.sql.empty() || !options.open_options.empty()) return true;
  if (options.where.empty()) return false;
  const CPLStringList words(CSLTokenizeString2(options.where.c_str(), " ()<>=!%+-*/,", 0));
  const bool numbers_rows =
      words.FindString("fid") >= 0 && first_line(job.path).find("fid") == std::string::npos;
  return numbers_rows || !first_line(CPLResetExtension(job.path.c_str(), "csvt")).empty();
}

/// Only OGR can run a query, so text goes to its CSV driver.
std::unique_ptr<Reader> open_text_as_table(const ReadJob& job) {
  std::vector<std::string> options = job.options.open_options;
  if (options.empty()) {
    options = {"AUTODETECT_TYPE=YES", "AUTODETECT_SIZE_LIMIT=0"};
    if (first_line(job.path).find_first_of(",;\t") == std::string::npos) {
      options.emplace_back("MERGE_SEPARATOR=YES");
    }
  }
  Dataset table = open_vector("CSV:" + job.path, options);
  if (!table) throw std::runtime_error("cannot open " + job.path + " as a table for OGR");
  GDALDatasetH handle = table.get();
  return dataset_reader(handle, std::move(table));
}

/// A driver may know a format, and yet fail on most of its versions.
std::unique_ptr<Reader> open_or_advise(const ReadJob& job) {
  try {
    return open_with_gdal(job);
  } catch (const std::runtime_error&) {
    const std::string advice = conversion_advice(first_bytes(job.path, 4096), job.path);
    if (advice.empty()) throw;
    throw std::runtime_error(job.path + ": " + advice);
  }
}

std::unique_ptr<Reader> open_source(const ReadJob& job) {
  if (job.dataset != nullptr) return dataset_reader(job.dataset);
  const ReadOptions& options = job.options;
  // A pipe can be read only once, so no driver may sniff it.
  if (is_pipe(job.path)) {
    if (options.sql.empty() && options.open_options.empty()) return open_text();
    throw std::runtime_error("-sql and -oo cannot read the pipe " + job.path +
                             "; save it to a file");
  }
  VSIStatBufL status;
  const bool exists = VSIStatExL(job.path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0;
  const bool is_file = exists && !VSI_ISDIR(status.st_mode);
  for (const auto open : kReaders) {
    if (auto reader = is_file ? open(job) : nullptr) return reader;
  }
  if (!is_file || !is_plain_text(job.path)) {
    if (auto reader = open_or_advise(job)) return reader;
  }
  if (is_file) return needs_ogr_table(job) ? open_text_as_table(job) : open_text();
  throw std::runtime_error("cannot open " + job.path +
                           (exists ? ": it is a folder with no vector data" : ": no such file"));
}

/// A filter that did nothing would let the wrong points through unseen.
void check_filters(const Reader::Supports& supports, const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!supports.queries && !(options.sql + options.where).empty()) {
    throw std::invalid_argument("-sql and -where cannot filter " + job.path + "; use " +
                                (supports.classes ? "-class or -returns" : "-srcnodata"));
  }
  if (!supports.fields && !options.noise_field.empty()) {
    throw std::invalid_argument(job.path +
                                " has no fields for -noise_field to name; give noise= in -a");
  }
  if (!supports.classes && (!options.classes.empty() || options.returns != Returns::kAll)) {
    warn(job.path + " is not a LAS file, so -class and -returns keep all its points");
  }
}

ReadJob unpacked(ReadJob job) {
  if (job.dataset == nullptr && !is_pipe(job.path)) job.path = packed_dataset(job.path);
  return job;
}

}  // namespace

SourcePlan plan_source(const ReadJob& given) {
  const ReadJob job = unpacked(given);
  return open_source(job)->plan(job);
}

std::vector<std::string> read_source(const ReadJob& given) {
  const ReadJob job = unpacked(given);
  const std::unique_ptr<Reader> reader = open_source(job);
  check_filters(reader->supports(), job);
  reader->read(job);
  return reader->files();
}

bool is_point_format(const std::string& path) {
  constexpr std::size_t kStartBytes = 4096;
  if (!conversion_advice(first_bytes(path, kStartBytes), path).empty()) return true;
  std::vector<std::string> unused;
  const WarningCatcher it_is_not_read(unused);
  try {
    return std::ranges::any_of(kReaders, [&](auto open) { return open(ReadJob{path}) != nullptr; });
  } catch (const std::exception&) {
    return true;  // A reader took it, and would need flags to read it.
  }
}

bool is_pipe(const std::string& path) {
  VSIStatBufL status;
  return path == "-" || (VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 &&
                         !VSI_ISDIR(status.st_mode) && !VSI_ISREG(status.st_mode));
}

bool has_text_extension(const std::string& path) {
  constexpr std::array<std::string_view, 4> kExtensions{"xyz", "txt", "csv", "tsv"};
  const std::string last = extension_of(path);
  const std::string name =
      last == "gz" || last == "xz" || last == "bz2" ? CPLGetBasename(path.c_str()) : path;
  return std::ranges::count(kExtensions, extension_of(name)) > 0;
}

}  // namespace nlpum::plugin
