// SPDX-License-Identifier: MIT
#include "ground/trend.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {

Trend::Trend(const LowestPoints& lowest)
    : per_metre_(1 / std::max<float>(kTrendBlock, 2 * lowest.cell)),
      columns_(static_cast<int>(lowest.centre(lowest.columns) * per_metre_) + 1) {
  const int rows = static_cast<int>(lowest.centre(lowest.rows) * per_metre_) + 1;
  std::vector<float> minima(static_cast<std::size_t>(columns_) * rows, NAN);
  for (const Sample& sample : lowest.samples) {
    if (sample.exists()) minima[block_of(sample)] = std::fmin(minima[block_of(sample)], sample.z);
  }
  const auto at = [&](int column, int row) {
    return column < 0 || column >= columns_ || row < 0 || row >= rows
               ? NAN
               : minima[row * columns_ + column];
  };
  gradients_.resize(minima.size());
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns_; ++column) {
      const auto slope = [&](int across, int up) {
        // The rise into the block that is `n` steps on.
        const auto rise = [&](int n) {
          return at(column + n * across, row + n * up) -
                 at(column + (n - 1) * across, row + (n - 1) * up);
        };
        const float before = std::isnan(rise(0)) ? rise(2) : rise(0);
        return per_metre_ * gentler(before, std::isnan(rise(1)) ? rise(-1) : rise(1));
      };
      gradients_[row * columns_ + column] = {slope(1, 0), slope(0, 1)};
    }
  }
}

}  // namespace nlpum::ground
