// SPDX-License-Identifier: MIT
#include "adaptive/breakline/fan.hpp"

#include <cmath>
#include <optional>

namespace nlpum::adaptive {
namespace {

/// Circles are sheared by this much, so that no four gridded points lie on one.
constexpr double kShear = 1e-5;

double sheared_square(Vector offset) {
  return square(offset.x) + square(offset.y) + kShear * offset.x * (offset.y + 0.37 * offset.x);
}

/// The lines within a disc, which are quicker to test than all.
struct NearLines {
  Disc disc;
  Barriers lines;
};

/// Finds the third corner of the triangle to the left of an edge. A circle through both ends swells
/// to the left until it meets a corner that can be seen from the edge.
class ApexSearch {
 public:
  ApexSearch(const IndexedInput& input, const NearLines& near, Vector from, Vector to)
      : input_(input),
        near_(near),
        from_(from),
        edge_{to.x - from.x, to.y - from.y},
        length_(std::sqrt(distance_squared(from, to))),
        along_(sheared_square(edge_) / square(length_)),
        least_height_(input.barriers().tolerance() * length_) {
    // The viewpoint is just off the edge, which may be part of a line.
    const double aside = 3 * input.barriers().tolerance() / length_;
    const double part = std::min(0.5, input.box().side() / length_);
    viewpoint_ = {from.x + part * edge_.x - aside * edge_.y,
                  from.y + part * edge_.y + aside * edge_.x};
  }

  /// `width` is a guess at the circle's, which changes only the time that this takes.
  std::optional<Corner> find(double width) {
    // The first corner that is met can nearly always be used, and the tests are expensive.
    swell(width);
    if (best_ && !may_use(*best_)) {
      best_.reset();
      tests_each_ = true;
      swell(width);
    }
    return best_;
  }

 private:
  void swell(double width) {
    const Box& box = input_.box();
    // The circle starts small, or a search within a ring would try all the points outside it.
    for (double most = std::max(width / length_, 2.0); !best_ && most * length_ < 8 * box.side();
         most *= 2.5) {
      swelling_ = most;
      search_trees();
    }
    if (!best_) {
      swelling_ = HUGE_VAL;
      const double far = 1e6 * box.side();
      for (const Vector way : {Vector{0.8, 0.6}, {-0.6, 0.8}, {-0.8, -0.6}, {0.6, -0.8}}) {
        offer(
            {{box.x.middle() + far * way.x, box.y.middle() + far * way.y}, 0, Corner::Kind::kFar});
      }
      swelling_ = best_ ? swelling_ : far / length_;
      search_trees();
    }
  }

  void search_trees() {
    const double radius = 0.51 * length_ * std::sqrt(1 + square(swelling_));
    const Vector centre{from_.x + (edge_.x - swelling_ * edge_.y) / 2,
                        from_.y + (edge_.y + swelling_ * edge_.x) / 2};
    bounds_ = {{centre.x - radius, centre.x + radius}, {centre.y - radius, centre.y + radius}};
    for (const auto& [tree, kind] :
         {std::pair{input_.breakline_vertices(), Corner::Kind::kBreakline},
          {input_.fault_vertices(), Corner::Kind::kFault},
          {&input_.tree(), Corner::Kind::kPoint}}) {
      if (tree != nullptr) {
        tree->trim();
        search(*tree, tree->root(), kind);
      }
    }
  }

  /// Whether the part of the circle that is to the left of the edge may meet the box.
  [[nodiscard]] bool may_meet(const Box& box) const {
    const Range x{box.x.low - from_.x, box.x.high - from_.x};
    const Range y{box.y.low - from_.y, box.y.high - from_.y};
    // Within the circle, sheared_square(offset) < pull . offset.
    const Vector pull{along_ * edge_.x - swelling_ * edge_.y,
                      along_ * edge_.y + swelling_ * edge_.x};
    const auto least = [](const Range& range, double factor) {
      const double at = std::clamp(factor / (2 - 2 * kShear), range.low, range.high);
      return ((1 - kShear) * at - factor) * at;
    };
    return least(x, pull.x) + least(y, pull.y) < 0 &&
           edge_.x * (edge_.x > 0 ? y.high : y.low) - edge_.y * (edge_.y > 0 ? x.low : x.high) >
               least_height_;
  }

  void search(const PointTree& tree, const Node& node, Corner::Kind kind) {
    if (node.is_leaf()) {
      for (const Point& point : tree.points(node)) {
        offer({{point.x, point.y}, point.z, kind});
      }
    }
    for (const bool is_near : {true, false}) {
      for (const Node& child : tree.children(node)) {
        if (child.box.meets(bounds_) && child.box.holds(from_.x, from_.y) == is_near &&
            (is_near || may_meet(child.box))) {
          search(tree, child, kind);
        }
      }
    }
  }

  /// A breakline overrules the points and the faults that lie on it.
  [[nodiscard]] bool may_use(const Corner& corner) const {
    const auto is_near = [this](Vector place) {
      return distance_squared(place, {near_.disc.x, near_.disc.y}) <
             square(0.9 * near_.disc.radius);
    };
    const Barriers& barriers =
        is_near(viewpoint_) && is_near(corner.place) ? near_.lines : input_.barriers();
    return (corner.kind == Corner::Kind::kBreakline || !barriers.is_on_breakline(corner.place)) &&
           !barriers.separate(viewpoint_, corner.place);
  }

  void offer(const Corner& corner) {
    const Vector offset{corner.place.x - from_.x, corner.place.y - from_.y};
    const double height = edge_.x * offset.y - edge_.y * offset.x;
    const double excess =
        sheared_square(offset) - along_ * (offset.x * edge_.x + offset.y * edge_.y);
    if (excess < swelling_ * height && height > least_height_ &&
        (!tests_each_ || may_use(corner))) {
      swelling_ = excess / height;
      best_ = corner;
    }
  }

  const IndexedInput& input_;
  const NearLines& near_;
  Vector from_;
  Vector edge_;
  double length_;
  double along_;
  double least_height_;  ///< Of a corner over the edge, times the edge's length.
  Vector viewpoint_;
  /// How far the circle's centre is to the left of the edge, in halves of its length.
  double swelling_ = 0;
  Box bounds_;  ///< Of the circle, when the search began.
  bool tests_each_ = false;
  std::optional<Corner> best_;
};

void add_fan(const IndexedInput& input, const NearLines& near, const Point& vertex,
             std::vector<Triangle>& triangles) {
  const Corner hub{{vertex.x, vertex.y}, vertex.z, Corner::Kind::kBreakline};
  const double width = 2 * std::sqrt(input.tree().nearest(vertex.x, vertex.y).distance_squared);
  // Any circle that swells from the vertex meets one of its neighbours first.
  const double step = 1e2 * input.barriers().tolerance();
  const std::optional<Corner> first =
      ApexSearch(input, near, hub.place, {vertex.x + 0.9613 * step, vertex.y + 0.2755 * step})
          .find(width);
  for (std::optional<Corner> last = first; last;) {
    const std::optional<Corner> next = ApexSearch(input, near, hub.place, last->place).find(width);
    if (!next) {
      return;
    }
    triangles.push_back({hub, *last, *next});
    if (turn(hub.place, last->place, first->place) > 0 &&
        turn(hub.place, first->place, next->place) >= 0) {
      return;
    }
    last = next;
  }
}

}  // namespace

void add_fans(const IndexedInput& input, std::span<const Point> vertices,
              std::vector<Triangle>& triangles) {
  const Box box = measure(vertices, 1).box;
  NearLines near{{box.x.middle(), box.y.middle(), box.side()}, {}};
  near.lines.set_to_part(input.barriers(), near.disc);
  for (const Point& vertex : vertices) {
    add_fan(input, near, vertex, triangles);
  }
}

}  // namespace nlpum::adaptive
