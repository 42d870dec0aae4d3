// SPDX-License-Identifier: MIT
#include "paper/fill_distance.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "paper/kernels.hpp"

namespace nlpum::paper {
namespace {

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
