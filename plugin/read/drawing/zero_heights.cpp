// SPDX-License-Identifier: MIT
// Tells a height of 0 from no height.

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "read/common/line_sampler.hpp"
#include "read/drawing/drawing.hpp"
#include "read/drawing/nearest_points.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kHeightsAround = 12;
constexpr std::size_t kFewestHeightsAround = 3;
/// A line is tried at so many places, of which this share must suit a height of 0.
constexpr std::size_t kTrialsAlongLine = 24;
constexpr double kLeastShareAtZero = 0.75;
/// The contour next to that at 0 is about one interval from it.
constexpr double kMostIntervals = 1.5;

bool is_at_zero(const Figure& figure) {
  return figure.vertices[0].z == 0 && is_level(figure.vertices);
}

bool touches_zero(const Figure& figure) {
  return std::ranges::any_of(figure.vertices, [](const Point& vertex) { return vertex.z == 0; });
}

bool is_contour_line(const Figure& figure) {
  return figure.kind == Figure::Kind::kLine && is_level(figure.vertices) && !is_at_zero(figure);
}

bool names_contours(const std::string& layer) {
  constexpr std::array<std::string_view, 10> kWords{"contour", "coast", "shore", "major", "majr",
                                                    "index",   "isoba", "isoli", "curva", "courbe"};
  const std::string lower = lower_case(layer);
  return std::ranges::any_of(
      kWords, [&](std::string_view word) { return lower.find(word) != std::string::npos; });
}

/// The vertices that are not at 0 and, along contours, points between them.
std::vector<Point> known_heights(const std::vector<Figure>& figures, bool of_contours) {
  std::vector<Point> points;
  LineSampler sampler({}, "");
  for (const Figure& figure : figures) {
    if (of_contours && !is_contour_line(figure)) continue;
    std::ranges::copy_if(figure.vertices, std::back_inserter(points),
                         [](const Point& vertex) { return vertex.z != 0; });
    if (of_contours) sampler.measure(figure.vertices);
  }
  for (const Figure& figure : figures) {
    if (sampler.has_long_segments() && is_contour_line(figure))
      sampler.sample(figure.vertices, [&](const Point& point) { points.push_back(point); });
  }
  return points;
}

/// How far from 0 a contour beside that at 0 can be. It is 0 if the levels stop short of 0.
double level_beside_zero(const std::set<double>& levels, bool has_only_contours) {
  if (levels.empty()) return 0;
  const auto above = levels.upper_bound(0);
  if (above != levels.begin() && above != levels.end()) return std::max(*above, -*std::prev(above));
  const bool rises = above == levels.begin();
  const double first = rises ? *levels.begin() : -*levels.rbegin();
  if (levels.size() == 1) return has_only_contours ? first : 0;
  const double second = rises ? *std::next(levels.begin()) : -*std::next(levels.rbegin());
  return first <= kMostIntervals * (second - first) ? first : 0;
}

struct HeightEstimate {
  double z;
  double doubt;
};

/// By the plane that fits the points best.
HeightEstimate estimate_at(const Point& place, const std::vector<NearestPoints::Found>& near) {
  const auto count = static_cast<double>(near.size());
  const auto mean = [&](const auto& term) {
    double sum = 0;
    for (const auto& found : near) sum += term(found.point);
    return sum / count;
  };
  const Point centre{mean([](const Point& p) { return p.x; }),
                     mean([](const Point& p) { return p.y; }),
                     mean([](const Point& p) { return p.z; })};
  const auto covariance = [&](double Point::*a, double Point::*b) {
    return mean([&](const Point& p) { return (p.*a - centre.*a) * (p.*b - centre.*b); });
  };
  // Points on one line then give no slope across it.
  const double ridge = 1e-3 * (covariance(&Point::x, &Point::x) + covariance(&Point::y, &Point::y));
  const double xx = covariance(&Point::x, &Point::x) + ridge;
  const double yy = covariance(&Point::y, &Point::y) + ridge;
  const double xy = covariance(&Point::x, &Point::y);
  const double xz = covariance(&Point::x, &Point::z);
  const double yz = covariance(&Point::y, &Point::z);
  const double determinant = xx * yy - xy * xy;
  const auto plane = [&](const Point& p) {
    if (!(determinant > 0)) return centre.z;
    return centre.z +
           ((xz * yy - yz * xy) * (p.x - centre.x) + (yz * xx - xz * xy) * (p.y - centre.y)) /
               determinant;
  };
  const double misfit =
      std::sqrt(mean([&](const Point& p) { return adaptive::square(p.z - plane(p)); }));
  // The ground may bend between the points and the place, the more so the steeper it is.
  return {plane(place), 3 * misfit + std::sqrt(covariance(&Point::z, &Point::z)) / 2};
}

/// What the figures that have heights say of those at 0.
class ZeroJudge {
 public:
  explicit ZeroJudge(const std::vector<Figure>& figures)
      : heights_(known_heights(figures, false)), contours_(known_heights(figures, true)) {
    std::set<double> levels;
    for (const Figure& figure : figures) {
      if (!is_at_zero(figure)) layers_with_heights_.emplace(figure.layer, figure.kind);
      if (figure.kind == Figure::Kind::kFace && touches_zero(figure) && !is_at_zero(figure))
        meshes_at_zero_.insert(figure.layer);
      if (!is_contour_line(figure)) continue;
      contour_layers_.insert(figure.layer);
      levels.insert(figure.vertices[0].z);
    }
    const bool has_only_contours = std::ranges::all_of(figures, [](const Figure& figure) {
      return is_at_zero(figure) || is_contour_line(figure);
    });
    next_level_ = level_beside_zero(levels, has_only_contours);
    // Between contours above and below 0, there must be one at 0, whatever its layer is called.
    lacks_zero_contour_ = !levels.empty() && *levels.begin() < 0 && *levels.rbegin() > 0 &&
                          std::ranges::none_of(figures, [&](const Figure& figure) {
                            return figure.kind == Figure::Kind::kLine && is_at_zero(figure) &&
                                   holds_contours(figure.layer);
                          });
  }

  /// Of a figure that lies wholly at 0.
  [[nodiscard]] bool is_real(const Figure& figure) const {
    const bool is_line = figure.kind == Figure::Kind::kLine;
    if (is_line && next_level_ > 0 && (lacks_zero_contour_ || holds_contours(figure.layer))) {
      return holds_along(figure.vertices, [&](const Point& place) {
        return std::abs(contours_.around(place, 1)[0].point.z) <= next_level_;
      });
    }
    const bool is_among_its_kind = layers_with_heights_.contains({figure.layer, figure.kind});
    // A mesh that slopes down to 0 goes on there.
    if (figure.kind == Figure::Kind::kFace && meshes_at_zero_.contains(figure.layer)) return true;
    return (is_among_its_kind || (is_line && names_contours(figure.layer))) &&
           holds_along(figure.vertices, [&](const Point& place) { return leads_to_zero(place); });
  }

  /// Whether the slope of the heights around a place leads to 0 there.
  [[nodiscard]] bool leads_to_zero(const Point& place) const {
    const auto near = heights_.around(place, kHeightsAround);
    // A mark that is drawn in plan over a point does not measure it again.
    if (near[0].distance_squared < 1e-12) return false;
    if (near.size() < kFewestHeightsAround) return true;
    const HeightEstimate estimate = estimate_at(place, near);
    adaptive::Range range;
    for (const auto& found : near) range.add(found.point.z);
    // A slope is not trusted much beyond the heights that show it.
    return std::abs(estimate.z) <= estimate.doubt && range.nearest(0) <= range.length();
  }

 private:
  [[nodiscard]] bool holds_contours(const std::string& layer) const {
    return contour_layers_.contains(layer) || names_contours(layer);
  }

  template <class Test>
  static bool holds_along(const Line& line, const Test& test) {
    if (line.size() == 1) return test(line[0]);
    double passed = 0;
    for (std::size_t i = 0; i < kTrialsAlongLine; ++i) {
      const double along =
          (static_cast<double>(i) + 0.5) / kTrialsAlongLine * static_cast<double>(line.size() - 1);
      const auto from = static_cast<std::size_t>(along);
      const double share = along - static_cast<double>(from);
      passed += test(Point{std::lerp(line[from].x, line[from + 1].x, share),
                           std::lerp(line[from].y, line[from + 1].y, share)})
                    ? 1
                    : 0;
    }
    return passed >= kLeastShareAtZero * kTrialsAlongLine;
  }

  NearestPoints heights_;
  NearestPoints contours_;
  std::set<std::pair<std::string, Figure::Kind>> layers_with_heights_;
  std::set<std::string> contour_layers_;
  std::set<std::string> meshes_at_zero_;
  double next_level_ = 0;
  bool lacks_zero_contour_ = false;
};

}  // namespace

std::size_t count_fitting(const std::vector<Figure>& figures, const std::vector<Point>& marks) {
  std::vector<Point> known = known_heights(figures, false);
  std::set<double> levels;
  for (const Point& point : known) levels.insert(point.z);
  if (levels.size() < 2) return 0;
  std::ranges::copy(known_heights(figures, true), std::back_inserter(known));
  const NearestPoints heights(std::move(known));
  // A spot height may be a contour's interval, or a good part of the relief, from those nearby.
  constexpr std::size_t kMostSteps = 5;
  const double slack = (*levels.rbegin() - *levels.begin()) /
                       static_cast<double>(std::min(levels.size() - 1, kMostSteps));
  return std::ranges::count_if(marks, [&](const Point& mark) {
    const auto near = heights.around(mark, 1);
    return near[0].distance_squared >= 1e-12 && std::abs(near[0].point.z - mark.z) <= slack;
  });
}

void drop_heightless(std::vector<Figure>& figures, const std::string& cure, SourcePoints& cloud) {
  if (std::ranges::none_of(figures, touches_zero) || std::ranges::all_of(figures, is_at_zero))
    return;
  const ZeroJudge judge(figures);
  std::set<std::string> layers;
  std::size_t kept = 0;
  std::size_t dropped = 0;
  std::size_t vertices = 0;
  for (Figure& figure : figures) {
    if (is_at_zero(figure) && judge.is_real(figure)) {
      ++kept;
    } else if (is_at_zero(figure)) {
      ++dropped;
      layers.insert(figure.layer);
      figure.vertices.clear();
    } else if (figure.kind == Figure::Kind::kLine) {
      // A 3D line falls to 0 where it was snapped to something in plan.
      for (Point& vertex : figure.vertices) {
        if (vertex.z != 0 || judge.leads_to_zero(vertex)) continue;
        vertex.z = NAN;
        ++vertices;
        layers.insert(figure.layer);
      }
    }
  }
  std::erase_if(figures, [](const Figure& figure) { return figure.vertices.empty(); });
  if (kept > 0)
    cloud.notes.push_back("figures at z = 0 that fit the heights around them: " +
                          std::to_string(kept));
  if (dropped + vertices == 0) return;
  std::vector<std::string> counts;
  if (dropped > 0)
    counts.push_back("figures left out for having no height (z = 0): " + std::to_string(dropped));
  if (vertices > 0)
    counts.push_back("vertices of 3D lines left out for having no height (z = 0): " +
                     std::to_string(vertices));
  cloud.warnings.push_back(join(counts, "; ") + "; their layers are " +
                           in_quotes(join({layers.begin(), layers.end()})) +
                           "; if 0 is their height, " + cure);
}

}  // namespace nlpum::plugin
