// SPDX-License-Identifier: MIT
#include "front_ends/driver/band.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "front_ends/driver/boundary.hpp"
#include "write/cells.hpp"

namespace nlpum::driver {
namespace {

constexpr int kSide = Surface::kTileSide;
// Blocks computed at once: enough to keep many threads busy, and at most 16 MiB of cells.
constexpr int kLongestRun = 32;

/// How many of the `left` cells from `start` on come before the next multiple of `step`.
int until_multiple(int start, int left, int step) { return std::min(left, step - start % step); }

}  // namespace

Band::Band(std::shared_ptr<plugin::FittedJob> job, int index, const Grid& grid)
    : job_(std::move(job)),
      index_(index),
      grid_(grid),
      cells_(job_->format()),
      watch_(cells_),
      unit_(job_->shape().units[index]) {
  eDataType = cells_.type;
  nBlockXSize = kSide;
  nBlockYSize = kSide;
}

GDALRasterBand* Band::GetOverview(int index) {
  return index >= 0 && index < GetOverviewCount() ? overviews_[index] : nullptr;
}

double Band::GetNoDataValue(int* has_nodata) {
  if (has_nodata != nullptr) *has_nodata = cells_.nodata.has_value();
  return cells_.nodata.value_or(0);
}

int64_t Band::GetNoDataValueAsInt64(int* has_nodata) {
  const double value = GetNoDataValue(has_nodata);
  int64_t whole = 0;
  GDALCopyWords(&value, GDT_Float64, 0, &whole, GDT_Int64, 0, 1);
  return whole;
}

uint64_t Band::GetNoDataValueAsUInt64(int* has_nodata) {
  const double value = GetNoDataValue(has_nodata);
  uint64_t whole = 0;
  GDALCopyWords(&value, GDT_Float64, 0, &whole, GDT_UInt64, 0, 1);
  return whole;
}

Window Band::blocks(int across, int down, int count) const {
  return {across * kSide, down * kSide, std::min(count * kSide, grid_.columns - across * kSide),
          std::min(kSide, grid_.rows - down * kSide)};
}

std::vector<double> Band::render(const Window& window) {
  CPLDebug("NLPUM", "computing %d x %d cells at %d, %d of %d x %d", window.columns, window.rows,
           window.column, window.row, grid_.columns, grid_.rows);
  std::vector<double> cells = job_->render(index_, grid_, window);
  watch_.look_at(cells);
  watch_.warn_if_seen();
  return cells;
}

void Band::fill_block(const Window& part, const Window& whole, const std::vector<double>& cells,
                      void* block) const {
  const std::size_t row_bytes = kSide * GDALGetDataTypeSizeBytes(eDataType);
  if (part.columns < kSide || part.rows < kSide) std::memset(block, 0, kSide * row_bytes);
  for (int row = 0; row < part.rows; ++row) {
    const std::size_t first = row * whole.columns + (part.column - whole.column);
    plugin::convert_cells(std::span(cells).subspan(first, part.columns), cells_,
                          static_cast<std::byte*>(block) + row * row_bytes);
  }
}

CPLErr Band::IReadBlock(int across, int down, void* block) {
  const Window window = blocks(across, down, 1);
  const auto fill = [&] { fill_block(window, window, render(window), block); };
  return guarded(poDS->GetDescription(), fill) ? CE_None : CE_Failure;
}

bool Band::is_cached(int across, int down) {
  GDALRasterBlock* block = TryGetLockedBlockRef(across, down);
  if (block != nullptr) block->DropLock();
  return block != nullptr;
}

// `window` lies in one row of blocks. Threads waste less on whole blocks than on shares of one.
void Band::cache_blocks(const Window& window) {
  const int down = window.row / kSide;
  const int last = (window.column + window.columns - 1) / kSide;
  for (int first = window.column / kSide; first <= last; ++first) {
    int count = 0;
    while (first + count <= last && !is_cached(first + count, down)) ++count;
    if (count == 0) continue;
    const Window run = blocks(first, down, count);
    const std::vector<double> cells = render(run);
    for (int across = first; across < first + count; ++across) {
      const auto unlock = [](GDALRasterBlock* block) { block->DropLock(); };
      const std::unique_ptr<GDALRasterBlock, decltype(unlock)> block(
          GetLockedBlockRef(across, down, TRUE), unlock);
      if (!block) throw std::bad_alloc();
      fill_block(blocks(across, down, 1), run, cells, block->GetDataRef());
    }
    first += count;
  }
}

CPLErr Band::IRasterIO(GDALRWFlag direction, int column, int row, int columns, int rows,
                       void* buffer, int buffer_columns, int buffer_rows, GDALDataType type,
                       GSpacing cell_stride, GSpacing row_stride, GDALRasterIOExtraArg* extra) {
  if (direction != GF_Read || buffer_columns != columns || buffer_rows != rows ||
      extra->bFloatingPointWindowValidity) {
    return GDALRasterBand::IRasterIO(direction, column, row, columns, rows, buffer, buffer_columns,
                                     buffer_rows, type, cell_stride, row_stride, extra);
  }
  // Each run is copied out before the next is computed, so that none is evicted unread.
  const GIntBig block_bytes = kSide * kSide * GDALGetDataTypeSizeBytes(eDataType);
  const auto run =
      static_cast<int>(std::clamp<GIntBig>(GDALGetCacheMax64() / 2 / block_bytes, 1, kLongestRun));
  GDALRasterIOExtraArg plain;
  INIT_RASTERIO_EXTRA_ARG(plain);
  for (int y = 0, height = 0; y < rows; y += height) {
    height = until_multiple(row + y, rows - y, kSide);
    for (int x = 0, width = 0; x < columns; x += width) {
      width = until_multiple(column + x, columns - x, run * kSide);
      const Window part{column + x, row + y, width, height};
      void* target = static_cast<std::byte*>(buffer) + y * row_stride + x * cell_stride;
      if (!guarded(poDS->GetDescription(), [&] { cache_blocks(part); }) ||
          GDALRasterBand::IRasterIO(GF_Read, part.column, part.row, width, height, target, width,
                                    height, type, cell_stride, row_stride, &plain) != CE_None) {
        return CE_Failure;
      }
    }
    if (extra->pfnProgress != nullptr &&
        !extra->pfnProgress(static_cast<double>(y + height) / rows, "", extra->pProgressData)) {
      CPLError(CE_Failure, CPLE_UserInterrupt, "%s: cancelled", poDS->GetDescription());
      return CE_Failure;
    }
  }
  return CE_None;
}

}  // namespace nlpum::driver
