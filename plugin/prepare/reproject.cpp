// SPDX-License-Identifier: MIT
#include "prepare/reproject.hpp"

#include <cpl_error.h>
#include <ogr_srs_api.h>

#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <stdexcept>

#include "prepare/bounds.hpp"
#include "read/drop.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Crs = std::unique_ptr<void, decltype(&OSRRelease)>;
using Transform = std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)>;

constexpr std::size_t kBatch = 1024;

Crs from_wkt(const std::string& wkt) {
  Crs crs(OSRNewSpatialReference(wkt.c_str()), OSRRelease);
  if (!crs) throw std::runtime_error("cannot use the CRS " + in_quotes(wkt) + "; give -s_srs");
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

std::string name_of(const Crs& crs) {
  const char* name = OSRGetName(crs.get());
  return name != nullptr ? name : "an unnamed CRS";
}

void warn_of_heights(const std::string& name, const Crs& from, const Crs& to) {
  if (OSRIsVertical(from.get()) != 0 && OSRIsVertical(to.get()) != 0 &&
      OSRIsSameVertCS(from.get(), to.get()) == 0) {
    warn(name + ": the heights of " + name_of(from) + " are not converted to those of " +
         name_of(to));
  }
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
  // A transformation serves one thread, and takes as long to make as many batches do to move.
  const int team = static_cast<int>(std::min<std::size_t>(team_size(threads), batches / 32 + 1));
  std::vector<Transform> transforms;
  for (int i = 0; i < team; ++i) {
    const ErrorTrap trap;
    transforms.emplace_back(OCTNewCoordinateTransformation(from.get(), to.get()),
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
  const Crs crs = from_wkt(wkt);
  return OSRIsGeographic(crs.get()) != 0 &&
         std::abs(OSRGetAngularUnits(crs.get(), nullptr) - std::numbers::pi / 180) < 1e-9;
}

void reproject(const std::string& name, const std::string& target_wkt, const ReadJob& job,
               PointCloud& cloud) {
  if (cloud.crs_wkt == target_wkt) return;
  const Crs from = from_wkt(cloud.crs_wkt);
  const Crs to = from_wkt(target_wkt);
  warn_of_heights(name, from, to);
  OSRDemoteTo2D(from.get(), nullptr);
  OSRDemoteTo2D(to.get(), nullptr);
  if (OSRIsSame(from.get(), to.get()) != 0) return;

  const std::string route = "from " + name_of(from) + " to " + name_of(to);
  move_points(from, to, name + ": cannot reproject " + route, job.threads, cloud.points);
  cloud.grid.reset();
  cloud.notes.push_back(name + ": reprojected " + route);
  const auto has_failed = [](const Point& point) { return std::isnan(point.z); };
  const auto first = std::ranges::find_if(cloud.points, has_failed);
  if (first == cloud.points.end()) return;
  if (!job.options.skip_failures) {
    throw std::runtime_error(name + ": cannot reproject x = " + to_text(first->x) +
                             ", y = " + to_text(first->y) + " " + route +
                             "; check -s_srs and that x is east, or give -skipfailures");
  }
  warn(name + ": points skipped that cannot be reprojected: " +
       std::to_string(drop_points(cloud.points, cloud.noise, has_failed)));
}

}  // namespace nlpum::plugin
