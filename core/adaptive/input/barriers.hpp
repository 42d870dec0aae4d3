// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/common/stencil.hpp"
#include "nlpum/options.hpp"

namespace nlpum::adaptive {

/// The faults and breaklines that the user has given, as segments under a tree of boxes.
class Barriers {
 public:
  struct Segment {
    Vector from;
    Vector to;
    /// The vertices before `from` and after `to`. At the end of a line, the segment's other vertex
    /// stands in.
    Vector before;
    Vector after;
    /// Places nearer than this are seen from both sides, as those on a breakline must be.
    double thickness = 0;
  };

  Barriers() = default;

  /// `spacing` is the points' typical one.
  Barriers(const AdaptiveOptions& options, double spacing);

  [[nodiscard]] bool empty() const { return segments_.empty(); }
  [[nodiscard]] bool reach_into(const Disc& disc) const;
  [[nodiscard]] bool hide(Vector viewpoint, Vector place) const;

  /// The vertices in the disc that the viewpoint can see past, because a line ends or turns back
  /// there.
  [[nodiscard]] std::vector<Vector> silhouettes(const Disc& disc, Vector viewpoint) const;

 private:
  void add(const Line& line, Vector shift, double thickness);
  void build(std::size_t node, std::span<Segment> segments);
  template <class Meets, class Test>
  bool any(std::size_t node, std::span<const Segment> segments, const Meets& meets,
           const Test& test) const;

  std::vector<Segment> segments_;
  std::vector<Box> boxes_;  ///< Node n has the children 2n and 2n + 1, each with half its segments.
};

}  // namespace nlpum::adaptive
