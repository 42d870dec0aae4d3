// SPDX-License-Identifier: MIT
#include "job/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace nlpum::plugin {
namespace {

constexpr std::size_t kPointsInBlock = 1024;
/// A point this near to an edge, in cells, counts on both sides. It is far more than the rounding
/// of coordinates, so it does not matter how a reader of the raster works out a point's cell.
constexpr double kOnCellEdge = 1e-6;

std::size_t blocks_for(std::size_t points) {
  return (points + kPointsInBlock - 1) / kPointsInBlock;
}

/// Orders the points as the leaves of a k-d tree, and adds the box of each leaf.
void sort_into_blocks(std::span<Point> points, std::vector<adaptive::Box>& boxes) {
  if (points.empty()) return;
  adaptive::Box box;
  for (const Point& point : points) box.add({{point.x, point.x}, {point.y, point.y}});
  if (points.size() <= kPointsInBlock) return boxes.push_back(box);
  const std::size_t half = blocks_for(points.size()) / 2 * kPointsInBlock;
  std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(half), {},
                           box.x.length() > box.y.length() ? &Point::x : &Point::y);
  sort_into_blocks(points.first(half), boxes);
  sort_into_blocks(points.subspan(half), boxes);
}

/// The greatest number that is not above `value`, and has no more digits than the type.
double floor_in_type(double value, GDALDataType type) {
  type = GDALGetNonComplexDataType(type);
  if (type == GDT_Float64 || value == 0) return value;
  if (GDALDataTypeIsInteger(type) != 0) return std::floor(value);
  // IEEE's single and half precision: the bits after the point, and the least normal exponent.
  const auto [bits, least] = type == GDT_Float32 ? std::pair(23, -126) : std::pair(10, -14);
  const double step = std::ldexp(1.0, std::max(std::ilogb(value), least) - bits);
  return std::floor(value / step) * step;
}

/// The columns or the rows of a window.
struct WindowAxis {
  double origin = 0;
  double step = 0;
  int first = 0;
  int count = 0;

  /// With a cell to spare at each end.
  [[nodiscard]] adaptive::Range reach() const {
    adaptive::Range range;
    range.add(origin + (first - 1.0) * step);
    range.add(origin + (first + 1.0 + count) * step);
    return range;
  }

  /// The first of its cells that touch the position, and the one after the last.
  [[nodiscard]] std::pair<int, int> cells_at(double position) const {
    const double cell = (position - origin) / step;
    const auto within = [&](double index) {
      return static_cast<int>(std::clamp<double>(index - first, 0, count));
    };
    return {within(std::floor(cell - kOnCellEdge)), within(std::floor(cell + kOnCellEdge) + 1)};
  }
};

}  // namespace

/// Points in runs of kPointsInBlock that lie close together, and the box of each run.
struct EnvelopePoints::Blocks {
  explicit Blocks(std::vector<Point> all) : points(std::move(all)) {
    sort_into_blocks(points, boxes);
  }

  std::vector<Point> points;
  std::vector<adaptive::Box> boxes;
};

struct EnvelopePoints::StoreBlocks {
  Slice from;
  File to;

  Done operator()(int /*threads*/) const {
    const Blocks blocks(load(from).points);
    const auto boxes = std::as_bytes(std::span(blocks.boxes));
    to.write(0, boxes);
    to.write(boxes.size(), std::as_bytes(std::span(blocks.points)));
    return {};
  }
};

EnvelopePoints::EnvelopePoints(const Cloud& cloud, Envelope side, GDALDataType type,
                               bool geographic)
    : side_(side), type_(type), geographic_(geographic) {
  if (!exist()) return;
  if (!cloud.workspace()) {
    held_ = std::make_shared<const Blocks>(cloud.held().points);
    return;
  }
  for (const Part& part : cloud.parts())
    stored_.push_back({part.extent.box, part.slice.count, cloud.workspace()->new_file()});
  cloud.workspace()->gather(stored_.size(), [&](std::size_t i) {
    return StoreBlocks{cloud.parts()[i].slice, stored_[i].file};
  });
}

template <class Use>
void EnvelopePoints::for_blocks_in(const adaptive::Box& box, const Use& use) const {
  const auto for_runs = [&](const std::vector<adaptive::Box>& boxes, std::size_t points,
                            const auto& take) {
    for (std::size_t i = 0, first = 0; i < boxes.size(); ++i, first += kPointsInBlock) {
      if (boxes[i].meets(box)) take(first, std::min(kPointsInBlock, points - first));
    }
  };
  if (held_) {
    for_runs(held_->boxes, held_->points.size(), [&](std::size_t first, std::size_t count) {
      use(std::span(held_->points).subspan(first, count));
    });
  }
  for (const StoredBlocks& stored : stored_) {
    if (!stored.box.meets(box)) continue;
    std::vector<adaptive::Box> boxes(blocks_for(stored.points));
    stored.file.read(0, std::as_writable_bytes(std::span(boxes)));
    for_runs(boxes, stored.points, [&](std::size_t first, std::size_t count) {
      std::vector<Point> block(count);
      stored.file.read(std::span(boxes).size_bytes() + first * sizeof(Point),
                       std::as_writable_bytes(std::span(block)));
      use(block);
    });
  }
}

void EnvelopePoints::hold(const Grid& grid, const Window& window, std::span<double> cells) const {
  if (!exist()) return;
  const double sign = side_ == Envelope::kMin ? 1 : -1;
  const WindowAxis down{grid.y_origin, grid.y_step, window.row, window.rows};
  // A raster that goes round the globe meets some points at both of its ends.
  for (const double turn : geographic_ ? std::vector{-360.0, 0.0, 360.0} : std::vector{0.0}) {
    const WindowAxis across{grid.x_origin + turn, grid.x_step, window.column, window.columns};
    for_blocks_in({across.reach(), down.reach()}, [&](std::span<const Point> block) {
      for (const Point& point : block) {
        const auto [left, right] = across.cells_at(point.x);
        const auto [top, bottom] = down.cells_at(point.y);
        // Adding 0 makes -0 and 0 one value, so that the points' order cannot show.
        const double bound = sign * floor_in_type(sign * point.z, type_) + 0.0;
        for (int row = top; row < bottom; ++row) {
          for (int column = left; column < right; ++column) {
            double& cell = cells[static_cast<std::size_t>(row) * window.columns + column];
            if (sign * cell > sign * bound) cell = bound;
          }
        }
      }
    });
  }
}

}  // namespace nlpum::plugin
