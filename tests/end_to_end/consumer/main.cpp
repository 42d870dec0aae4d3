// SPDX-License-Identifier: MIT
#include <cstdio>
#include <nlpum/surface.hpp>

int main() {
  const nlpum::Surface surface({{0, 0, 0.5}, {2, 0, 2.5}, {0, 2, 2.5}, {2, 2, 4.5}});
  const nlpum::Grid grid{.x_origin = 0, .y_origin = 2, .columns = 2, .rows = 2};
  for (const double value : surface.render(grid)) std::printf("%g\n", value);
}
