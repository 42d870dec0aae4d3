// SPDX-License-Identifier: MIT
#include "filter/surface/sites.hpp"

#include <cmath>
#include <map>
#include <numbers>

namespace nlpum::plugin {
namespace {

using adaptive::Box;

/// In metres. Neither filter looks so far.
constexpr double kGapBetweenSites = 512;
/// More are lone points rather than surveys, and would be slow to tell apart.
constexpr std::size_t kMostSites = 1000;

/// The box of the points in each square that has any. No square is wide enough to join two sites.
struct FindBoxes {
  MetricFrame frame;

  std::vector<Box> operator()(const PointBatch& batch, int /*threads*/) const {
    std::map<std::array<std::int64_t, 2>, Box> boxes;
    auto last = boxes.end();
    for (const Point& point : batch.points) {
      const Point at = frame(point);
      const std::array key{static_cast<std::int64_t>(at.x / kGapBetweenSites),
                           static_cast<std::int64_t>(at.y / kGapBetweenSites)};
      if (last == boxes.end() || last->first[0] != key[0] || last->first[1] != key[1])
        last = boxes.try_emplace(key).first;
      last->second.x.add(point.x);
      last->second.y.add(point.y);
    }
    std::vector<Box> found;
    found.reserve(boxes.size());
    for (const auto& [key, box] : boxes) found.push_back(box);
    return found;
  }
};

bool are_near(const Box& first, const Box& second, const MetricFrame& frame) {
  const auto gap = [](const adaptive::Range& a, const adaptive::Range& b) {
    return std::max(a.low - b.high, b.low - a.high);
  };
  return gap(first.x, second.x) * frame.scale.x <= kGapBetweenSites &&
         gap(first.y, second.y) * frame.scale.y <= kGapBetweenSites;
}

}  // namespace

MetricFrame CloudUnits::frame_of(const Box& box) const {
  const double east =
      geographic ? metres * std::cos(box.y.middle() * std::numbers::pi / 180) : metres;
  return {{box.x.low, box.y.low}, {east, metres, up}};
}

std::vector<Site> find_sites(std::initializer_list<const Cloud*> clouds, const Box& box,
                             const CloudUnits& units) {
  const MetricFrame whole = units.frame_of(box);
  std::vector<Box> boxes;
  for (const Cloud* cloud : clouds) {
    for (Box grown : joined(cloud->ask(FindBoxes{whole}))) {
      const auto absorb = [&](const Box& other) {
        const bool is_near = are_near(grown, other, whole);
        if (is_near) grown.add(other);
        return is_near;
      };
      while (std::erase_if(boxes, absorb) > 0) continue;
      boxes.push_back(grown);
    }
  }
  if (boxes.size() > kMostSites) return {{box, whole}};
  std::ranges::sort(boxes, {}, [](const Box& site) { return std::pair(site.x.low, site.y.low); });
  std::vector<Site> sites;
  sites.reserve(boxes.size());
  for (const Box& site : boxes) sites.push_back({site, units.frame_of(site)});
  return sites;
}

}  // namespace nlpum::plugin
