// SPDX-License-Identifier: MIT
// Lines that meet at their ends, whichever way each was drawn.
#pragma once

#include <array>
#include <functional>
#include <stdexcept>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::line {

/// A line ends where it starts, alone or with those that carry it on.
struct RingError : std::invalid_argument {
  explicit RingError(std::size_t index) : invalid_argument("a line forms a ring"), line(index) {}

  std::size_t line;  ///< Its place among the lines that were given.
};

struct Network {
  struct Link {
    Line line;                          ///< It reaches both its nodes.
    std::array<std::size_t, 2> ends{};  ///< The nodes at its first vertex and at its last.
    std::size_t source = 0;             ///< One of the given lines that it is made of.
  };
  struct End {
    std::size_t link = 0;
    std::size_t side = 0;  ///< The index in Link::ends.
  };

  /// For each node, the ends that lie there.
  [[nodiscard]] std::vector<std::vector<End>> ends_at_nodes() const;

  std::vector<Point> nodes;
  std::vector<Link> links;
};

/// Makes a link of each line. An end that meets no other moves to the nearest within `tolerance`.
Network connect(const std::vector<Line>& lines, double tolerance);

/// At each node that `runs_through` picks, the two links that are most in line become one. It is
/// told the node, and how many ends lie there. Throws RingError.
Network join(const Network& network,
             const std::function<bool(std::size_t node, std::size_t ends)>& runs_through);

}  // namespace nlpum::line
