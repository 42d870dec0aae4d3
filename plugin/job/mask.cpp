// SPDX-License-Identifier: MIT
#include "job/mask.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/parallel.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

std::size_t cells_in(const Window& window) {
  return static_cast<std::size_t>(window.columns) * window.rows;
}

/// The items of one row of `part`, among those of a window that holds it.
template <class Items>
auto row_of(Items& items, const Window& whole, const Window& part, int row) {
  const std::size_t first = static_cast<std::size_t>(part.row + row - whole.row) * whole.columns;
  return std::span(items).subspan(first + (part.column - whole.column), part.columns);
}

/// Far quicker than std::find on a long row of blanks.
const std::uint8_t* first_kept(std::span<const std::uint8_t> flags) {
  return static_cast<const std::uint8_t*>(std::memchr(flags.data(), 1, flags.size()));
}

KeptCells trimmed_to_kept(KeptCells kept) {
  const Window& whole = kept.window;
  int left = whole.columns;
  int right = 0;
  int top = whole.rows;
  int bottom = 0;
  for (int row = 0; row < whole.rows; ++row) {
    const std::span<const std::uint8_t> flags = row_of(kept.flags, whole, whole, row);
    const std::uint8_t* first = first_kept(flags);
    if (first == nullptr) continue;
    left = std::min(left, static_cast<int>(first - flags.data()));
    while (right < whole.columns) {
      const std::uint8_t* next = first_kept(flags.subspan(right));
      if (next == nullptr) break;
      right = static_cast<int>(next - flags.data()) + 1;
    }
    top = std::min(top, row);
    bottom = row + 1;
  }
  if (bottom == 0) return {};
  KeptCells least{{whole.column + left, whole.row + top, right - left, bottom - top}, {}};
  if (cells_in(least.window) == kept.flags.size()) return kept;
  for (int row = 0; row < least.window.rows; ++row) {
    const auto flags = row_of(kept.flags, whole, least.window, row);
    least.flags.insert(least.flags.end(), flags.begin(), flags.end());
  }
  return least;
}

/// Blanks whole blocks of `part` that are certain to be beyond the radius.
void clear_far_blocks(const Surface& distances, double radius, const Grid& grid, const Window& part,
                      KeptCells& kept) {
  constexpr int kSmallestBlock = 8;
  const double least = SurfaceFactory::lower_bound(distances, grid, part);
  if (least > radius) {
    for (int row = 0; row < part.rows; ++row)
      std::ranges::fill(row_of(kept.flags, kept.window, part, row), 0);
    return;
  }
  if (std::max(part.columns, part.rows) <= kSmallestBlock) return;
  Window first = part;
  Window second = part;
  if (part.columns > part.rows) {
    first.columns /= 2;
    second.column += first.columns;
    second.columns -= first.columns;
  } else {
    first.rows /= 2;
    second.row += first.rows;
    second.rows -= first.rows;
  }
  clear_far_blocks(distances, radius, grid, first, kept);
  clear_far_blocks(distances, radius, grid, second, kept);
}

}  // namespace

std::vector<double> KeptCells::spread(std::span<const double> values, const Window& whole) const {
  std::vector<double> cells(cells_in(whole), NAN);
  for (int row = 0; row < window.rows; ++row) {
    std::ranges::transform(row_of(values, window, window, row), row_of(flags, window, window, row),
                           row_of(cells, whole, window, row).begin(),
                           [](double value, std::uint8_t flag) { return flag != 0 ? value : NAN; });
  }
  return cells;
}

Mask::Mask(const LayerModel& model, std::optional<Surface> distances, int threads)
    : outlines_(model.outlines.begin(), model.outlines.end()),
      radius_(model.limits.radius),
      distances_(std::move(distances)),
      threads_(team_size(threads)) {}

KeptCells Mask::kept_cells(const Grid& grid, const Window& window) const {
  KeptCells kept{window, std::vector<std::uint8_t>(cells_in(window), 1)};
  if (kept.flags.empty()) return {};
  std::vector<double> x(window.columns);
  for (int i = 0; i < window.columns; ++i) x[i] = grid.x(window.column + i);
  for (const Outline& outline : outlines_) {
    for (int row = 0; row < window.rows; ++row)
      outline.clear_outside(x, grid.y(window.row + row), row_of(kept.flags, window, window, row));
  }
  kept = trimmed_to_kept(std::move(kept));
  if (!radius_ || kept.flags.empty()) return kept;

  parallel_chunks(kept.window.columns, Surface::kTileSide, threads_,
                  [&](std::size_t first, std::size_t count) {
                    const Window part{kept.window.column + static_cast<int>(first), kept.window.row,
                                      static_cast<int>(count), kept.window.rows};
                    clear_far_blocks(distances_.value(), radius_.value(), grid, part, kept);
                  });
  kept = trimmed_to_kept(std::move(kept));
  if (kept.flags.empty()) return kept;
  std::vector<double> distances(kept.flags.size());
  SurfaceFactory::render_wanted(distances_.value(), grid, kept.window, kept.flags, distances);
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (distances[i] > *radius_) kept.flags[i] = 0;
  }
  return trimmed_to_kept(std::move(kept));
}

std::vector<std::size_t> Mask::kept_positions(std::span<const double> x,
                                              std::span<const double> y) const {
  std::vector<std::size_t> inside;
  for (std::size_t i = 0; i < x.size(); ++i) {
    std::uint8_t flag = 1;
    for (const Outline& outline : outlines_)
      outline.clear_outside(x.subspan(i, 1), y[i], {&flag, 1});
    if (flag != 0) inside.push_back(i);
  }
  if (!radius_) return inside;
  const std::vector<double> distances =
      distances_.value().evaluate(picked(x, inside), picked(y, inside));
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    if (distances[i] <= *radius_) kept.push_back(inside[i]);
  }
  return kept;
}

std::vector<double> picked(std::span<const double> items, std::span<const std::size_t> indices) {
  std::vector<double> chosen(indices.size());
  std::ranges::transform(indices, chosen.begin(), [&](std::size_t i) { return items[i]; });
  return chosen;
}

}  // namespace nlpum::plugin
