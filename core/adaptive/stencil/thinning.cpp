// SPDX-License-Identifier: MIT
#include "adaptive/stencil/thinning.hpp"

#include <limits>

#include "adaptive/stencil/constants.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/stencil/thinning.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, Candidates::kPadding>;
using Ranks = hn::RebindToSigned<Floats>;
constexpr std::size_t kFloatLanes = hn::MaxLanes(Floats());

constexpr std::int32_t kOut = std::numeric_limits<std::int32_t>::max();
constexpr std::int32_t kIndexBits = Candidates::kMost - 1;

/// A rank is the squared distance with the index in its low bits: one minimum finds both.
/// Those that are too close to a held point are struck out at once.
void rank_by_distance(Candidates& all, std::span<const float> held) {
  const Floats floats;
  const Ranks ranks;
  for (std::size_t i = 0; i < all.count; i += kFloatLanes) {
    const auto x = LoadU(floats, &all.x[i]);
    const auto y = LoadU(floats, &all.y[i]);
    const auto distance = x * x + y * y;
    auto nearest = Set(floats, std::numeric_limits<float>::max());
    for (std::size_t j = 0; j < held.size(); j += 2) {
      const auto dx = x - Set(floats, held[j]);
      const auto dy = y - Set(floats, held[j + 1]);
      nearest = Min(nearest, dx * dx + dy * dy);
    }
    const auto clearance =
        Set(floats, static_cast<float>(kSeparation)) * (Sqrt(distance) - Set(floats, 1));
    StoreU(clearance * clearance, floats, &all.clearance[i]);
    const auto index = Iota(ranks, static_cast<std::int32_t>(i));
    const auto rank = Or(AndNot(Set(ranks, kIndexBits), BitCast(ranks, distance)), index);
    const auto is_in = And(index < Set(ranks, static_cast<std::int32_t>(all.count)),
                           RebindMask(ranks, nearest > clearance * clearance));
    StoreU(IfThenElse(is_in, rank, Set(ranks, kOut)), ranks, &all.rank[i]);
  }
}

/// Strikes out the candidates that are too close to (x, y). Returns the lowest ranks left.
HWY_INLINE hn::Vec<Ranks> strike_out(Candidates& all, float x, float y) {
  const Floats floats;
  const Ranks ranks;
  auto lowest = Set(ranks, kOut);
  const float* const xs = all.x.data();
  const float* const ys = all.y.data();
  const float* const clearances = all.clearance.data();
  std::int32_t* const rank_of = all.rank.data();
  for (std::size_t i = 0, count = all.count; i < count; i += kFloatLanes) {
    const auto dx = LoadU(floats, xs + i) - Set(floats, x);
    const auto dy = LoadU(floats, ys + i) - Set(floats, y);
    const auto close = RebindMask(ranks, dx * dx + dy * dy <= LoadU(floats, clearances + i));
    const auto rank = IfThenElse(close, Set(ranks, kOut), LoadU(ranks, rank_of + i));
    StoreU(rank, ranks, rank_of + i);
    lowest = Min(lowest, rank);
  }
  return lowest;
}

std::size_t thin(Candidates& all, std::span<const float> held, std::span<int> taken,
                 const Veto& veto) {
  rank_by_distance(all, held);
  float x = std::numeric_limits<float>::infinity();
  float y = x;
  std::size_t vetoes = 0;
  for (std::size_t count = 0; count < taken.size();) {
    const std::int32_t rank = GetLane(MinOfLanes(Ranks(), strike_out(all, x, y)));
    if (rank == kOut) {
      return count;
    }
    const int index = rank & kIndexBits;
    if (veto && veto(index)) {
      all.rank[index] = kOut;
      // Each veto costs a pass over the candidates, so after many the rest are asked at once.
      if (++vetoes == taken.size()) {
        for (std::size_t i = 0; i < all.count; ++i) {
          all.rank[i] = all.rank[i] == kOut || veto(static_cast<int>(i)) ? kOut : all.rank[i];
        }
      }
    } else {
      taken[count++] = index;
      x = all.x[index];
      y = all.y[index];
    }
  }
  return taken.size();
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(thin);

std::size_t thin_outward(Candidates& candidates, std::span<const float> held, std::span<int> taken,
                         const Veto& veto) {
  return HWY_DYNAMIC_DISPATCH(thin)(candidates, held, taken, veto);
}

}  // namespace nlpum::adaptive
#endif
