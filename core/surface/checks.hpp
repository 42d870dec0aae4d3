// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"
#include "nlpum/surface.hpp"

namespace nlpum {

// Each throws std::invalid_argument with a message that names the bad value.
void check_options(const Options& options);
void check_points(std::span<const Point> points, int threads);
void check_extent(const adaptive::Extent& extent);
void check_guides(const Options& options, std::size_t point_count);
void check_quantity(Quantity quantity);
void check_positions(std::span<const double> x, std::span<const double> y);
void check_grid(const Grid& grid);
void check_sink(const TileSink& sink);
void check_window(const Grid& grid, const Window& window, std::size_t cell_count);

}  // namespace nlpum
