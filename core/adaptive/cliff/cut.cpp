// SPDX-License-Identifier: MIT
// The points join the upper side in the order of their falling keys. Each adds to s'Qs its diagonal
// entry of Q, and twice its entries with the points that are already there.
#include "adaptive/cliff/cut.hpp"

#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/cliff/cut.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

using Eight = hn::CappedTag<float, 8>;
using EightWords = hn::RebindToSigned<Eight>;
constexpr int kWidth = static_cast<int>(hn::MaxLanes(Eight()));
constexpr int kVectors = kSlots / kWidth;
using Ranks = std::array<std::int32_t, kSlots>;

/// Whole numbers in the key's order. Their last bits are the points' numbers, so no two are equal,
/// and the padding comes last.
HWY_INLINE Ranks distinct(const Key& key, int size) {
  const EightWords words;
  Ranks result;
  for (int at = 0; at < kSlots; at += kWidth) {
    const auto bits = BitCast(words, LoadU(Eight(), &key[at]));
    const auto ordered = Xor(bits, And(hn::ShiftRight<31>(bits), Set(words, INT32_MAX)));
    const auto number = Iota(words, at);
    const auto coarse =
        IfThenElse(number < Set(words, size), And(ordered, Set(words, ~63)), Set(words, INT32_MIN));
    StoreU(Or(coarse, number), words, &result[at]);
  }
  return result;
}

class Cutter {
 public:
  explicit Cutter(const StepScorer& scorer) : size_(scorer.size()) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < kSlots; ++j) {
        q_[i][j] = static_cast<float>(scorer.q()[i][j]);
      }
    }
    const double scale = 1 / std::sqrt(scorer.left());
    for (int i = 0; i < kSlots; ++i) {
      weights_[i] = static_cast<float>(scale * scorer.weights()[i]);
    }
  }

  void add(const Key& key) {
    const EightWords words;
    const Ranks order = distinct(key, size_);
    Ranks& ranks = ranks_[count_];
    Key shared;
    hn::Vec<Eight> sums[kVectors];
    hn::Vec<EightWords> above[kVectors];
    std::fill_n(sums, kVectors, Zero(Eight()));
    std::fill_n(above, kVectors, Zero(words));
    for (int j = 0; j < size_; ++j) {
      NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
        const auto is_above =
            VecFromMask(words, Set(words, order[j]) > LoadU(words, order.data() + v * kWidth));
        above[v] = above[v] - is_above;
        sums[v] = sums[v] + And(BitCast(Eight(), is_above), Load(Eight(), &q_[j][v * kWidth]));
      }
    }
    for (int v = 0; v < kVectors; ++v) {
      StoreU(sums[v], Eight(), shared.data() + v * kWidth);
      StoreU(above[v], words, ranks.data() + v * kWidth);
    }
    for (int i = 0; i < size_; ++i) {
      costs_[ranks[i]][count_] = q_[i][i] + 2 * shared[i];
      gains_[ranks[i]][count_] = weights_[i];
    }
    ++count_;
  }

  /// Each lane follows one key.
  [[nodiscard]] Column best() const {
    const Eight lanes;
    std::array<float, kMostKeys> drops;
    std::array<float, kMostKeys> counts;
    for (int at = 0; at < count_; at += kWidth) {
      auto cost = Zero(lanes);
      auto explained = Zero(lanes);
      auto most = Zero(lanes);
      auto count = Zero(lanes);
      for (int n = 0; n + 1 < size_; ++n) {
        cost = cost + LoadU(lanes, &costs_[n][at]);
        explained = explained + LoadU(lanes, &gains_[n][at]);
        const auto drop = IfThenElseZero(cost > Set(lanes, static_cast<float>(kLeastStepNorm)),
                                         explained * explained / cost);
        const auto is_better = drop * Set(lanes, 1 / kClearlyMoreInFloats) > most;
        most = IfThenElse(is_better, drop, most);
        count = IfThenElse(is_better, Set(lanes, static_cast<float>(n + 1)), count);
      }
      StoreU(most, lanes, &drops[at]);
      StoreU(count, lanes, &counts[at]);
    }
    int best = 0;
    for (int k = 1; k < count_; ++k) {
      best = drops[k] > kClearlyMoreInFloats * drops[best] ? k : best;
    }
    const auto upper = static_cast<std::int32_t>(counts[best]);
    Column sides;
    for (int i = 0; i < kSlots; ++i) {
      sides[i] = ranks_[best][i] < upper ? 1 : 0;
    }
    return sides;
  }

 private:
  /// For each rank, a value of each key.
  using ByRank = std::array<std::array<float, kMostKeys>, kStencilSize>;

  alignas(32) std::array<Key, kStencilSize> q_;
  Key weights_;
  int size_;
  int count_ = 0;
  std::array<Ranks, kMostKeys> ranks_;
  ByRank costs_{};
  ByRank gains_{};
};

Column cut_in_vectors(const StepScorer& scorer, std::span<const Key> keys) {
  Cutter cutter(scorer);
  for (const Key& key : keys) {
    cutter.add(key);
  }
  return cutter.best();
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(cut_in_vectors);

Column best_cut(const StepScorer& scorer, std::span<const Key> keys) {
  return HWY_DYNAMIC_DISPATCH(cut_in_vectors)(scorer, keys);
}

}  // namespace nlpum::adaptive
#endif
