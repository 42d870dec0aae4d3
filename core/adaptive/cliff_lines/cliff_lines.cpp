// SPDX-License-Identifier: MIT
#include "adaptive/cliff_lines/cliff_lines.hpp"

#include <numeric>

#include "adaptive/cliff/cliff_marks.hpp"
#include "adaptive/patch/fault_views.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

// Lengths are in the patches' radii.
constexpr double kStride = 0.25;
constexpr double kBlurAlong = 0.3;
constexpr double kBlurAcross = 0.35;
/// Marks this close to a line, and facing its way, are part of it.
constexpr double kLineWidth = 0.7;
constexpr double kLongestGap = 1;
constexpr double kShortestLine = 2;
/// The least cosine between a mark's direction and its line's.
constexpr double kFacingAlike = 0.2;
constexpr double kLeastConfidence = 0.5;
constexpr std::size_t kNearbyMarks = 48;
constexpr std::size_t kSitesInATask = 1024;
constexpr std::size_t kSitesAtOnce = 128 * kSitesInATask;

/// Those in the points' box.
void add_marks_of(const Patchwork& patchwork, std::span<const Site> sites,
                  std::vector<Mark>& marks) {
  const Box& box = patchwork.survey().tree().root().box;
  std::vector<std::vector<Mark>> parts(sites.size() / kSitesInATask + 1);
  parallel_chunks(sites.size(), kSitesInATask, patchwork.options().threads,
                  [&](std::size_t first, std::size_t count) {
                    patchwork.for_each(sites.subspan(first, count), [&](const Patch& patch) {
                      add_marks(patch, parts[first / kSitesInATask]);
                    });
                  });
  for (const std::vector<Mark>& part : parts) {
    std::ranges::copy_if(part, std::back_inserter(marks), [&](const Mark& mark) {
      return box.nearest_squared(mark.place.x, mark.place.y) == 0 && mark.weight > 0;
    });
  }
}

std::vector<Mark> collect_marks(const Patchwork& patchwork) {
  const Box& box = patchwork.survey().tree().root().box;
  std::vector<Mark> marks;
  std::vector<Site> sites;
  patchwork.cover().for_each(
      [&](const Disc& disc) { return box.nearest_squared(disc.x, disc.y) < square(disc.radius); },
      [&](const Disc& disc, bool /*is_empty*/) {
        add_views(patchwork.survey().barriers(), {disc}, sites);
        if (sites.size() >= kSitesAtOnce) {
          add_marks_of(patchwork, sites, marks);
          sites.clear();
        }
      });
  add_marks_of(patchwork, sites, marks);
  std::ranges::stable_sort(marks, std::greater(), &Mark::weight);
  return marks;
}

double distance(Vector a, Vector b) { return std::hypot(a.x - b.x, a.y - b.y); }

class Walker {
 public:
  Walker(std::vector<Mark> marks, int threads)
      : marks_(std::move(marks)), taken_(marks_.size()), tree_(positions(marks_), 0, threads) {}

  std::vector<CliffLine> run() {
    std::vector<CliffLine> lines;
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (taken_[i]) {
        continue;
      }
      const Mark start = look(look(marks_[i], 1).mean, 1).mean;
      std::vector<Mark> path{start};
      if (!walk(path, 1)) {
        std::ranges::reverse(path);
        walk(path, -1);
        std::ranges::reverse(path);
      }
      taken_[i] = true;
      for (const Mark& mark : path) {
        take(mark, 1, kLineWidth / 2);
      }
      add_line(path, lines);
    }
    return lines;
  }

 private:
  struct Sight {
    Mark mean;
    double free_ahead = 0;  ///< The share of the weight ahead that no line has taken.
    bool goes_on = false;
  };

  static std::vector<Point> positions(const std::vector<Mark>& marks) {
    std::vector<Point> points;
    points.reserve(marks.size());
    for (const Mark& mark : marks) {
      points.push_back({mark.place.x, mark.place.y, static_cast<double>(points.size())});
    }
    return points;
  }

  /// Calls visit(index, along, across) for the marks that could belong to the line through `at`.
  template <class Visit>
  void for_nearby(const Mark& at, int direction, const Visit& visit) const {
    std::array<PointTree::Neighbour, kNearbyMarks> room{};
    for (const PointTree::Neighbour& near : tree_.nearest(at.place.x, at.place.y, room)) {
      const auto index = static_cast<std::size_t>(near.point->z);
      const Mark& mark = marks_[index];
      const Vector offset{(mark.place.x - at.place.x) / at.radius,
                          (mark.place.y - at.place.y) / at.radius};
      const double along = direction * (offset.x * at.uphill.y - offset.y * at.uphill.x);
      const double across = offset.x * at.uphill.x + offset.y * at.uphill.y;
      if (mark.uphill.x * at.uphill.x + mark.uphill.y * at.uphill.y > kFacingAlike &&
          std::abs(across) < kLineWidth && std::abs(along) < kLongestGap) {
        visit(index, along, across);
      }
    }
  }

  [[nodiscard]] Sight look(const Mark& at, int direction) const {
    Sight sight{at};
    Mark sum;
    double ahead = 0;
    for_nearby(at, direction, [&](std::size_t index, double along, double across) {
      const Mark& mark = marks_[index];
      const double weight =
          mark.weight * std::exp(-(square(along / kBlurAlong) + square(across / kBlurAcross)) / 2);
      const double offset =
          (mark.place.x - at.place.x) * mark.uphill.x + (mark.place.y - at.place.y) * mark.uphill.y;
      sum.place = {sum.place.x + weight * offset * mark.uphill.x,
                   sum.place.y + weight * offset * mark.uphill.y};
      sum.uphill = {sum.uphill.x + weight * mark.uphill.x, sum.uphill.y + weight * mark.uphill.y};
      sum.height += weight * mark.height;
      sum.sureness += weight * mark.sureness;
      sum.radius += weight * mark.radius;
      sum.weight += weight;
      if (along > 0) {
        ahead += weight;
        sight.free_ahead += taken_[index] ? 0 : weight;
      }
    });
    if (sum.weight > 0) {
      const double norm = std::hypot(sum.uphill.x, sum.uphill.y);
      sight.mean = {{at.place.x + sum.place.x / sum.weight, at.place.y + sum.place.y / sum.weight},
                    {sum.uphill.x / norm, sum.uphill.y / norm},
                    sum.height / sum.weight,
                    sum.sureness / sum.weight,
                    sum.radius / sum.weight,
                    sum.weight};
    }
    sight.goes_on = sight.free_ahead > 0.3 * ahead;
    return sight;
  }

  void take(const Mark& at, int direction, double reach) {
    for_nearby(at, direction, [&](std::size_t index, double along, double) {
      taken_[index] = taken_[index] || std::abs(along) < reach;
    });
  }

  /// Extends the path at its end. Returns whether it has closed on its start.
  bool walk(std::vector<Mark>& path, int direction) {
    constexpr std::size_t kLag = 4;
    for (std::size_t steps = 1; steps <= marks_.size() * kLag; ++steps) {
      Mark next = path.back();
      const double stride = direction * kStride * next.radius;
      next.place = {next.place.x + stride * next.uphill.y, next.place.y - stride * next.uphill.x};
      const Sight sight = look(look(next, direction).mean, direction);
      const Mark& start = path.front();
      if (steps > 2 * kLag && distance(next.place, start.place) < kLineWidth * start.radius &&
          next.uphill.x * start.uphill.x + next.uphill.y * start.uphill.y > kFacingAlike) {
        path.push_back(sight.mean);
        path.push_back(path.front());
        return true;
      }
      if (!sight.goes_on) {
        break;
      }
      path.push_back(sight.mean);
      // Marks are taken well behind the walker, and not near the start, which a ring comes back to.
      if (steps > 2 * kLag) {
        take(path[path.size() - kLag], direction, kStride);
      }
    }
    return false;
  }

  static void add_line(const std::vector<Mark>& path, std::vector<CliffLine>& lines) {
    const auto count = static_cast<double>(path.size());
    CliffLine line;
    double radius = 0;
    for (std::size_t i = 0; i < path.size(); ++i) {
      line.vertices.push_back({path[i].place.x, path[i].place.y, path[i].height});
      line.length += i > 0 ? distance(path[i - 1].place, path[i].place) : 0;
      line.height += path[i].height / count;
      line.confidence += path[i].sureness / count;
      radius += path[i].radius / count;
    }
    line.confidence = std::min(line.confidence, 1.0);
    if (line.length > kShortestLine * radius && line.confidence > kLeastConfidence) {
      lines.push_back(std::move(line));
    }
  }

  std::vector<Mark> marks_;
  std::vector<bool> taken_;
  PointTree tree_;  ///< z is an index into marks_.
};

}  // namespace

std::vector<CliffLine> trace_cliff_lines(const Patchwork& patchwork) {
  std::vector<Mark> marks = collect_marks(patchwork);
  if (marks.empty()) {
    return {};
  }
  return Walker(std::move(marks), patchwork.options().threads).run();
}

}  // namespace nlpum::adaptive
