// SPDX-License-Identifier: MIT
#include "write/cells.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool fits(double value, GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  if (type == GDT_Float32) {
    return !std::isfinite(value) || std::isfinite(static_cast<float>(value));
  }
  if (GDALDataTypeIsInteger(type) == 0) {
    constexpr double kLargestFloat16 = 65504;
    return GDALGetDataTypeSizeBits(type) > 16 || !std::isfinite(value) ||
           std::abs(value) <= kLargestFloat16;
  }
  const bool is_signed = GDALDataTypeIsSigned(type) != 0;
  const double limit = std::ldexp(1.0, GDALGetDataTypeSizeBits(type) - (is_signed ? 1 : 0));
  return value == std::floor(value) && value < limit && value >= (is_signed ? -limit : 0);
}

/// What the values read as, once they are stored as that type.
std::vector<double> as_stored(std::span<const double> values, GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  const int bytes = GDALGetDataTypeSizeBytes(type);
  const auto count = static_cast<GPtrDiff_t>(values.size());
  std::vector<double> stored(values.size());
  std::vector<double> read(values.size());
  GDALCopyWords64(values.data(), GDT_Float64, sizeof(double), stored.data(), type, bytes, count);
  GDALCopyWords64(stored.data(), type, bytes, read.data(), GDT_Float64, sizeof(double), count);
  return read;
}

}  // namespace

void convert_cells(std::span<const double> cells, const WriteOptions& options, void* target) {
  const int bytes = GDALGetDataTypeSizeBytes(options.type);
  GDALCopyWords64(cells.data(), GDT_Float64, sizeof(double), target, options.type, bytes,
                  static_cast<GPtrDiff_t>(cells.size()));
  if (!options.nodata) return;
  const auto is_blank = [](double cell) { return std::isnan(cell); };
  for (auto last = cells.begin(); last != cells.end();) {
    const auto first = std::find_if(last, cells.end(), is_blank);
    last = std::find_if_not(first, cells.end(), is_blank);
    if (first == last) break;
    GDALCopyWords64(&*options.nodata, GDT_Float64, 0,
                    static_cast<std::byte*>(target) + (first - cells.begin()) * bytes, options.type,
                    bytes, last - first);
  }
}

adaptive::Range stored_range(std::span<const double> cells, const WriteOptions& options) {
  // Several at once, since each comparison would wait for the last. NaN changes neither end.
  std::array<adaptive::Range, 4> parts;
  std::span<const double> rest = cells;
  for (; rest.size() >= parts.size(); rest = rest.subspan(parts.size())) {
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i].add(rest[i]);
  }
  adaptive::Range range;
  for (const double cell : rest) range.add(cell);
  for (const adaptive::Range& part : parts) range.add(part);
  if (range.low > range.high) return range;
  // Rounding and clamping keep the order, so it is mostly enough to convert the ends.
  const std::vector<double> stored =
      as_stored(std::array{range.low, range.high, options.nodata.value_or(NAN)}, options.type);
  const double nodata = options.nodata ? stored[2] : NAN;
  if (stored[0] != nodata && stored[1] != nodata) return {stored[0], stored[1]};

  const std::vector<double> read = as_stored(cells, options.type);
  range = {};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (read[i] != nodata && !std::isnan(cells[i])) range.add(read[i]);
  }
  return range;
}

bool are_blank(std::span<const double> cells) {
  return std::ranges::all_of(cells, [](double cell) { return std::isnan(cell); });
}

void check_nodata(const WriteOptions& options) {
  if (!options.nodata || fits(*options.nodata, options.type)) return;
  throw std::invalid_argument("nodata=" + to_text(*options.nodata) + " does not fit -ot " +
                              GDALGetDataTypeName(options.type) + "; change one of the two");
}

double default_nodata(GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  if (GDALDataTypeIsInteger(type) == 0) return NAN;
  const int bits = std::min(GDALGetDataTypeSizeBits(type), 53);  // What a double holds exactly.
  return GDALDataTypeIsSigned(type) != 0 ? -std::ldexp(1.0, bits - 1) : std::ldexp(1.0, bits) - 1;
}

void CellWatch::look_at(std::span<const double> cells) {
  has_value_ =
      has_value_ || std::ranges::any_of(cells, [](double cell) { return !std::isnan(cell); });
  look_for_nodata(cells);
  if (options_.type == GDT_Float64 || cells.empty()) return;
  double low = 0;
  double high = 0;
  for (const double cell : cells) {
    low = cell < low ? cell : low;
    high = cell > high ? cell : high;
  }
  for (const double end : {low, high}) {
    if (!fits(std::round(end), options_.type) && std::abs(end) > std::abs(clamped_.value_or(0)))
      clamped_ = end;
  }
}

void CellWatch::warn_if_all_blank(const std::string& masks) const {
  if (has_value_ || masks.empty()) return;
  warn("every cell is blank, since none lies within " + masks +
       "; check the mask's CRS and units, and the extent");
}

void CellWatch::look_for_nodata(std::span<const double> cells) {
  if (seen_ || !options_.nodata || std::isnan(*options_.nodata)) return;
  constexpr std::size_t kBatch = 1024;
  const double nodata = as_stored({&*options_.nodata, 1}, options_.type)[0];
  for (std::size_t first = 0; first < cells.size(); first += kBatch) {
    const auto batch = cells.subspan(first, std::min(kBatch, cells.size() - first));
    const std::vector<double> read = as_stored(batch, options_.type);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (read[i] == nodata && !std::isnan(batch[i])) seen_ = true;
    }
  }
}

void CellWatch::warn_if_seen() {
  if (clamped_ && !std::exchange(warned_of_clamping_, true)) {
    warn(std::string("values such as ") + CPLSPrintf("%g", *clamped_) + " do not fit -ot " +
         GDALGetDataTypeName(options_.type) +
         ", and were clamped to its range; give a wider -ot, or scale them with -z_multiply");
  }
  if (!seen_ || std::exchange(warned_, true)) return;
  warn("some real cells equal the nodata value " + to_text(options_.nodata.value_or(NAN)) +
       ", and will read as missing; choose another with nodata=, or a wider -ot");
}

CPLErr set_nodata(GDALRasterBandH band, double value) {
  switch (GDALGetRasterDataType(band)) {
    case GDT_Int64:
      return GDALSetRasterNoDataValueAsInt64(band, static_cast<std::int64_t>(value));
    case GDT_UInt64:
      return GDALSetRasterNoDataValueAsUInt64(band, static_cast<std::uint64_t>(value));
    default:
      return GDALSetRasterNoDataValue(band, value);
  }
}

}  // namespace nlpum::plugin
