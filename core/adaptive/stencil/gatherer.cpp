// SPDX-License-Identifier: MIT
#include "adaptive/stencil/gatherer.hpp"

#include "adaptive/stencil/anchors.hpp"
#include "adaptive/stencil/flanks.hpp"

namespace nlpum::adaptive {
namespace {

constexpr double kSeparation = 0.5;
/// Relaxed down to this, where the points that there are all crowd together.
constexpr double kLeastSeparation = 0.005;
/// Scattered points are best taken as they come; lines must be thinned from the start.
constexpr double kOnset = 1;
constexpr double kLinesOnset = 0.5;
constexpr double kFirstReach = 2.8;
constexpr double kWidening = 2.5;
/// A strip between faults fills a stencil only from far away, at great cost and to little use.
constexpr std::size_t kEnoughBetweenFaults = 16;
constexpr double kLastReach = 500;
constexpr double kLeastNoiseShare = 1e-6;
/// A node smaller than this share of the separation stands as one of its points.
constexpr double kSmallNode = 0.5;

}  // namespace

void Gatherer::gather(const Site& site, Layout layout, Stencil& stencil) {
  const Disc& disc = site.disc;
  const bool is_limited = site.left_out != nullptr || !survey_.barriers().empty();
  Search search{disc,
                kFirstReach,
                {kSeparation, layout == Layout::kLines ? kLinesOnset : kOnset},
                is_limited ? &site : nullptr};
  fill(search);
  if (chosen_.empty()) {
    // Faults enclose the eye, and no point with it: the ground outside is the best guess.
    search.limits = nullptr;
    fill(search);
  }
  add_flanks(tree_, disc, kStencilSize, chosen_,
             [&](const Point& point) { return search.limits == nullptr || may_use(site, point); });

  stencil = {.size = static_cast<int>(chosen_.size()),
             .layout = layout,
             .base = chosen_[0]->z,
             .heights = {}};
  const double scale = 1 / disc.radius;
  for (int i = 0; i < stencil.size; ++i) {
    stencil.x[i] = (chosen_[i]->x - disc.x) * scale;
    stencil.y[i] = (chosen_[i]->y - disc.y) * scale;
    stencil.z[i] = chosen_[i]->z - stencil.base;
    stencil.heights.add(stencil.z[i]);
  }
  if (survey_.has_noise()) {
    set_noise(stencil);
  }
  choose_anchors(stencil);
}

bool Gatherer::may_use(const Site& site, const Point& point) const {
  return &point != site.left_out && !survey_.barriers().hide(site.eye, {point.x, point.y});
}

void Gatherer::fill(Search search) {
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
        // Walled in: a wider search would only wade through hidden points.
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

void Gatherer::set_noise(Stencil& stencil) const {
  double mean = 0;
  for (const Point* point : chosen_) {
    mean += survey_.noise(point) / stencil.size;
  }
  stencil.noise = mean;
  for (int i = 0; i < stencil.size; ++i) {
    const double share = mean > 0 ? square(survey_.noise(chosen_[i]) / mean) : 0;
    stencil.noise_shares[i] = static_cast<float>(share + kLeastNoiseShare);
  }
}

void Gatherer::choose(const Search& search) {
  tree_.trim();
  held_count_ = 0;
  candidates_.count = 0;
  collect(tree_.root(), search);
  const Site* const site = search.limits;
  Veto veto;
  // Lines of sight are dear, so they are drawn only to the points that would be taken.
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

bool Gatherer::is_walled(const Search& search) const {
  const Disc& disc = search.disc;
  return survey_.barriers().reach_into({disc.x, disc.y, search.reach * disc.radius});
}

void Gatherer::drop_unusable_held(const Site& site) {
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

void Gatherer::collect(const Node& node, const Search& search) {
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

void Gatherer::offer(std::span<const Point> points, const Search& search) {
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
  // Each point is written to both lists and counted in one, since a branch would be a coin toss.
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
