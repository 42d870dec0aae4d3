// SPDX-License-Identifier: MIT
// The level of water along one stem of a river. Lengths are in metres, and z points up.
#pragma once

#include <span>
#include <vector>

namespace nlpum::water {

/// Fewer returns than this do not outweigh a shore.
constexpr std::size_t kFewestReturns = 3;

enum class Evidence {
  kShore,      ///< The ground beside the water, which is at its level or above.
  kReturn,     ///< A return from the water.
  kNeighbour,  ///< The level of a body that touches this one, which must be met.
};

struct Height {
  double chainage = 0;  ///< The distance along the stem.
  double z = 0;
  Evidence kind = Evidence::kShore;
};

struct Knot {
  double chainage = 0;
  double value = 0;
};

/// Straight between its knots, and level beyond them.
struct Profile {
  std::vector<Knot> knots;

  [[nodiscard]] double at(double chainage) const;
  [[nodiscard]] bool is_flat() const { return knots.front().value == knots.back().value; }
};

/// The one level that suits the heights best, or NaN if there are none.
double flat_level(std::span<const Height> heights);

/// A profile that only falls or only rises. It is flat unless the heights show clearly that it is
/// not, and so is each stretch that is much wider than the rest. There must be a height.
Profile fit_profile(std::vector<Height> heights, const Profile& widths);

}  // namespace nlpum::water
