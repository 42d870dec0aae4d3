// SPDX-License-Identifier: MIT
#include "nlpum/surface.hpp"

#include <utility>

#include "adaptive/adaptive_interpolator.hpp"
#include "adaptive/patchwork/preparation.hpp"
#include "paper/paper_interpolator.hpp"
#include "surface/assembly.hpp"
#include "surface/checks.hpp"
#include "surface/distance.hpp"
#include "surface/globe.hpp"
#include "surface/prepare.hpp"
#include "surface/tiles.hpp"

namespace nlpum {

Surface::Surface(std::vector<Point> points, const Options& options) {
  const auto [resolved, projection] = prepare(points, options);
  threads_ = resolved.threads;
  interpolator_ =
      options.method == Method::kPaper
          ? make_paper_interpolator(std::move(points), resolved)
          : make_adaptive_interpolator(adaptive::make_patchwork(std::move(points), resolved));
  if (projection) {
    interpolator_ = on_the_globe(std::move(interpolator_), *projection);
  }
}

Surface::Surface(std::shared_ptr<const Interpolator> interpolator, int threads)
    : interpolator_(std::move(interpolator)), threads_(threads) {}

Surface Surface::distance_to(std::vector<Point> points, const Options& options) {
  const auto [resolved, projection] =
      prepare(points, {.threads = options.threads, .geographic = options.geographic});
  return Assembly::distances({std::move(points), 0, resolved.threads}, projection,
                             resolved.threads);
}

Surface Assembly::heights(std::shared_ptr<const adaptive::Patchwork> patchwork,
                          const std::optional<Projection>& projection) {
  const int threads = patchwork->options().threads;
  const auto field = make_adaptive_interpolator(std::move(patchwork));
  return {projection ? on_the_globe(field, *projection) : field, threads};
}

Surface Assembly::distances(adaptive::PointTree tree, const std::optional<Projection>& projection,
                            int threads) {
  const auto field = std::make_shared<const DistanceField>(std::move(tree));
  return {projection ? on_the_globe(field, *projection, 1) : field, threads};
}

Surface Surface::field(Quantity quantity) const {
  check_quantity(quantity);
  return {interpolator_->field(quantity), threads_};
}

std::vector<CliffLine> Surface::cliff_lines() const { return interpolator_->cliff_lines(); }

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
