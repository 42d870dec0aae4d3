// SPDX-License-Identifier: MIT
#include "write/format_quirks.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>

#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/raster_format.hpp"

namespace nlpum::plugin {
namespace {

struct Blank {
  const char* driver;
  GDALDataType type;  ///< GDT_Unknown stands for both floating-point types.
  double value;
};

constexpr double kSurferBlank = 1.701410009187828e38;

/// These formats cannot store NaN, or know one blank only.
constexpr std::array kFormatBlanks{Blank{"GSAG", GDT_Unknown, kSurferBlank},
                                   Blank{"GSBG", GDT_Unknown, kSurferBlank},
                                   Blank{"GS7BG", GDT_Unknown, kSurferBlank},
                                   Blank{"ZMap", GDT_Unknown, -99999},
                                   Blank{"GPKG", GDT_Unknown, std::numeric_limits<float>::lowest()},
                                   Blank{"GRIB", GDT_Unknown, -99999},
                                   Blank{"ISIS3", GDT_Float32, -3.4028226550889045e38},
                                   Blank{"ILWIS", GDT_Int16, -32767},
                                   Blank{"ILWIS", GDT_Int32, -2147483647}};

bool has_default_blank(const WriteOptions& options) {
  return options.nodata &&
         (std::isnan(*options.nodata) || *options.nodata == default_nodata(options.type));
}

/// Rewrites a text file. `edit` may change a line, and returns whether to keep it.
void edit_lines(const Staging& output, const std::string& path,
                const std::function<bool(std::string&)>& edit) {
  using File = std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)>;
  const std::string edited = output.scratch_path() + ".edited";
  const File from(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  File to(VSIFOpenL(edited.c_str(), "wb"), VSIFCloseL);
  if (!from || !to) fail_to_write(output.destination());
  while (const char* text = CPLReadLineL(from.get())) {
    std::string line = text;
    if (edit(line) && VSIFWriteL((line + '\n').data(), line.size() + 1, 1, to.get()) != 1)
      fail_to_write(output.destination());
  }
  if (VSIFCloseL(to.release()) != 0 || VSIRename(edited.c_str(), path.c_str()) != 0)
    fail_to_write(output.destination());
}

/// Overwrites each `from` among the first `most` bytes of a binary file with a `to` of the same
/// length.
void overwrite_text(const Staging& output, const std::string& from, const std::string& to,
                    vsi_l_offset most) {
  std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(output.path().c_str(), "r+b"),
                                                        VSIFCloseL);
  if (!file) fail_to_write(output.destination());
  constexpr std::size_t kStep = 1 << 20;
  std::string block;
  for (vsi_l_offset start = 0; start < most && (start == 0 || block.size() > kStep);
       start += kStep) {
    block.resize(kStep + from.size());
    VSIFSeekL(file.get(), start, SEEK_SET);
    block.resize(VSIFReadL(block.data(), 1, block.size(), file.get()));
    for (std::size_t at = 0; (at = block.find(from, at)) != std::string::npos; at += from.size()) {
      if (VSIFSeekL(file.get(), start + at, SEEK_SET) != 0 ||
          VSIFWriteL(to.data(), to.size(), 1, file.get()) != 1)
        fail_to_write(output.destination());
    }
  }
  if (VSIFCloseL(file.release()) != 0) fail_to_write(output.destination());
}

}  // namespace

WriteOptions suit_to_format(GDALDriverH driver, WriteOptions options) {
  const bool is_float = options.type == GDT_Float32 || options.type == GDT_Float64;
  for (const Blank& blank : kFormatBlanks) {
    const bool applies = blank.type == options.type || (blank.type == GDT_Unknown && is_float);
    if (applies && is_named(driver, blank.driver) && has_default_blank(options))
      options.nodata = blank.value;
  }
  const auto sets_history = [](const std::string& option) {
    return STARTS_WITH_CI(option.c_str(), "WRITE_GDAL_HISTORY=");
  };
  if (is_named(driver, "netCDF") && std::ranges::none_of(options.creation_options, sets_history)) {
    options.creation_options.emplace_back("WRITE_GDAL_HISTORY=NO");
  }
  return options;
}

void mend_file(GDALDriverH driver, const Staging& output, const WriteOptions& options) {
  const std::string folder = folder_of(output.path());
  if (is_named(driver, "XYZ") && has_default_blank(options)) {
    // XYZ has no nodata value. A blank is a cell that has no line.
    edit_lines(output, output.path(), [&](const std::string& line) {
      const std::optional<double> z = to_number(line.substr(line.find_last_of(" ,;\t|") + 1));
      return !z || !(std::isnan(*z) || z == options.nodata);
    });
  } else if (is_named(driver, "ENVI")) {
    for (const std::string& header :
         {output.path() + ".hdr", std::string(CPLResetExtension(output.path().c_str(), "hdr"))}) {
      if (!file_exists(header)) continue;
      edit_lines(output, header, [&](std::string& line) {
        if (const std::size_t at = line.find(folder); at != std::string::npos)
          line.erase(at, folder.size());
        return true;
      });
    }
  } else if (is_named(driver, "PCIDSK")) {
    constexpr std::size_t kNameBytes = 64;  // The header holds so much of the path.
    const std::string old_name = output.path().substr(0, kNameBytes);
    std::string name = output.path().substr(folder.size());
    name.resize(old_name.size(), ' ');
    overwrite_text(output, old_name, name, 1);
  } else if (is_named(driver, "HDF4Image") || is_named(driver, "Rasterlite")) {
    // The length cannot change, so the folder becomes ".////".
    overwrite_text(output, folder, '.' + std::string(folder.size() - 1, '/'),
                   std::numeric_limits<vsi_l_offset>::max());
  }
}

}  // namespace nlpum::plugin
