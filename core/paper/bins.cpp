// SPDX-License-Identifier: MIT
#include "paper/bins.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "paper/kernels.hpp"

namespace nlpum::paper {
namespace {

/// A stable counting sort into `sorted`, from `first` on. Gives where each key's points start.
template <class Key>
void distribute(std::span<const Point> points, const Key& key, std::span<Point> sorted,
                std::size_t first, std::span<std::size_t> starts) {
  std::ranges::fill(starts, 0);
  for (const Point& p : points) {
    ++starts[key(p)];
  }
  starts[0] += first;
  // Filling each run from its end leaves its entry at its start.
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t i = points.size(); i-- > 0;) {
    sorted[--starts[key(points[i])]] = points[i];
  }
}

/// Danielsson's distance transform: each bin learns its nearest point from the bins beside it,
/// which takes the same time however wide the gaps are.
class NearestPoints {
 public:
  explicit NearestPoints(const Bins& bins) : bins_(bins), nearest_(bins.columns() * bins.rows()) {
    for (std::size_t row = 0; row < bins.rows(); ++row) {
      for (std::size_t column = 0; column < bins.columns(); ++column) {
        for (const Point& point : bins.bin(column, row)) {
          offer(column, row, &point);
        }
      }
    }
    for (std::size_t row = 0; row < bins.rows(); ++row) {
      sweep(row, row > 0 ? row - 1 : row);
    }
    for (std::size_t row = bins.rows() - 1; row-- > 0;) {
      sweep(row, row + 1);
    }
  }

  [[nodiscard]] const Point* at(std::size_t column, std::size_t row) const {
    return nearest_[row * bins_.columns() + column];
  }

 private:
  void offer(std::size_t column, std::size_t row, const Point* point) {
    const Point*& best = nearest_[row * bins_.columns() + column];
    const Point middle = bins_.middle(column, row);
    if (point != nullptr &&
        (best == nullptr || squared_distance(*point, middle) < squared_distance(*best, middle))) {
      best = point;
    }
  }

  void sweep(std::size_t row, std::size_t finished_row) {
    for (std::size_t column = 0; column < bins_.columns(); ++column) {
      offer(column, row, at(column, finished_row));
      if (column > 0) {
        offer(column, row, at(column - 1, row));
      }
    }
    for (std::size_t column = bins_.columns() - 1; column-- > 0;) {
      offer(column, row, at(column + 1, row));
    }
  }

  const Bins& bins_;
  std::vector<const Point*> nearest_;
};

}  // namespace

Bins::Bins(std::span<const Point> points, Extent extent, double side)
    : extent_(extent),
      side_(side),
      columns_(static_cast<std::size_t>(extent.width / side) + 1),
      rows_(static_cast<std::size_t>(extent.height / side) + 1),
      starts_(columns_ * rows_ + 1),
      points_(points.size()) {
  // By rows and then by columns, so that neither pass writes all over a large array.
  std::vector<std::size_t> row_starts(rows_ + 1, points.size());
  distribute(
      points, [&](const Point& p) { return index(p.y, rows_); }, points_, 0,
      std::span(row_starts).first(rows_));
  std::vector<Point> in_row;
  for (std::size_t row = 0; row < rows_; ++row) {
    in_row.assign(points_.data() + row_starts[row], points_.data() + row_starts[row + 1]);
    distribute(
        in_row, [&](const Point& p) { return index(p.x, columns_); }, points_, row_starts[row],
        std::span(starts_).subspan(row * columns_, columns_));
  }
  starts_.back() = points.size();
}

std::size_t Bins::index(double coordinate, std::size_t count) const {
  return std::min(static_cast<std::size_t>(std::max(coordinate / side_, 0.0)), count - 1);
}

std::span<const Point> Bins::run(std::size_t row, std::size_t first, std::size_t last) const {
  const std::size_t begin = starts_[row * columns_ + first];
  return std::span(points_).subspan(begin, starts_[row * columns_ + last + 1] - begin);
}

Point Bins::middle(std::size_t column, std::size_t row) const {
  return {std::min((static_cast<double>(column) + 0.5) * side_, extent_.width),
          std::min((static_cast<double>(row) + 0.5) * side_, extent_.height), 0};
}

std::vector<Point> Bins::means() const {
  std::vector<Point> result;
  for (std::size_t b = 0; b + 1 < starts_.size(); ++b) {
    Point sum;
    for (std::size_t i = starts_[b]; i < starts_[b + 1]; ++i) {
      sum = {sum.x + points_[i].x, sum.y + points_[i].y, sum.z + points_[i].z};
    }
    const auto count = static_cast<double>(starts_[b + 1] - starts_[b]);
    if (count > 0) {
      result.push_back({sum.x / count, sum.y / count, sum.z / count});
    }
  }
  return result;
}

bool Bins::collect(const Point& centre, double radius, std::size_t limit,
                   std::vector<Point>& found) const {
  found.clear();
  const std::size_t first = index(centre.x - radius, columns_);
  const std::size_t last = index(centre.x + radius, columns_);
  const std::size_t top = index(centre.y + radius, rows_);
  // Points of a lattice can lie just on the rim, where rounding must not decide.
  const double rim = radius * radius * (1 + 1e-6);
  std::size_t seen = 0;
  for (std::size_t row = index(centre.y - radius, rows_); row <= top; ++row) {
    const std::span<const Point> candidates = run(row, first, last);
    seen += candidates.size();
    if (seen > 2 * limit) {
      return false;
    }
    for (const Point& p : candidates) {
      if (squared_distance(p, centre) < rim) {
        found.push_back(p);
      }
    }
  }
  return found.size() <= limit;
}

double fill_distance(const Bins& bins) {
  const NearestPoints nearest(bins);
  double widest = 0;
  for (std::size_t row = 0; row < bins.rows(); ++row) {
    for (std::size_t column = 0; column < bins.columns(); ++column) {
      widest =
          std::max(widest, squared_distance(*nearest.at(column, row), bins.middle(column, row)));
    }
  }
  return std::sqrt(widest);
}

}  // namespace nlpum::paper
