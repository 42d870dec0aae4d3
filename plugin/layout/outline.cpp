// SPDX-License-Identifier: MIT
#include "layout/outline.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

namespace nlpum::plugin {
namespace {

constexpr std::size_t kStrips = 256;

/// Andrew's monotone chain.
Line hull_of(Line points) {
  std::ranges::sort(points, {}, [](const Point& p) { return std::pair(p.x, p.y); });
  Line ring;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = ring.size();
    for (const Point& p : points) {
      while (ring.size() >= start + 2) {
        const Point& a = ring[ring.size() - 2];
        const Point& b = ring.back();
        if ((b.x - a.x) * (p.y - a.y) > (b.y - a.y) * (p.x - a.x)) break;
        ring.pop_back();
      }
      ring.push_back(p);
    }
    if (half == 0) ring.pop_back();
    std::ranges::reverse(points);
  }
  return ring;
}

struct WrapBatch {
  Line operator()(const PointBatch& batch, int /*threads*/) const {
    // A few at a time, to spare a copy of them all.
    constexpr std::size_t kAtOnce = 4096;
    Line ring;
    for (std::span<const Point> points = batch.points; !points.empty();) {
      const auto next = points.first(std::min(points.size(), kAtOnce + ring.size()));
      ring.insert(ring.end(), next.begin(), next.end());
      ring = hull_of(std::move(ring));
      points = points.subspan(next.size());
    }
    return ring;
  }
};

}  // namespace

Outline::Outline(const std::vector<Line>& rings) : y_range_{HUGE_VAL, -HUGE_VAL}, strips_(kStrips) {
  for (const Line& ring : rings) {
    for (const Point& p : ring) {
      y_range_ = {std::min(y_range_.from, p.y), std::max(y_range_.to, p.y)};
      slack_ = std::max(slack_, 1e-13 * std::max(std::abs(p.x), std::abs(p.y)));
    }
  }
  for (const Line& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const auto [low, high] = std::minmax(ring[i - 1].y, ring[i].y);
      for (std::size_t strip = strip_of(low); strip <= strip_of(high); ++strip) {
        strips_[strip].push_back({ring[i - 1], ring[i]});
      }
    }
  }
}

std::size_t Outline::strip_of(double y) const {
  const double share = (y - y_range_.from) / (y_range_.to - y_range_.from);
  return share > 0 ? static_cast<std::size_t>(std::min(share, 1.0) * (kStrips - 1)) : 0;
}

void Outline::add_spans(double y, std::vector<Edges>& spans) const {
  std::vector<std::pair<double, int>> crossings;
  for (const auto& [a, b] : strips_[strip_of(y)]) {
    if ((a.y > y) == (b.y > y)) continue;
    crossings.emplace_back(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x), a.y > y ? 1 : -1);
  }
  std::ranges::sort(crossings);
  int winding = 0;
  for (const auto& [x, turn] : crossings) {
    if (winding == 0) spans.push_back({x - slack_, x});
    spans.back().to = x + slack_;
    winding += turn;
  }
}

void Outline::clear_outside(std::span<const double> x, double y,
                            std::span<std::uint8_t> flags) const {
  std::vector<Edges> spans;
  add_spans(y - slack_, spans);
  add_spans(y + slack_, spans);
  // Negating a descending row makes it ascend.
  const double sign = x.front() <= x.back() ? 1 : -1;
  const auto along = [sign](double at) { return sign * at; };
  for (Edges& span : spans) span = sign > 0 ? span : Edges{-span.to, -span.from};
  std::ranges::sort(spans, {}, &Edges::from);
  std::ptrdiff_t done = 0;
  for (const Edges& span : spans) {
    const auto first = std::ranges::lower_bound(x, span.from, {}, along) - x.begin();
    std::fill(flags.begin() + done, flags.begin() + std::max(first, done), 0);
    done = std::max(done, std::ranges::upper_bound(x, span.to, {}, along) - x.begin());
  }
  std::fill(flags.begin() + done, flags.end(), 0);
}

std::vector<Edges> Outline::spans_between(double low, double high) const {
  std::vector<Edges> spans;
  add_spans(low, spans);
  add_spans(high, spans);
  for (std::size_t strip = strip_of(low); strip <= strip_of(high); ++strip) {
    for (const auto& [a, b] : strips_[strip]) {
      if (std::max(a.y, b.y) < low || std::min(a.y, b.y) > high) continue;
      const auto x_within = [&, &a = a, &b = b](const Point& end) {
        const double y = std::clamp(end.y, low, high);
        return y == end.y ? end.x : std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y));
      };
      spans.push_back({std::min(x_within(a), x_within(b)), std::max(x_within(a), x_within(b))});
    }
  }
  std::ranges::sort(spans, {}, &Edges::from);
  return spans;
}

Line convex_hull(const Cloud& cloud) {
  const std::vector<Line> rings = cloud.ask(WrapBatch{});
  return rings.size() == 1 ? rings[0] : hull_of(joined(rings));
}

}  // namespace nlpum::plugin
