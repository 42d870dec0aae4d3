// SPDX-License-Identifier: MIT
#include "adaptive/gap/pyramid.hpp"

#include <algorithm>
#include <cmath>

#include "adaptive/common/numerics.hpp"

namespace nlpum::adaptive {
namespace {

/// Enough for the tiles that are under way and the levels above them. A block takes 23 kB.
constexpr std::size_t kKeptBlocks = 512;
/// Coarser blocks cost more, and the next row of tiles needs most of them again.
constexpr std::uint64_t kFinestAgeing = 8;
/// A reader keeps two rows of this many blocks on each level.
constexpr int kSlotsInARow = 16;

/// The nodes of the level above that a block's own are made from.
constexpr int kCoarseSide = kBlockSide / 2 + 2;
using CoarseNodes = std::array<std::array<double, kCoarseSide>, kCoarseSide>;

/// The two blocks whose border is nearest to a position along one axis, and their weights there.
struct Overlap {
  std::int64_t first_block;
  std::array<double, 2> weights;

  explicit Overlap(double position) {
    const double border = std::floor(position / kBlockCore + 0.5);
    const double second =
        smooth_step(position - border * kBlockCore, -kBlockOverlap, kBlockOverlap);
    first_block = static_cast<std::int64_t>(border) - 1;
    weights = {1 - second, second};
  }
};

double within_block(double position, std::int64_t block) {
  return position - static_cast<double>(block * kBlockCore - kBlockHalo);
}

/// The same spline, on nodes half as far apart.
void subdivide(const CoarseNodes& coarse, Spline& fine) {
  // Written with differences, which keeps a constant exact.
  const auto on_node = [](double before, double own, double after) {
    return own + ((before - own) + (after - own)) / 8;
  };
  std::array<double, kCoarseSide> line{};
  for (int row = 0; row < kBlockSide; ++row) {
    const int j = row / 2 + 1;
    for (int i = 0; i < kCoarseSide; ++i) {
      line[i] = row % 2 == 0 ? on_node(coarse[j - 1][i], coarse[j][i], coarse[j + 1][i])
                             : (coarse[j][i] + coarse[j + 1][i]) / 2;
    }
    for (int i = 0; i < kBlockSide / 2; ++i) {
      fine[row * kBlockSide + 2 * i] = on_node(line[i], line[i + 1], line[i + 2]);
      fine[row * kBlockSide + 2 * i + 1] = (line[i + 1] + line[i + 2]) / 2;
    }
  }
}

/// The weights with which one of two overlapping blocks contributes to the coarse nodes along one
/// axis.
struct Contribution {
  std::int64_t block;
  int first = kCoarseSide;
  int last = 0;
  int offset;  ///< From a coarse node's index to the block's.
  std::array<double, kCoarseSide> weights{};

  Contribution(std::int64_t fine_block, int which) {
    const double start = static_cast<double>(fine_block * kBlockCore - kBlockHalo) / 2 - 1;
    block = Overlap(start + kCoarseSide / 2.0).first_block + which;
    offset = static_cast<int>(within_block(start, block));
    for (int i = 0; i < kCoarseSide; ++i) {
      const int node = i + offset - kBlockHalo;
      weights[i] = smooth_step(node, -kBlockOverlap, kBlockOverlap) -
                   smooth_step(node - kBlockCore, -kBlockOverlap, kBlockOverlap);
      if (weights[i] > 0) {
        first = std::min(first, i);
        last = i + 1;
      }
    }
  }
};

}  // namespace

Pyramid::Pyramid(const IndexedInput& input, const Lattices& lattices, double unit, Start start,
                 Correct correct)
    : input_(input),
      lattices_(lattices),
      unit_(unit),
      start_(std::move(start)),
      correct_(std::move(correct)) {}

bool Pyramid::holds_points(const BlockKey& key) const {
  const Box box = lattices_.frame(key).inner_box();
  return std::ranges::any_of(input_.trees(),
                             [&](const PointTree& tree) { return tree.holds_any(box); });
}

std::shared_ptr<Pyramid::Entry> Pyramid::entry(const BlockKey& key) const {
  const std::scoped_lock lock(mutex_);
  auto found = std::ranges::find(kept_, key, &Kept::key);
  if (found == kept_.end()) {
    const auto age = [&](const Kept& kept) {
      return (uses_ - kept.last_use) * (kept.key.level == 0 ? kFinestAgeing : 1);
    };
    found = kept_.size() < kKeptBlocks ? kept_.emplace(kept_.end())
                                       : std::ranges::max_element(kept_, {}, age);
    *found = {key, 0, std::make_shared<Entry>()};
  }
  found->last_use = ++uses_;
  return found->entry;
}

std::shared_ptr<const PackedSpline> Pyramid::block(const BlockKey& key) const {
  const std::shared_ptr<Entry> kept = entry(key);
  // A block waits only for coarser ones, so threads cannot wait for each other in a circle.
  const std::scoped_lock lock(kept->making);
  if (!kept->spline) {
    const auto spline = std::make_unique<Spline>();
    inherit(key, *spline);
    if (holds_points(key)) {
      correct_(lattices_.frame(key), *spline);
    }
    kept->spline = std::make_shared<const PackedSpline>(*spline, unit_);
  }
  return kept->spline;
}

void Pyramid::inherit(const BlockKey& key, Spline& spline) const {
  if (key.level == lattices_.top_level()) {
    const BlockFrame frame = lattices_.frame(key);
    for (int row = 0; row < kBlockSide; ++row) {
      for (int column = 0; column < kBlockSide; ++column) {
        spline[row * kBlockSide + column] = start_(frame.place(column, row));
      }
    }
    return;
  }
  const auto coarse = std::make_unique<CoarseNodes>();
  for (const Contribution& down : {Contribution(key.row, 0), Contribution(key.row, 1)}) {
    for (const Contribution& across : {Contribution(key.column, 0), Contribution(key.column, 1)}) {
      const std::shared_ptr<const PackedSpline> parent =
          block({key.level + 1, across.block, down.block});
      for (int j = down.first; j < down.last; ++j) {
        for (int i = across.first; i < across.last; ++i) {
          (*coarse)[j][i] += down.weights[j] * across.weights[i] *
                             parent->coefficient(i + across.offset, j + down.offset);
        }
      }
    }
  }
  subdivide(*coarse, spline);
}

double Pyramid::Reader::value(double x, double y) {
  return value_on(0, pyramid_.lattices_.local(x, y));
}

double Pyramid::Reader::value_on(int level, Vector place) {
  const Overlap across(place.x);
  const Overlap down(place.y);
  double sum = 0;
  double left_to_coarser = 0;
  for (int j = 0; j < 2; ++j) {
    for (int i = 0; i < 2; ++i) {
      const double weight = across.weights[i] * down.weights[j];
      if (weight == 0) {
        continue;
      }
      const BlockKey key{level, across.first_block + i, down.first_block + j};
      if (const PackedSpline* spline = find(key)) {
        sum += weight *
               spline->value({within_block(place.x, key.column), within_block(place.y, key.row)});
      } else {
        left_to_coarser += weight;
      }
    }
  }
  return left_to_coarser > 0
             ? sum + left_to_coarser * value_on(level + 1, {place.x / 2, place.y / 2})
             : sum;
}

const PackedSpline* Pyramid::Reader::find(const BlockKey& key) {
  const std::size_t index =
      (2 * key.level + (key.row & 1)) * kSlotsInARow + (key.column & (kSlotsInARow - 1));
  if (index >= slots_.size()) {
    slots_.resize(index + 1);
  }
  Slot& slot = slots_[index];
  if (slot.key != key) {
    const bool counts = key.level == pyramid_.lattices_.top_level() || pyramid_.holds_points(key);
    slot = {key, counts ? pyramid_.block(key) : nullptr};
  }
  return slot.spline.get();
}

}  // namespace nlpum::adaptive
