// SPDX-License-Identifier: MIT
#include "surface/checks.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "base/parallel.hpp"

namespace nlpum {
namespace {

// Squares of differences between such numbers still fit a double.
constexpr double kLargest = 1e150;
constexpr const char* kUsable = "finite and within -1e150..1e150";

bool usable(double value) { return std::abs(value) <= kLargest; }

template <class... Parts>
void require(bool holds, Parts... parts) {
  if (!holds) {
    std::ostringstream message;
    message.precision(12);
    (message << ... << parts);
    throw std::invalid_argument(message.str());
  }
}

template <class Enum>
void check_choice(const char* name, Enum value, Enum last) {
  require(value >= Enum{} && value <= last, "unknown ", name, " ", static_cast<int>(value));
}

void check_axis(const char* name, double origin, double step, int count) {
  require(usable(step) && step != 0, "the grid's ", name, "_step must be finite and not 0, got ",
          step);
  const double end = origin + step * count;
  require(usable(origin) && usable(end), "the grid's ", name, " extent must be ", kUsable, ", got ",
          origin, " to ", end);
}

bool within(int first, int count, int size) {
  return first >= 0 && count >= 0 && count <= size - first;
}

}  // namespace

void check_options(const Options& options) {
  check_choice("method", options.method, Method::kPaper);
  require(usable(options.cell_size) && options.cell_size >= 0,
          "cell_size must be finite and at least 0, got ", options.cell_size);
  require(options.threads >= 0, "threads must be at least 0, got ", options.threads);

  const PaperOptions& paper = options.paper;
  check_choice("kernel", paper.kernel, Kernel::kWendland4);
  check_choice("weight", paper.weight, Weight::kWendland4);
  require(usable(paper.shape) && paper.shape > 0, "shape must be finite and above 0, got ",
          paper.shape);
  require(usable(paper.power) && paper.power >= 0, "power must be finite and at least 0, got ",
          paper.power);
  require(usable(paper.epsilon) && paper.epsilon > 0, "epsilon must be finite and above 0, got ",
          paper.epsilon);
  require(paper.threshold >= 0 && paper.threshold < 1,
          "threshold must be at least 0 and below 1, got ", paper.threshold);

  const double noise = options.adaptive.noise.value_or(0);
  require(usable(noise) && noise >= 0, "noise must be finite and at least 0, got ", noise);
  const double min_cliff = options.adaptive.min_cliff;
  require(usable(min_cliff) && min_cliff >= 0, "min_cliff must be finite and at least 0, got ",
          min_cliff);
}

void check_points(std::span<const Point> points, int threads) {
  require(!points.empty(), "there are no points to interpolate");

  // Blocks record their first bad point, so that the message does not depend on the threads.
  constexpr std::size_t kBlock = 1 << 16;
  std::vector<std::size_t> first_bad((points.size() + kBlock - 1) / kBlock, points.size());
  parallel_for(first_bad.size(), threads, [&](std::size_t block) {
    const std::size_t end = std::min(points.size(), (block + 1) * kBlock);
    for (std::size_t i = block * kBlock; i < end; ++i) {
      if (!usable(points[i].x) || !usable(points[i].y) || !usable(points[i].z)) {
        first_bad[block] = i;
        return;
      }
    }
  });
  const std::size_t bad = *std::min_element(first_bad.begin(), first_bad.end());
  if (bad < points.size()) {
    const Point& point = points[bad];
    require(false, "the point at index ", bad, " must be ", kUsable, ", got (", point.x, ", ",
            point.y, ", ", point.z, ")");
  }
}

void check_extent(const adaptive::Extent& extent) {
  for (const adaptive::Range& range : {extent.box.x, extent.box.y, extent.heights}) {
    require(usable(range.low) && usable(range.high), "every point must be ", kUsable,
            ", but they run from ", range.low, " to ", range.high);
  }
}

void check_guides(const Options& options, std::size_t point_count) {
  const AdaptiveOptions& given = options.adaptive;
  require(options.method == Method::kAdaptive ||
              (given.faults.empty() && given.breaklines.empty() && given.point_noise.empty()),
          "faults, breaklines and a noise for each point need method=adaptive");
  for (const auto* lines : {&given.faults, &given.breaklines}) {
    const bool has_z = lines == &given.breaklines;
    for (std::size_t i = 0; i < lines->size(); ++i) {
      const auto sound = [&](const Point& p) {
        return usable(p.x) && usable(p.y) && (!has_z || usable(p.z));
      };
      require((*lines)[i].size() > 1 && std::ranges::all_of((*lines)[i], sound), "the ",
              has_z ? "breakline" : "fault", " at index ", i, " needs two vertices or more, all ",
              kUsable);
    }
  }
  require(given.point_noise.empty() || given.point_noise.size() == point_count, "point_noise has ",
          given.point_noise.size(), " values for ", point_count, " points");
  for (std::size_t i = 0; i < given.point_noise.size(); ++i) {
    require(usable(given.point_noise[i]) && given.point_noise[i] >= 0, "the noise at index ", i,
            " must be finite and at least 0, got ", given.point_noise[i]);
  }
}

void check_quantity(Quantity quantity) { check_choice("quantity", quantity, Quantity::kNoise); }

void check_positions(std::span<const double> x, std::span<const double> y) {
  require(x.size() == y.size(), "x and y must have the same length, got ", x.size(), " and ",
          y.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    require(usable(x[i]) && usable(y[i]), "the position at index ", i, " must be ", kUsable,
            ", got (", x[i], ", ", y[i], ")");
  }
}

void check_grid(const Grid& grid) {
  require(grid.columns >= 0 && grid.rows >= 0, "the grid's size must not be negative, got ",
          grid.columns, " x ", grid.rows);
  check_axis("x", grid.x_origin, grid.x_step, grid.columns);
  check_axis("y", grid.y_origin, grid.y_step, grid.rows);
}

void check_sink(const TileSink& sink) { require(sink != nullptr, "the tile sink is empty"); }

void check_window(const Grid& grid, const Window& window, std::size_t cell_count) {
  require(within(window.column, window.columns, grid.columns) &&
              within(window.row, window.rows, grid.rows),
          "the window of ", window.columns, " x ", window.rows, " cells at column ", window.column,
          ", row ", window.row, " does not lie in the grid of ", grid.columns, " x ", grid.rows);
  const std::size_t needed = static_cast<std::size_t>(window.columns) * window.rows;
  require(cell_count == needed, "the window has ", needed, " cells but the buffer holds ",
          cell_count);
}

}  // namespace nlpum
