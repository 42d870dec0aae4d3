// SPDX-License-Identifier: MIT
// Reduces any number of points to the few that shape their outline. Each result can be merged with
// that of other points, and the whole depends on neither their order nor how they were split.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::footprint {

/// A lattice of squares over a box, and some of those squares.
struct Squares {
  adaptive::Box box;
  double aspect = 1;  ///< The length of a unit of x in those of y.
  int level = 0;      ///< Each level doubles the squares' side.
  std::vector<std::uint64_t> keys{};

  /// In units of y.
  [[nodiscard]] double side() const;
  [[nodiscard]] std::vector<Point> centres() const;
  [[nodiscard]] std::vector<Point> corners() const;  ///< Each once.
};

/// The squares that hold points, at the finest level from lattice.level up that has at most `most`.
/// If `within` has any squares, of the same box, only the points in those count.
Squares occupied_squares(const Squares& lattice, std::span<const Point> points, std::size_t most,
                         const Squares& within);

/// The squares of both, at the finest level that has at most `most`.
Squares united(const Squares& first, const Squares& second, std::size_t most);

struct Border {
  Squares rim;     ///< Those beside an empty square. The keys of both rise.
  Squares lining;  ///< The others beside those.
};

Border border_of(const Squares& occupied);

/// The farthest points of each of these squares in eight directions, each once and with z = 0. No
/// other point there lies over kBeyondExtremes sides outside their hull.
std::vector<Point> extremes_in(const Squares& squares, std::span<const Point> points);

/// Half a diagonal times tan(22.5 degrees).
constexpr double kBeyondExtremes = 0.3;

}  // namespace nlpum::footprint
