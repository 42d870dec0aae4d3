// SPDX-License-Identifier: MIT
#include "write/preview/preview.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kLongerSide = 1000;
constexpr double kCliffWidth = 2.5;
constexpr Colour kCliffColour{220, 20, 40, 255};

/// A cell lies in one bin or across two. Giving it whole to one would stripe the shading.
struct BinShare {
  int first = 0;
  double share = 1;  ///< In the first bin. The rest is in the next.
};

BinShare share_of_cell(int cell, int cells, int bins, bool mirrored) {
  const std::int64_t start = static_cast<std::int64_t>(mirrored ? cells - 1 - cell : cell) * bins;
  const std::int64_t room = std::min<std::int64_t>(cells - start % cells, bins);
  return {static_cast<int>(start / cells), static_cast<double>(room) / bins};
}

}  // namespace

Preview::Preview(const Grid& grid, bool geographic, std::optional<double> nodata)
    : grid_(grid), nodata_(nodata) {
  const double latitude = geographic ? grid.y(grid.rows / 2) * std::numbers::pi / 180 : 0;
  const double shape =
      std::abs(grid.x_step / grid.y_step * std::cos(latitude)) * grid.columns / grid.rows;
  const auto side = [](double share) {
    return std::max(1, static_cast<int>(std::lround(kLongerSide * std::min(1.0, share))));
  };
  columns_ = side(shape);
  rows_ = side(1 / shape);
  sums_.columns = std::min(columns_, grid.columns);
  sums_.rows = std::min(rows_, grid.rows);
  weights_.assign(static_cast<std::size_t>(sums_.columns) * sums_.rows, 0);
  sums_.heights = weights_;
}

void Preview::add(const Window& tile, std::span<const double> cells) {
  std::vector<BinShare> across(tile.columns);
  for (int i = 0; i < tile.columns; ++i) {
    across[i] = share_of_cell(tile.column + i, grid_.columns, sums_.columns, grid_.x_step < 0);
  }
  auto cell = cells.begin();
  for (int row = tile.row; row < tile.row + tile.rows; ++row) {
    const BinShare y = share_of_cell(row, grid_.rows, sums_.rows, grid_.y_step > 0);
    for (const BinShare& x : across) {
      const double height = *cell++;
      if (!std::isfinite(height) || height == nodata_) continue;
      const auto give = [&](int east, int south, double weight) {
        if (weight == 0) return;
        const auto bin = static_cast<std::size_t>(y.first + south) * sums_.columns + x.first + east;
        sums_.heights[bin] += weight * height;
        weights_[bin] += weight;
      };
      give(0, 0, x.share * y.share);
      give(1, 0, (1 - x.share) * y.share);
      give(0, 1, x.share * (1 - y.share));
      give(1, 1, (1 - x.share) * (1 - y.share));
    }
  }
}

void Preview::write(const Staging& output, std::span<const CliffLine> cliffs) {
  Relief means = std::move(sums_);
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    means.heights[i] = weights_[i] > 0 ? means.heights[i] / weights_[i] : NAN;
  }
  Picture picture(columns_, rows_);
  paint_relief(means, picture);
  for (const CliffLine& cliff : cliffs) {
    Line line = cliff.vertices;
    for (Point& vertex : line) {
      const double x = (vertex.x - grid_.x_origin) / (grid_.x_step * grid_.columns);
      const double y = (vertex.y - grid_.y_origin) / (grid_.y_step * grid_.rows);
      vertex = {columns_ * (grid_.x_step < 0 ? 1 - x : x), rows_ * (grid_.y_step > 0 ? 1 - y : y)};
    }
    picture.draw(line, kCliffWidth, kCliffColour);
  }
  picture.write_png(output.path(), output.destination());
}

}  // namespace nlpum::plugin
