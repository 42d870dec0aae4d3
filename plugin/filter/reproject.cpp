// SPDX-License-Identifier: MIT
#include "filter/reproject.hpp"

#include <cpl_error.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <stdexcept>

#include "support/crs.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

using OwnedTransform = std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)>;

constexpr std::size_t kBatch = 1024;

std::string name_of(const Crs& crs) {
  const char* name = OSRGetName(crs.get());
  return name != nullptr ? name : "an unnamed CRS";
}

std::string height_warning(const Crs& from, const Crs& to) {
  // PointFilter converts units, so only the datum and the direction of the axis count.
  const auto differ_in = [&](const char* node, int child) {
    const char* first = OSRGetAttrValue(from.get(), node, child);
    const char* second = OSRGetAttrValue(to.get(), node, child);
    return first != nullptr && second != nullptr && !EQUAL(first, second);
  };
  const auto is_ellipsoidal = [](const Crs& crs) {
    return OSRIsVertical(crs.get()) == 0 && OSRGetAxesCount(crs.get()) == 3;
  };
  const bool from_datum = OSRIsVertical(from.get()) != 0;
  const bool to_datum = OSRIsVertical(to.get()) != 0;
  const bool differ =
      from_datum && to_datum
          ? differ_in("VERT_DATUM", 0) || differ_in("VERT_CS|AXIS", 1)
          : (from_datum && is_ellipsoidal(to)) || (to_datum && is_ellipsoidal(from));
  return differ
             ? "the heights of " + name_of(from) + " are not converted to those of " + name_of(to)
             : "";
}

/// A point that fails keeps its position, for the message, and gets NaN for a value.
void move_batch(OGRCoordinateTransformationH transform, std::span<Point> points) {
  std::array<double, kBatch> x{};
  std::array<double, kBatch> y{};
  std::array<int, kBatch> moved{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    x[i] = points[i].x;
    y[i] = points[i].y;
  }
  OCTTransformEx(transform, static_cast<int>(points.size()), x.data(), y.data(), nullptr,
                 moved.data());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (moved[i] != 0 && std::isfinite(x[i]) && std::isfinite(y[i])) {
      points[i] = {x[i], y[i], points[i].z};
    } else {
      points[i].z = NAN;
    }
  }
}

void move_points(const Crs& from, const Crs& to, const std::string& failure, int threads,
                 std::span<Point> points) {
  const std::size_t batches = (points.size() + kBatch - 1) / kBatch;
  // Each thread needs its own transformation, which is slow to create. So a small job uses few
  // threads.
  const int team = static_cast<int>(std::min<std::size_t>(team_size(threads), batches / 32 + 1));
  std::vector<OwnedTransform> transforms;
  for (int i = 0; i < team; ++i) {
    const ErrorTrap trap;
    transforms.emplace_back(i == 0 ? OCTNewCoordinateTransformation(from.get(), to.get())
                                   : OCTClone(transforms[0].get()),
                            OCTDestroyCoordinateTransformation);
    if (!transforms.back()) trap.check(failure, false);
  }
#pragma omp parallel num_threads(team)
  {
    const CPLErrorHandlerPusher counted_later(CPLQuietErrorHandler);
#pragma omp for
    for (std::size_t i = 0; i < batches; ++i) {
      move_batch(transforms[omp_get_thread_num()].get(),
                 points.subspan(i * kBatch, std::min(kBatch, points.size() - i * kBatch)));
    }
  }
  CPLErrorReset();
}

}  // namespace

std::string crs_of_flag(const std::string& flag, const std::string& description) {
  try {
    return description.empty() ? description : crs_to_wkt(description);
  } catch (const std::runtime_error& error) {
    throw std::invalid_argument(flag + ": " + error.what());
  }
}

bool is_in_degrees(const std::string& wkt) {
  if (wkt.empty()) return false;
  const Crs crs = crs_of_wkt(wkt);
  return OSRIsGeographic(crs.get()) != 0 &&
         std::abs(OSRGetAngularUnits(crs.get(), nullptr) - std::numbers::pi / 180) < 1e-9;
}

void ReprojectionStats::publish(const std::string& name, std::vector<std::string>& notes) const {
  if (!warning.empty()) warn(name + ": " + warning);
  if (!route.empty()) notes.push_back(name + ": reprojected " + route);
  if (failed > 0)
    warn(name + ": points skipped that cannot be reprojected: " + std::to_string(failed));
}

ReprojectionStats Reprojection::operator()(PointBatch& batch, int threads) const {
  if (from_wkt == to_wkt) return {};
  const Crs from = crs_of_wkt(from_wkt);
  const Crs to = crs_of_wkt(to_wkt);
  ReprojectionStats moved{"", height_warning(from, to)};
  OSRDemoteTo2D(from.get(), nullptr);
  OSRDemoteTo2D(to.get(), nullptr);
  if (OSRIsSame(from.get(), to.get()) != 0) return moved;

  moved.route = "from " + name_of(from) + " to " + name_of(to);
  move_points(from, to, name + ": cannot reproject " + moved.route, threads, batch.points);
  const auto has_failed = [](const Point& point) { return std::isnan(point.z); };
  const auto first = std::ranges::find_if(batch.points, has_failed);
  if (first == batch.points.end()) return moved;
  if (!skip_failures) {
    throw std::runtime_error(name + ": cannot reproject x = " + to_text(first->x) +
                             ", y = " + to_text(first->y) + " " + moved.route +
                             "; check -s_srs and that x is east, or give -skipfailures");
  }
  moved.failed = batch.drop(has_failed);
  return moved;
}

std::vector<Rectangle> reproject_boxes(const std::string& from_wkt, const std::string& to_wkt,
                                       std::span<const Rectangle> boxes) {
  std::vector<Rectangle> moved(boxes.begin(), boxes.end());
  if (from_wkt == to_wkt) return moved;
  const Crs from = crs_of_wkt(from_wkt);
  const Crs to = crs_of_wkt(to_wkt);
  OSRDemoteTo2D(from.get(), nullptr);
  OSRDemoteTo2D(to.get(), nullptr);
  if (OSRIsSame(from.get(), to.get()) != 0) return moved;

  const CPLErrorHandlerPusher the_points_report_it(CPLQuietErrorHandler);
  const OwnedTransform transform(OCTNewCoordinateTransformation(from.get(), to.get()),
                                 OCTDestroyCoordinateTransformation);
  for (Rectangle& box : moved) {
    constexpr int kPointsOnEdge = 21;
    Rectangle around;
    const bool is_known = transform &&
                          std::isfinite(box.x_max - box.x_min + box.y_max - box.y_min) &&
                          OCTTransformBounds(transform.get(), box.x_min, box.y_min, box.x_max,
                                             box.y_max, &around.x_min, &around.y_min, &around.x_max,
                                             &around.y_max, kPointsOnEdge) != 0 &&
                          around.x_min <= around.x_max;
    // An edge may bulge between the points on it.
    const double margin =
        is_known ? 0.01 * (around.x_max - around.x_min + around.y_max - around.y_min) : HUGE_VAL;
    box = {around.x_min - margin, around.y_min - margin, around.x_max + margin,
           around.y_max + margin};
  }
  return moved;
}

void reproject(const std::string& name, const std::string& from_wkt, const std::string& to_wkt,
               PointBatch& vertices) {
  std::vector<std::string> unused;
  Reprojection{name, from_wkt, to_wkt}(vertices, 1).publish(name, unused);
}

}  // namespace nlpum::plugin
