// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "top/top.hpp"

namespace nlpum::top {

/// The points of a tile, sorted into square bins that divide the blocks evenly. Each coordinate has
/// its own array, and vectors may be loaded past its end.
class BinnedPoints {
 public:
  /// There must be at least one.
  explicit BinnedPoints(std::span<const Point> points);

  [[nodiscard]] std::size_t size() const { return sources_.size(); }
  [[nodiscard]] const float* x() const { return x_.data(); }
  [[nodiscard]] const float* y() const { return y_.data(); }
  /// Heights count from a usual one, so that floats hold them well.
  [[nodiscard]] const float* z() const { return z_.data(); }
  /// The point's place among those that were given.
  [[nodiscard]] std::size_t source(std::size_t i) const { return sources_[i]; }

  [[nodiscard]] bool is_kept(std::size_t i) const { return x_[i] != kNowhere; }
  /// Moves the points that are flagged out of every search's reach.
  void remove(std::span<const std::uint8_t> flags);
  /// Whether the last call of remove() took a point within two blocks of this one's.
  [[nodiscard]] bool has_lost_neighbour(std::size_t i) const { return has_lost_[blocks_[i]] != 0; }

  /// Of the points that are kept. Empty blocks do not count, so that it is no larger beside a lake.
  [[nodiscard]] float spacing(std::size_t i) const { return spacings_[blocks_[i]]; }

  /// The column or row of bins.
  [[nodiscard]] int bin_at(float position) const {
    return std::clamp(static_cast<int>((position + kRim) * scale_), 0, side_ - 1);
  }
  /// The first point in or after a bin.
  [[nodiscard]] std::size_t start(int column, int row) const {
    return starts_[row * side_ + column];
  }

  static constexpr float kBlock = 2;  ///< The side of the squares in which points are counted.

 private:
  static constexpr float kNowhere = 1e9;
  /// The lattice has some empty blocks all round.
  static constexpr float kRim = kReach + 3 * kBlock;
  static constexpr int kBlocksInSide = static_cast<int>((kTileSide + 2 * kRim) / kBlock);
  static constexpr std::size_t kBlocks = std::size_t{kBlocksInSide} * kBlocksInSide;

  static std::uint16_t block_of(float x, float y);
  void sort(std::span<const Point> points);
  [[nodiscard]] double usual_height(std::span<const Point> points) const;
  void measure_spacings();

  int side_ = 0;     ///< In bins.
  float scale_ = 0;  ///< Bins to a metre.
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> sources_;
  std::vector<float> x_;
  std::vector<float> y_;
  std::vector<float> z_;
  std::vector<std::uint16_t> blocks_;
  // For each block.
  std::vector<float> counts_;
  std::vector<float> spacings_;
  std::vector<std::uint8_t> has_lost_;
};

}  // namespace nlpum::top
