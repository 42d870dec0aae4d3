// SPDX-License-Identifier: MIT
#include "nlpum/surface.hpp"

#include <omp.h>

#include <utility>

#include "adaptive/adaptive_interpolator.hpp"
#include "paper/paper_interpolator.hpp"
#include "surface/checks.hpp"
#include "surface/tiles.hpp"

namespace nlpum {

Surface::Surface(std::vector<Point> points, const Options& options)
    : threads_(options.threads > 0 ? options.threads : omp_get_max_threads()) {
  check_options(options);
  check_points(points, threads_);
  Options resolved = options;
  resolved.threads = threads_;
  interpolator_ = options.method == Method::kPaper
                      ? make_paper_interpolator(std::move(points), resolved)
                      : make_adaptive_interpolator(std::move(points), resolved);
}

std::vector<double> Surface::render(const Grid& grid) const {
  check_grid(grid);
  const Window whole{0, 0, grid.columns, grid.rows};
  std::vector<double> cells(cell_count(whole));
  render_window(*interpolator_, grid, whole, cells, threads_);
  return cells;
}

void Surface::render(const Grid& grid, const Window& window, std::span<double> cells) const {
  check_grid(grid);
  check_window(grid, window, cells.size());
  render_window(*interpolator_, grid, window, cells, threads_);
}

}  // namespace nlpum
