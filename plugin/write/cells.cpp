// SPDX-License-Identifier: MIT
#include "write/cells.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool fits(double value, GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  if (type == GDT_Float32) {
    return !std::isfinite(value) || std::isfinite(static_cast<float>(value));
  }
  if (GDALDataTypeIsInteger(type) == 0) return true;
  const bool is_signed = GDALDataTypeIsSigned(type) != 0;
  const double limit = std::ldexp(1.0, GDALGetDataTypeSizeBits(type) - (is_signed ? 1 : 0));
  return value == std::floor(value) && value < limit && value >= (is_signed ? -limit : 0);
}

}  // namespace

void convert_cells(std::span<const double> cells, const WriteOptions& options, void* target) {
  const int bytes = GDALGetDataTypeSizeBytes(options.type);
  GDALCopyWords64(cells.data(), GDT_Float64, sizeof(double), target, options.type, bytes,
                  static_cast<GPtrDiff_t>(cells.size()));
  if (!options.nodata) return;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!std::isnan(cells[i])) continue;
    GDALCopyWords(&*options.nodata, GDT_Float64, 0, static_cast<std::byte*>(target) + i * bytes,
                  options.type, 0, 1);
  }
}

void check_nodata(const WriteOptions& options) {
  if (!options.nodata || fits(*options.nodata, options.type)) return;
  throw std::invalid_argument("nodata=" + to_text(*options.nodata) + " does not fit -ot " +
                              GDALGetDataTypeName(options.type) + "; change one of the two");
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
