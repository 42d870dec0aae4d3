// SPDX-License-Identifier: MIT
// Lines along which the cells never rise downstream.
#pragma once

#include <memory>
#include <vector>

#include "line/network.hpp"
#include "nlpum/surface.hpp"
#include "stream/cells.hpp"

namespace nlpum {
class Amendment;
}

namespace nlpum::stream {

struct StreamOptions {
  Grid grid;
  adaptive::Box surveyed;  ///< The box round the points.
  bool z_is_depth = false;
};

/// The value of each cell that a stream passes through.
struct Profiles {
  struct Level {
    Cell cell;
    double z = 0;
    double cut = 0;  ///< How far that is below the surface.
  };

  Grid grid;
  std::vector<Level> levels;  ///< Sorted by cell.
};

/// Lowers each cell on the lines to the lowest one upstream of it. The lines may be drawn either
/// way, and count beyond the raster too, so a part of the raster has the cells of the whole.
/// Throws line::RingError.
Profiles settle(const Surface& surface, const std::vector<Line>& lines,
                const StreamOptions& options);

/// Gives those cells their values, and leaves all others alone. `metres_per_degree` is 0 unless x
/// and y are geographic.
std::shared_ptr<const Amendment> make_cuts(Profiles profiles, double metres_per_degree);

}  // namespace nlpum::stream
