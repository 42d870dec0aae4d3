// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "cloud/cloud.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The points that envelope= keeps the cells on one side of. It holds every one of them, since the
/// surface's own index merges neighbours. That of a stored cloud can be sent to a worker, and
/// threads may share one.
class EnvelopePoints {
 public:
  /// Changes no cell.
  EnvelopePoints() = default;

  /// `type` is the one that the cells will be stored as.
  EnvelopePoints(const Cloud& cloud, Envelope side, GDALDataType type, bool geographic);

  [[nodiscard]] bool exist() const { return side_ != Envelope::kNone; }

  /// Moves each cell of the window, if it must, to the extreme of the points in it or on its edge.
  /// A blank cell stays blank. Storing a cell never rounds it past a point.
  void hold(const Grid& grid, const Window& window, std::span<double> cells) const;

  auto fields() { return std::tie(side_, type_, geographic_, stored_); }

 private:
  struct Blocks;
  struct StoreBlocks;
  /// One batch's Blocks in a file: the boxes, and then the points.
  struct StoredBlocks {
    adaptive::Box box;
    std::size_t points = 0;
    File file;
  };

  template <class Use>
  void for_blocks_in(const adaptive::Box& box, const Use& use) const;

  Envelope side_ = Envelope::kNone;
  GDALDataType type_ = GDT_Float64;
  bool geographic_ = false;
  std::shared_ptr<const Blocks> held_;
  std::vector<StoredBlocks> stored_;
};

}  // namespace nlpum::plugin
