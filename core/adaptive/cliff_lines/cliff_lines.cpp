// SPDX-License-Identifier: MIT
#include "adaptive/cliff_lines/cliff_lines.hpp"

#include <numeric>

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/samples.hpp"
#include "adaptive/patch/viewpoints.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kSitesInATask = 1024;
constexpr std::size_t kSitesAtOnce = 128 * kSitesInATask;

/// Appends the cliff samples of the sites' patches, leaving out those beyond the points' box.
void add_samples_of(const PatchSet& patch_set, std::span<const Site> sites,
                    std::vector<CliffSample>& samples) {
  const Box& box = patch_set.input().tree().root().box;
  std::vector<std::vector<CliffSample>> parts(sites.size() / kSitesInATask + 1);
  parallel_chunks(sites.size(), kSitesInATask, patch_set.options().threads,
                  [&](std::size_t first, std::size_t count) {
                    patch_set.for_each(sites.subspan(first, count), [&](const Patch& patch) {
                      add_cliff_samples(patch, parts[first / kSitesInATask]);
                    });
                  });
  for (const std::vector<CliffSample>& part : parts) {
    std::ranges::copy_if(part, std::back_inserter(samples), [&](const CliffSample& sample) {
      return box.nearest_squared(sample.place.x, sample.place.y) == 0 && sample.weight > 0;
    });
  }
}

std::vector<CliffSample> collect_samples(const PatchSet& patch_set) {
  const Box& box = patch_set.input().tree().root().box;
  std::vector<CliffSample> samples;
  std::vector<Site> sites;
  patch_set.cover().for_each(
      [&](const Disc& disc) { return box.nearest_squared(disc.x, disc.y) < square(disc.radius); },
      [&](const Disc& disc, int /*points*/) {
        add_viewpoints(patch_set.input().barriers(), {disc}, sites);
        if (sites.size() >= kSitesAtOnce) {
          add_samples_of(patch_set, sites, samples);
          sites.clear();
        }
      });
  add_samples_of(patch_set, sites, samples);
  std::ranges::stable_sort(samples, std::greater(), &CliffSample::weight);
  return samples;
}

double distance(Vector a, Vector b) { return std::hypot(a.x - b.x, a.y - b.y); }

class LineTracer {
 public:
  LineTracer(std::vector<CliffSample> samples, int threads)
      : samples_(std::move(samples)),
        taken_(samples_.size()),
        tree_(positions(samples_), 0, threads) {}

  std::vector<CliffLine> run() {
    std::vector<CliffLine> lines;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      if (taken_[i]) {
        continue;
      }
      const CliffSample start = local_mean(local_mean(samples_[i], 1).mean, 1).mean;
      std::vector<CliffSample> path{start};
      if (!walk(path, 1)) {
        std::ranges::reverse(path);
        walk(path, -1);
        std::ranges::reverse(path);
      }
      taken_[i] = true;
      for (const CliffSample& sample : path) {
        take(sample, 1, kLineWidth / 2);
      }
      add_line(path, lines);
    }
    return lines;
  }

 private:
  struct LocalMean {
    CliffSample mean;
    /// The weight of the samples ahead that no line has claimed.
    double free_ahead = 0;
    bool goes_on = false;
  };

  static std::vector<Point> positions(const std::vector<CliffSample>& samples) {
    std::vector<Point> points;
    points.reserve(samples.size());
    for (const CliffSample& sample : samples) {
      points.push_back({sample.place.x, sample.place.y, static_cast<double>(points.size())});
    }
    return points;
  }

  /// Calls visit(index, along, across) for the samples that could belong to the line through `at`.
  template <class Visit>
  void for_nearby(const CliffSample& at, int direction, const Visit& visit) const {
    std::array<PointTree::Neighbour, kNearbyCliffSamples> room{};
    for (const PointTree::Neighbour& near : tree_.nearest(at.place.x, at.place.y, room)) {
      const auto index = static_cast<std::size_t>(near.point->z);
      const CliffSample& sample = samples_[index];
      const Vector offset{(sample.place.x - at.place.x) / at.radius,
                          (sample.place.y - at.place.y) / at.radius};
      const double along = direction * (offset.x * at.uphill.y - offset.y * at.uphill.x);
      const double across = offset.x * at.uphill.x + offset.y * at.uphill.y;
      if (sample.uphill.x * at.uphill.x + sample.uphill.y * at.uphill.y > kFacingAlike &&
          std::abs(across) < kLineWidth && std::abs(along) < 1) {
        visit(index, along, across);
      }
    }
  }

  [[nodiscard]] LocalMean local_mean(const CliffSample& at, int direction) const {
    LocalMean local{at};
    CliffSample sum;
    double ahead = 0;
    for_nearby(at, direction, [&](std::size_t index, double along, double across) {
      const CliffSample& sample = samples_[index];
      const double weight =
          sample.weight * std::exp(-(square(along) + square(across)) / (2 * square(kLineBlur)));
      const double offset = (sample.place.x - at.place.x) * sample.uphill.x +
                            (sample.place.y - at.place.y) * sample.uphill.y;
      sum.place = {sum.place.x + weight * offset * sample.uphill.x,
                   sum.place.y + weight * offset * sample.uphill.y};
      sum.uphill = {sum.uphill.x + weight * sample.uphill.x,
                    sum.uphill.y + weight * sample.uphill.y};
      sum.height += weight * sample.height;
      sum.confidence += weight * sample.confidence;
      sum.radius += weight * sample.radius;
      sum.weight += weight;
      if (along > 0) {
        ahead += weight;
        local.free_ahead += taken_[index] ? 0 : weight;
      }
    });
    if (sum.weight > 0) {
      const double norm = std::hypot(sum.uphill.x, sum.uphill.y);
      local.mean = {{at.place.x + sum.place.x / sum.weight, at.place.y + sum.place.y / sum.weight},
                    {sum.uphill.x / norm, sum.uphill.y / norm},
                    sum.height / sum.weight,
                    sum.confidence / sum.weight,
                    sum.radius / sum.weight,
                    sum.weight};
    }
    local.goes_on = local.free_ahead > kLeastUnclaimedFraction * ahead;
    return local;
  }

  void take(const CliffSample& at, int direction, double reach) {
    for_nearby(at, direction, [&](std::size_t index, double along, double) {
      taken_[index] = taken_[index] || std::abs(along) < reach;
    });
  }

  /// Extends the path at its end. Returns whether it has closed on its start.
  bool walk(std::vector<CliffSample>& path, int direction) {
    constexpr std::size_t kLag = 4;
    for (std::size_t steps = 1; steps <= samples_.size() * kLag; ++steps) {
      CliffSample next = path.back();
      const double stride = direction * kLineStep * next.radius;
      next.place = {next.place.x + stride * next.uphill.y, next.place.y - stride * next.uphill.x};
      const LocalMean local = local_mean(local_mean(next, direction).mean, direction);
      const CliffSample& start = path.front();
      if (steps > 2 * kLag && distance(next.place, start.place) < kLineWidth * start.radius &&
          next.uphill.x * start.uphill.x + next.uphill.y * start.uphill.y > kFacingAlike) {
        path.push_back(local.mean);
        path.push_back(path.front());
        return true;
      }
      if (!local.goes_on) {
        break;
      }
      path.push_back(local.mean);
      // Samples are claimed a few steps behind the line's end. Those near the start stay free,
      // because a ring must be able to return to them.
      if (steps > 2 * kLag) {
        take(path[path.size() - kLag], direction, kLineStep);
      }
    }
    return false;
  }

  static void add_line(const std::vector<CliffSample>& path, std::vector<CliffLine>& lines) {
    const auto count = static_cast<double>(path.size());
    CliffLine line;
    double radius = 0;
    for (std::size_t i = 0; i < path.size(); ++i) {
      line.vertices.push_back({path[i].place.x, path[i].place.y, path[i].height});
      line.length += i > 0 ? distance(path[i - 1].place, path[i].place) : 0;
      line.height += path[i].height / count;
      line.confidence += path[i].confidence / count;
      radius += path[i].radius / count;
    }
    line.confidence = std::min(line.confidence, 1.0);
    if (line.length > kShortestLine * radius && line.confidence > kLeastConfidence) {
      lines.push_back(std::move(line));
    }
  }

  std::vector<CliffSample> samples_;
  std::vector<bool> taken_;
  PointTree tree_;  ///< z is an index into samples_.
};

}  // namespace

std::vector<CliffLine> trace_cliff_lines(const PatchSet& patch_set) {
  std::vector<CliffSample> samples = collect_samples(patch_set);
  if (samples.empty()) {
    return {};
  }
  return LineTracer(std::move(samples), patch_set.options().threads).run();
}

}  // namespace nlpum::adaptive
