// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// Red, green, blue and opacity, from 0 to 255.
using Colour = std::array<double, 4>;

/// Pixels, transparent at first. Positions are in pixels from the top left corner.
class Picture {
 public:
  Picture(int columns, int rows);

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }

  /// Moves a pixel's colour that share of the way to `colour`.
  void paint(int column, int row, const Colour& colour, double share = 1);

  /// Draws a line with smooth edges. It may leave the picture.
  void draw(const Line& line, double width, const Colour& colour);

  /// `name` stands for the path in messages.
  void write_png(const std::string& path, const std::string& name) const;

 private:
  int columns_;
  int rows_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace nlpum::plugin
