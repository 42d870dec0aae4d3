// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "write/preview/picture.hpp"

namespace nlpum::plugin {

/// Heights row by row, from the north-west corner. NaN stands for none.
struct Relief {
  int columns = 0;
  int rows = 0;
  std::vector<double> heights;
};

/// Stretches the relief over the picture, coloured by height and lit from the north-west. The look
/// does not depend on the heights' unit.
void paint_relief(const Relief& relief, Picture& picture);

}  // namespace nlpum::plugin
