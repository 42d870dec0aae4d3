// SPDX-License-Identifier: MIT
#include "job/canopy_lines.hpp"

#include <cmath>
#include <utility>

#include "model/cross_validation.hpp"

namespace nlpum::plugin {
namespace {

/// In metres. A line belongs to a surface that passes this near it, whichever of them is wrong.
constexpr double kNearLine = 2;

/// The line with a vertex at least every `step`, and which of those are its own.
std::pair<Line, std::vector<bool>> subdivided(const Line& line, double step) {
  constexpr double kMostSteps = 10'000;
  Line fine{line[0]};
  std::vector<bool> is_own{true};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point& from = line[i - 1];
    const Point& to = line[i];
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    const int steps = static_cast<int>(std::clamp(std::ceil(length / step), 1.0, kMostSteps));
    for (int done = 1; done <= steps; ++done) {
      const double share = 1.0 * done / steps;
      fine.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
                      std::lerp(from.z, to.z, share)});
      is_own.push_back(done == steps);
    }
  }
  return {std::move(fine), std::move(is_own)};
}

/// Drops the stretches that lie farther than kNearLine to one side of the job's own surface. `side`
/// turns a difference in z into metres towards that side.
void drop_stretches(LayerJob& job, double step, double side) {
  const std::vector<Line> lines = std::exchange(job.options.adaptive.breaklines, {});
  if (lines.empty()) return;
  const Surface surface = Model::heights(job.cloud, job.options).open(job.options.threads);
  for (const Line& line : lines) {
    const auto [fine, is_own] = subdivided(line, step);
    const std::vector<double> levels = values_at(surface, fine);
    std::vector<bool> is_kept(fine.size() + 1);
    for (std::size_t i = 0; i < fine.size(); ++i)
      is_kept[i] = (fine[i].z - levels[i]) * side < kNearLine;
    Line stretch;
    for (std::size_t i = 0; i < fine.size(); ++i) {
      if (!is_kept[i]) continue;
      if (stretch.empty() || is_own[i] || !is_kept[i + 1]) stretch.push_back(fine[i]);
      if (is_kept[i + 1]) continue;
      if (stretch.size() > 1) job.options.adaptive.breaklines.push_back(stretch);
      stretch.clear();
    }
  }
}

}  // namespace

void share_breaklines(LayerJob& top, LayerJob& ground, const Axes& axes) {
  const double step = 1 / (top.options.geographic ? kMetresPerDegree : axes.metres);
  const double up = axes.z_scale * axes.metres * (axes.z_is_depth ? -1 : 1);
  drop_stretches(top, step, -up);
  drop_stretches(ground, step, up);
}

}  // namespace nlpum::plugin
