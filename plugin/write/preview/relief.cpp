// SPDX-License-Identifier: MIT
#include "write/preview/relief.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace nlpum::plugin {
namespace {

// From low to high. None is near the red of the cliffs.
constexpr std::array kRamp{Colour{70, 125, 160, 255}, Colour{100, 170, 135, 255},
                           Colour{200, 210, 140, 255}, Colour{205, 170, 120, 255},
                           Colour{240, 235, 228, 255}};
constexpr double kTail = 0.01;        // The share of heights beyond each end of the ramp.
constexpr double kSteepShare = 0.8;   // The slope that this share of the ground stays under...
constexpr double kSteepSlope = 0.45;  // ...is shown as this one.
constexpr double kLeastRange = 1e-9;  // Of the heights' size. Less is rounding, and is shown flat.
constexpr double kAmbient = 0.35;

double quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return 0;
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

double height_at(const Relief& relief, int column, int row) {
  if (column < 0 || row < 0 || column >= relief.columns || row >= relief.rows) return NAN;
  return relief.heights[static_cast<std::size_t>(row) * relief.columns + column];
}

/// One-sided at an edge or beside a hole.
double difference(double before, double here, double after) {
  if (std::isnan(before)) return std::isnan(after) ? 0 : after - here;
  return std::isnan(after) ? here - before : (after - before) / 2;
}

/// The rise over one pixel of the picture, to the east and to the south.
std::array<double, 2> gradient(const Relief& relief, const Picture& picture, int column, int row) {
  const double here = height_at(relief, column, row);
  return {difference(height_at(relief, column - 1, row), here, height_at(relief, column + 1, row)) *
              relief.columns / picture.columns(),
          difference(height_at(relief, column, row - 1), here, height_at(relief, column, row + 1)) *
              relief.rows / picture.rows()};
}

/// 1 on flat ground, under a sun in the north-west and 45 degrees up.
double brightness(double east, double south) {
  const double light = (1 + (east + south) / std::numbers::sqrt2) / std::hypot(east, south, 1.0);
  return kAmbient + (1 - kAmbient) * (light > 0 ? light : 0);
}

Colour colour_of(double level, double light) {
  const double place = (level > 0 ? std::min(level, 1.0) : 0) * (kRamp.size() - 1);
  const std::size_t step = std::min(static_cast<std::size_t>(place), kRamp.size() - 2);
  Colour colour = kRamp[step];
  for (std::size_t i = 0; i < 3; ++i) {
    colour[i] = light * std::lerp(colour[i], kRamp[step + 1][i], place - static_cast<double>(step));
  }
  return colour;
}

std::vector<Colour> shade(const Relief& relief, const Picture& picture) {
  const double low = quantile(relief.heights, kTail);
  const double high = quantile(relief.heights, 1 - kTail);
  const double rounding = kLeastRange * std::max(std::abs(low), std::abs(high));
  std::vector<double> slopes;
  for (int row = 0; row < relief.rows; ++row) {
    for (int column = 0; column < relief.columns; ++column) {
      const auto [east, south] = gradient(relief, picture, column, row);
      if (!std::isnan(height_at(relief, column, row))) slopes.push_back(std::hypot(east, south));
    }
  }
  // Where most of the ground is level, its ripples must not be blown up into hills.
  const double gentle = (high - low) / std::max(picture.columns(), picture.rows());
  const double steep = std::max({quantile(std::move(slopes), kSteepShare), gentle, rounding});
  const double stretch = steep > 0 ? kSteepSlope / steep : 0;

  std::vector<Colour> colours;
  colours.reserve(relief.heights.size());
  for (int row = 0; row < relief.rows; ++row) {
    for (int column = 0; column < relief.columns; ++column) {
      const double height = height_at(relief, column, row);
      const auto [east, south] = gradient(relief, picture, column, row);
      const double level = high - low > rounding ? (height - low) / (high - low) : 0.5;
      const double light = brightness(stretch * east, stretch * south);
      colours.push_back(std::isnan(height) ? Colour{} : colour_of(level, light));
    }
  }
  return colours;
}

}  // namespace

void paint_relief(const Relief& relief, Picture& picture) {
  const std::vector<Colour> colours = shade(relief, picture);
  // Cells are shown as they are, not smoothed, so that a coarse raster looks coarse.
  for (int row = 0; row < picture.rows(); ++row) {
    const std::size_t cell_row = (2 * row + 1) * relief.rows / (2 * picture.rows());
    for (int column = 0; column < picture.columns(); ++column) {
      const std::size_t cell_column = (2 * column + 1) * relief.columns / (2 * picture.columns());
      picture.paint(column, row, colours[cell_row * relief.columns + cell_column]);
    }
  }
}

}  // namespace nlpum::plugin
