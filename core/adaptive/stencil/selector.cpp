// SPDX-License-Identifier: MIT
#include "adaptive/stencil/selector.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "adaptive/common/stencil.hpp"
#include "adaptive/cover/constants.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/stencil/constants.hpp"
#include "adaptive/stencil/cross_track.hpp"
#include "adaptive/stencil/trend.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {
namespace {

void swap_points(Stencil& stencil, int a, int b) {
  std::swap(stencil.x[a], stencil.x[b]);
  std::swap(stencil.y[a], stencil.y[b]);
  std::swap(stencil.z[a], stencil.z[b]);
  std::swap(stencil.noise_ratios[a], stencil.noise_ratios[b]);
}

template <class Merit>
void promote_best(Stencil& stencil, int slot, Vector from, const Merit& merit) {
  // All the merits first: that loop has no branch, and is vectorised.
  Column merits;
  for (int i = 0; i < kSlots; ++i) {
    merits[i] = merit(stencil.x[i] - from.x, stencil.y[i] - from.y);
  }
  double most = 0;
  for (int i = slot; i < stencil.size; ++i) {
    most = std::max(most, merits[i]);
  }
  int best = slot;
  while (merits[best] * kAnchorLead < most) {
    ++best;
  }
  swap_points(stencil, slot, best);
}

void repeat_first_anchor(Stencil& stencil, int slot) {
  // In a full stencil this overwrites the last point, which lies outside the disc.
  const int last = std::min(stencil.size, kStencilSize - 1);
  stencil.x[last] = stencil.x[0];
  stencil.y[last] = stencil.y[0];
  stencil.z[last] = stencil.z[0];
  swap_points(stencil, slot, last);
  stencil.size = last + 1;
}

/// Moves three well-spread points near the centre to the front, as the anchors, and sets the duals.
/// With distant anchors, the differences between near points would be lost to rounding.
void choose_anchors(Stencil& stencil) {
  stencil.duals = {};
  if (stencil.size == 1) {
    repeat_first_anchor(stencil, 1);
    repeat_first_anchor(stencil, 2);
    return;
  }
  const Vector first{stencil.x[0], stencil.y[0]};
  promote_best(stencil, 1, first,
               [](double x, double y) { return (x * x + y * y) / square(2 + x * x + y * y); });
  const Vector along{stencil.x[1] - first.x, stencil.y[1] - first.y};
  const double length_squared = square(along.x) + square(along.y);
  const auto area = [&](double x, double y) { return along.x * y - along.y * x; };
  const double least_area =
      kThinnestTriangle * std::sqrt(length_squared * std::min(length_squared, 1.0));
  if (stencil.size > 2) {
    promote_best(stencil, 2, first, [&](double x, double y) {
      return std::max(std::abs(area(x, y)) - least_area, 0.0) / (2 + x * x + y * y);
    });
    const Vector third{stencil.x[2] - first.x, stencil.y[2] - first.y};
    if (const double spanned = area(third.x, third.y); std::abs(spanned) > least_area) {
      stencil.duals = {Vector{third.y / spanned, -third.x / spanned},
                       Vector{-along.y / spanned, along.x / spanned}};
      return;
    }
  }
  repeat_first_anchor(stencil, 2);
  if (length_squared > 0) {
    stencil.duals[0] = {along.x / length_squared, along.y / length_squared};
  }
}

/// Moves the anchors that only repeat the first one a radius away from it, along the given slope.
void lend_slope(Vector slope, double radius, Stencil& stencil) {
  const auto place = [&](int anchor, Vector offset) {
    stencil.x[anchor] = stencil.x[0] + offset.x;
    stencil.y[anchor] = stencil.y[0] + offset.y;
    stencil.z[anchor] = stencil.z[0] + radius * (slope.x * offset.x + slope.y * offset.y);
    stencil.noise_ratios[anchor] = 1;
    stencil.heights.add(stencil.z[anchor]);
  };
  if (stencil.distance_squared(0, 1) == 0) {
    place(1, {1, 0});
  }
  const double length = std::sqrt(stencil.distance_squared(0, 1));
  place(2, {(stencil.y[0] - stencil.y[1]) / length, (stencil.x[1] - stencil.x[0]) / length});
}

/// A breakline overrules the points that lie on it.
bool is_visible(const Barriers& lines, const Site& site, const Point& point) {
  return !lines.hide(site.viewpoint, {point.x, point.y}) &&
         !lines.is_on_breakline({point.x, point.y});
}

}  // namespace

void StencilSelector::select(const Site& site, Stencil& stencil) {
  const Disc& disc = site.disc;
  Search search{disc, kFirstReach, &site};
  if (!fills_nearby(site)) {
    fill(search);
  }
  const auto hidden = static_cast<int>(hidden_.size());
  const std::size_t own_points = chosen_.size();
  if (hidden > 0 && own_points <= kUsualPoints && input_.breakline_vertices() != nullptr) {
    add_breakline_vertices(search);
  }
  const bool has_vertices = chosen_.size() > own_points;
  const bool is_blind = chosen_.empty();
  if (is_blind) {
    search = {disc, kFirstReach, nullptr};
    fill(search);
  }
  if (!has_vertices) {
    add_cross_track_points(tree_, disc, kStencilSize, chosen_, [&](const Point& point) {
      return is_blind || (&point != site.left_out && is_visible(input_.barriers(), site, point));
    });
  }

  stencil = {.size = static_cast<int>(chosen_.size()),
             .hidden = hidden,
             .is_blind = is_blind,
             .has_vertices = has_vertices,
             .base = chosen_[0]->z,
             .heights = {}};
  const double scale = 1 / disc.radius;
  for (int i = 0; i < stencil.size; ++i) {
    stencil.x[i] = (chosen_[i]->x - disc.x) * scale;
    stencil.y[i] = (chosen_[i]->y - disc.y) * scale;
    stencil.z[i] = chosen_[i]->z - stencil.base;
    stencil.heights.add(stencil.z[i]);
  }
  if (input_.has_noise()) {
    set_noise(has_vertices ? own_points : chosen_.size(), stencil);
  }
  choose_anchors(stencil);
  if (hidden > 0 && !stencil.spans_plane()) {
    lend_slope(slope_round(**std::ranges::min_element(
                   chosen_, {}, [](const Point* p) { return std::tie(p->x, p->y); })),
               disc.radius, stencil);
    choose_anchors(stencil);
  }
}

bool StencilSelector::fills_nearby(const Site& site) {
  const double reach = std::sqrt(kPointsToFill / std::max(site.points, 1));
  if (reach >= kFirstReach || !input_.barriers().empty()) {
    return false;
  }
  choose({site.disc, reach, &site});
  return chosen_.size() == kStencilSize;
}

Vector StencilSelector::slope_round(Point point) {
  // Nothing here depends on the patch's disc, so all the patches of a pocket get the same slope.
  const double radius = spacing_at(tree_, point).radius;
  Site site{{point.x + 0.0137 * radius, point.y + 0.0293 * radius, radius}, {point.x, point.y}};
  Search search{site.disc, kFirstReach, &site};
  fill(search);
  if (hidden_.empty()) {
    return {};
  }
  const auto distance = [&](const Point* p) {
    return distance_squared({p->x, p->y}, {site.disc.x, site.disc.y});
  };
  const Point* const nearest = std::ranges::min(hidden_, {}, distance);
  site.viewpoint = {nearest->x, nearest->y};
  for (const Site* limits : std::array<const Site*, 2>{&site, nullptr}) {
    search = {site.disc, kFirstReach, limits};
    fill(search);
    // The slope is that of the points beside the pocket, and not of a whole hill.
    std::ranges::sort(chosen_, {}, distance);
    std::vector<Point> points{*nearest};
    for (const Point* near : std::span(chosen_).first(std::min(chosen_.size(), kUsualPoints))) {
      points.push_back(*near);
    }
    if (const Trend trend = fit_trend(points); trend.is_determined) {
      return trend.slope;
    }
  }
  return {};
}

bool StencilSelector::may_use(const Site& site, const Point& point) {
  if (&point == site.left_out) {
    return false;
  }
  if (is_visible(near_lines_, site, point)) {
    return true;
  }
  hidden_.push_back(&point);
  return false;
}

void StencilSelector::fill(Search& search) {
  const Disc& disc = search.disc;
  const double whole = tree_.root().box.farthest_squared(disc.x, disc.y) / square(disc.radius);
  const std::size_t wanted = std::min<std::size_t>(kStencilSize, tree_.points().size());
  // Between faults, a stencil could be filled only from far away, which costs much and helps
  // little. A disc with no point of its own must extrapolate, and is worth one wider search.
  const auto is_walled_in = [&] {
    const bool has_enough =
        chosen_.size() > kUsualPoints && (held_count_ > 0 || search.reach > kFirstReach);
    return !hidden_.empty() &&
           (has_enough || near_lines_.enclose(search.limits->viewpoint,
                                              {disc.x, disc.y, search.reach * disc.radius}));
  };
  choose(search);
  while (chosen_.size() < wanted && square(search.reach) <= whole && search.reach < kLastReach &&
         !is_walled_in()) {
    search.reach *= kWidening;
    choose(search);
  }
}

void StencilSelector::add_breakline_vertices(const Search& search) {
  const Disc& disc = search.disc;
  // With no room among the held points, all the vertices become candidates.
  held_count_ = kStencilSize;
  candidates_.count = 0;
  const PointTree& vertices = *input_.breakline_vertices();
  collect(vertices, vertices.root(), search);
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    held_[2 * i] = static_cast<float>((chosen_[i]->x - disc.x) / disc.radius);
    held_[2 * i + 1] = static_cast<float>((chosen_[i]->y - disc.y) / disc.radius);
  }
  take_candidates([&](int index) {
    return near_lines_.separate(search.limits->viewpoint, {offered_[index]->x, offered_[index]->y});
  });
}

void StencilSelector::set_noise(std::size_t points, Stencil& stencil) const {
  const auto noise = [&](std::size_t i) { return i < points ? input_.noise(chosen_[i]) : 0; };
  double mean = 0;
  for (std::size_t i = 0; i < points; ++i) {
    mean += noise(i) / static_cast<double>(points);
  }
  stencil.noise = mean;
  for (int i = 0; i < stencil.size; ++i) {
    const double fraction = mean > 0 ? square(noise(i) / mean) : 0;
    stencil.noise_ratios[i] = static_cast<float>(fraction + kLeastNoiseRatio);
  }
}

void StencilSelector::choose(const Search& search) {
  tree_.trim();
  held_count_ = 0;
  candidates_.count = 0;
  collect(tree_, tree_.root(), search);
  const Site* const site = search.limits;
  const Disc& disc = search.disc;
  near_lines_.set_to_part(input_.barriers(), {disc.x, disc.y, search.reach * disc.radius});
  hidden_.clear();
  Veto veto;
  // Visibility tests are expensive, so only the points that are about to be taken are tested.
  if (site != nullptr && (site->left_out != nullptr || !near_lines_.empty())) {
    veto = [this, site](int index) { return !may_use(*site, *offered_[index]); };
    drop_unusable_held(*site);
  }
  chosen_.assign(held_points_.begin(), held_points_.begin() + held_count_);
  take_candidates(veto);
}

void StencilSelector::take_candidates(const Veto& veto) {
  std::array<int, kStencilSize> taken{};
  const std::size_t count = thin_outward(candidates_, std::span(held_).first(2 * chosen_.size()),
                                         std::span(taken).subspan(chosen_.size()), veto);
  for (const int index : std::span(taken).subspan(chosen_.size(), count)) {
    chosen_.push_back(offered_[index]);
  }
}

void StencilSelector::drop_unusable_held(const Site& site) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < held_count_; ++i) {
    if (may_use(site, *held_points_[i])) {
      held_points_[kept] = held_points_[i];
      held_[2 * kept] = held_[2 * i];
      held_[2 * kept + 1] = held_[2 * i + 1];
      ++kept;
    }
  }
  held_count_ = kept;
}

void StencilSelector::collect(const PointTree& tree, const Node& node, const Search& search) {
  const Disc& disc = search.disc;
  if (node.is_leaf()) {
    offer(tree.points(node), search);
  }
  const double limit = square(search.reach * disc.radius);
  const double small = square(kSmallNode * kSeparation);
  for (const Node& child : tree.children(node)) {
    const double distance = child.box.nearest_squared(disc.x, disc.y);
    if (distance >= limit) {
      continue;
    }
    if (square(child.box.side()) < small * distance && distance >= square(disc.radius)) {
      offer(tree.points(child).subspan(child.count / 2, 1), search);
    } else {
      collect(tree, child, search);
    }
  }
}

void StencilSelector::offer(std::span<const Point> points, const Search& search) {
  std::size_t count = candidates_.count;
  if (const std::size_t room = count + points.size() + Candidates::kPadding;
      offered_.size() < room) {
    offered_.resize(2 * room);
    candidates_.x.resize(2 * room);
    candidates_.y.resize(2 * room);
    candidates_.clearance.resize(2 * room);
    candidates_.rank.resize(2 * room);
  }
  const Disc disc = search.disc;
  const double scale = 1 / disc.radius;
  const double limit = square(search.reach * disc.radius);
  const double inner = square(disc.radius);
  std::size_t held = held_count_;
  // Each point is written to both lists and counted in one, because a branch here would be
  // unpredictable.
  for (const Point& point : points) {
    const double distance = square(point.x - disc.x) + square(point.y - disc.y);
    const bool is_held = distance < (held < kStencilSize ? inner : 0);
    held_points_[held] = offered_[count] = &point;
    held_[2 * held] = candidates_.x[count] = static_cast<float>((point.x - disc.x) * scale);
    held_[2 * held + 1] = candidates_.y[count] = static_cast<float>((point.y - disc.y) * scale);
    held += static_cast<std::size_t>(is_held);
    count += static_cast<std::size_t>(distance < limit) - static_cast<std::size_t>(is_held);
  }
  held_count_ = held;
  candidates_.count = std::min(count, Candidates::kMost);
}

}  // namespace nlpum::adaptive
