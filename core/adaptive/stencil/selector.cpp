// SPDX-License-Identifier: MIT
#include "adaptive/stencil/selector.hpp"

#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "adaptive/common/stencil.hpp"
#include "adaptive/stencil/constants.hpp"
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

/// The points at least `offset` from `origin` along the unit normal.
struct HalfPlane {
  Point origin;
  double normal_x;
  double normal_y;
  double offset;

  [[nodiscard]] bool holds(double x, double y) const {
    return (x - origin.x) * normal_x + (y - origin.y) * normal_y >= offset;
  }
  [[nodiscard]] bool meets(const Box& box) const {
    return holds(normal_x > 0 ? box.x.high : box.x.low, normal_y > 0 ? box.y.high : box.y.low);
  }
};

void find_nearest(const PointTree& tree, const Node& node, const Disc& disc, const HalfPlane& side,
                  PointTree::Neighbour& best) {
  if (!side.meets(node.box) || node.box.nearest_squared(disc.x, disc.y) >= best.distance_squared) {
    return;
  }
  tree.trim();
  for (const Node& child : tree.children(node)) {
    find_nearest(tree, child, disc, side, best);
  }
  for (const Point& point : node.is_leaf() ? tree.points(node) : std::span<const Point>()) {
    const double distance = square(point.x - disc.x) + square(point.y - disc.y);
    if (distance < best.distance_squared && side.holds(point.x, point.y)) {
      best = {distance, &point};
    }
  }
}

const Point* nearest_in(const PointTree& tree, const Disc& disc, const HalfPlane& side) {
  const double whole = tree.root().box.farthest_squared(disc.x, disc.y);
  PointTree::Neighbour best{square(disc.radius), nullptr};
  while (best.point == nullptr && best.distance_squared <= whole) {
    best.distance_squared *= 64;
    find_nearest(tree, tree.root(), disc, side, best);
  }
  return best.point;
}

/// If the chosen points all lie along one line, as on a dense track, this adds the nearest point on
/// each side of the line, however far away it is. The last chosen points are dropped if there would
/// be more than `most`.
void add_cross_track_points(const PointTree& tree, const Disc& disc, std::size_t most,
                            std::vector<const Point*>& chosen,
                            const std::function<bool(const Point&)>& may_use) {
  const Point& first = *chosen.front();
  const double dx = chosen.back()->x - first.x;
  const double dy = chosen.back()->y - first.y;
  const double length = std::sqrt(dx * dx + dy * dy);
  if (length == 0) {
    return;
  }
  const std::array sides{
      HalfPlane{first, -dy / length, dx / length, kTrackHalfWidth * disc.radius},
      HalfPlane{first, dy / length, -dx / length, kTrackHalfWidth * disc.radius}};
  for (const Point* point : chosen) {
    if (sides[0].holds(point->x, point->y) || sides[1].holds(point->x, point->y)) {
      return;
    }
  }
  std::size_t added = 0;
  for (const HalfPlane& side : sides) {
    if (const Point* found = nearest_in(tree, disc, side); found != nullptr && may_use(*found)) {
      chosen.push_back(found);
      ++added;
    }
  }
  if (chosen.size() > most) {
    chosen.erase(chosen.begin() + static_cast<std::ptrdiff_t>(most - added),
                 chosen.end() - static_cast<std::ptrdiff_t>(added));
  }
}

}  // namespace

void StencilSelector::select(const Site& site, Sampling sampling, Stencil& stencil) {
  const Disc& disc = site.disc;
  const bool is_limited = site.left_out != nullptr || !input_.barriers().empty();
  Search search{disc,
                kFirstReach,
                {kSeparation, sampling == Sampling::kLines ? kLinesOnset : kOnset},
                is_limited ? &site : nullptr};
  fill(search);
  if (chosen_.empty()) {
    // Faults enclose the viewpoint but no point, so they are ignored.
    search.limits = nullptr;
    fill(search);
  }
  add_cross_track_points(tree_, disc, kStencilSize, chosen_, [&](const Point& point) {
    return search.limits == nullptr || may_use(site, point);
  });

  stencil = {.size = static_cast<int>(chosen_.size()),
             .sampling = sampling,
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
    set_noise(stencil);
  }
  choose_anchors(stencil);
}

bool StencilSelector::may_use(const Site& site, const Point& point) const {
  return &point != site.left_out && !input_.barriers().hide(site.viewpoint, {point.x, point.y});
}

void StencilSelector::fill(Search search) {
  const Disc& disc = search.disc;
  double whole = tree_.root().box.farthest_squared(disc.x, disc.y) / square(disc.radius);
  const std::size_t wanted = std::min<std::size_t>(kStencilSize, tree_.points().size());
  for (choose(search); chosen_.size() < wanted;) {
    const std::size_t before = chosen_.size();
    if (before >= kEnoughBetweenFaults && search.reach > kFirstReach && is_walled(search)) {
      break;
    }
    if (square(search.reach) <= whole && search.reach < kLastReach) {
      search.reach *= kWidening;
      choose(search);
      if (before > 0 && chosen_.size() == before && is_walled(search)) {
        // Faults hide all the new points, so a wider search would only cost time.
        search.reach /= kWidening;
        whole = 0;
      }
    } else if (search.thinning.separation > kLeastSeparation && before > 0) {
      search.thinning.separation /= 3;
      choose(search);
    } else {
      break;
    }
  }
}

void StencilSelector::set_noise(Stencil& stencil) const {
  double mean = 0;
  for (const Point* point : chosen_) {
    mean += input_.noise(point) / stencil.size;
  }
  stencil.noise = mean;
  for (int i = 0; i < stencil.size; ++i) {
    const double fraction = mean > 0 ? square(input_.noise(chosen_[i]) / mean) : 0;
    stencil.noise_ratios[i] = static_cast<float>(fraction + kLeastNoiseRatio);
  }
}

void StencilSelector::choose(const Search& search) {
  tree_.trim();
  held_count_ = 0;
  candidates_.count = 0;
  collect(tree_.root(), search);
  const Site* const site = search.limits;
  Veto veto;
  // Visibility tests are expensive, so only the points that are about to be taken are tested.
  if (site != nullptr && (site->left_out != nullptr || is_walled(search))) {
    veto = [this, site](int index) { return !may_use(*site, *offered_[index]); };
    drop_unusable_held(*site);
  }
  chosen_.assign(held_points_.begin(), held_points_.begin() + held_count_);
  std::array<int, kStencilSize> taken{};
  const std::size_t count =
      thin_outward(candidates_, std::span(held_).first(2 * held_count_), search.thinning,
                   std::span(taken).subspan(chosen_.size()), veto);
  for (const int index : std::span(taken).subspan(chosen_.size(), count)) {
    chosen_.push_back(offered_[index]);
  }
}

bool StencilSelector::is_walled(const Search& search) const {
  const Disc& disc = search.disc;
  return input_.barriers().reach_into({disc.x, disc.y, search.reach * disc.radius});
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

void StencilSelector::collect(const Node& node, const Search& search) {
  const Disc& disc = search.disc;
  if (node.is_leaf()) {
    offer(tree_.points(node), search);
  }
  const double limit = square(search.reach * disc.radius);
  const double small = square(kSmallNode * search.thinning.separation);
  for (const Node& child : tree_.children(node)) {
    const double distance = child.box.nearest_squared(disc.x, disc.y);
    if (distance >= limit) {
      continue;
    }
    if (square(child.box.side()) < small * distance && distance >= square(disc.radius)) {
      offer(tree_.points(child).subspan(child.count / 2, 1), search);
    } else {
      collect(child, search);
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
