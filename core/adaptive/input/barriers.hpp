// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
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
    double from_z = 0;
    double to_z = 0;
    /// Places nearer than this lie on the segment, and are seen from both sides. A fault has 0.
    double thickness = 0;

    [[nodiscard]] bool is_fault() const { return thickness == 0; }
    /// How far from `from` to `to` the segment comes nearest to the place, from 0 to 1.
    [[nodiscard]] double nearest_fraction(Vector place) const;
    [[nodiscard]] double distance_squared(Vector place) const;
  };

  Barriers() = default;

  /// `usual_radius` is that of the points.
  Barriers(const AdaptiveOptions& options, double usual_radius);

  [[nodiscard]] bool empty() const { return segments_.empty(); }
  [[nodiscard]] std::span<const Segment> segments() const { return segments_; }
  /// Places closer than this count as one.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// Keeps only those segments of `all` that enter the disc. Tests within the disc then give the
  /// same answers, and cost nothing for the lines elsewhere.
  void set_to_part(const Barriers& all, const Disc& disc);

  /// Calls `use` with each segment that enters the disc.
  void for_each(const Disc& disc, const std::function<void(const Segment&)>& use) const;
  [[nodiscard]] bool reach_into(const Disc& disc) const;

  /// Whether a segment lies between the two.
  [[nodiscard]] bool hide(Vector viewpoint, Vector place) const;
  /// As hide(), but for ends that may lie on any line, and with no regard to its thickness.
  [[nodiscard]] bool separate(Vector one, Vector other) const;
  /// Whether they hide all of the disc's rim from the viewpoint, but for narrow openings.
  [[nodiscard]] bool enclose(Vector viewpoint, const Disc& disc) const;
  [[nodiscard]] bool is_on_breakline(Vector place) const;

  /// The vertices in the disc that the viewpoint can see past, because a line ends or turns back
  /// there.
  [[nodiscard]] std::vector<Vector> silhouettes(const Disc& disc, Vector viewpoint) const;

 private:
  void add(const Line& line, Vector shift, double most_thickness);
  void build();
  void build(std::size_t node, std::span<Segment> segments);
  template <class Meets, class Test>
  bool any(std::size_t node, std::span<const Segment> segments, const Meets& meets,
           const Test& test) const;

  std::vector<Segment> segments_;
  std::vector<Box> boxes_;  ///< Node n has the children 2n and 2n + 1, each with half its segments.
  double tolerance_ = 0;
  bool has_breaklines_ = false;
};

}  // namespace nlpum::adaptive
