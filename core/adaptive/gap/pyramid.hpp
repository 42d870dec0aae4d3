// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "adaptive/gap/lattice.hpp"
#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

/// A smooth surface that is built from coarse to fine, as in cascadic multigrid. A block starts as
/// the level above it, and is then corrected by the points that it holds. Blocks are made when
/// asked for, and depend only on their key, so any part of the surface can be had alone.
/// Thread-safe.
class Pyramid {
 public:
  /// Gives the surface that the coarsest level starts from.
  using Start = std::function<double(Vector place)>;
  using Correct = std::function<void(const BlockFrame&, Spline&)>;

  /// `unit` is about the range of the values, and is above 0.
  Pyramid(const IndexedInput& input, const Lattices& lattices, double unit, Start start,
          Correct correct);

  /// Evaluates the surface for one thread, and keeps the blocks that it used last at hand.
  class Reader {
   public:
    explicit Reader(const Pyramid& pyramid) : pyramid_(pyramid) {}

    double value(double x, double y);

   private:
    struct Slot {
      BlockKey key{.level = -1};
      std::shared_ptr<const PackedSpline> spline;
    };

    double value_on(int level, Vector place);
    /// Null if the block has nothing to add to the level above.
    const PackedSpline* find(const BlockKey& key);

    const Pyramid& pyramid_;
    std::vector<Slot> slots_;
  };

 private:
  struct Entry {
    std::mutex making;
    std::shared_ptr<const PackedSpline> spline;
  };
  struct Kept {
    BlockKey key;
    std::uint64_t last_use = 0;
    std::shared_ptr<Entry> entry;
  };

  [[nodiscard]] bool holds_points(const BlockKey& key) const;
  [[nodiscard]] std::shared_ptr<Entry> entry(const BlockKey& key) const;
  [[nodiscard]] std::shared_ptr<const PackedSpline> block(const BlockKey& key) const;
  void inherit(const BlockKey& key, Spline& spline) const;

  const IndexedInput& input_;
  Lattices lattices_;
  double unit_;
  Start start_;
  Correct correct_;
  mutable std::mutex mutex_;
  mutable std::vector<Kept> kept_;
  mutable std::uint64_t uses_ = 0;
};

}  // namespace nlpum::adaptive
