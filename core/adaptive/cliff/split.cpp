// SPDX-License-Identifier: MIT
#include "adaptive/cliff/split.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/step_scorer.hpp"
#include "adaptive/common/stencil.hpp"
#include "adaptive/stencil/neighbours.hpp"

namespace nlpum::adaptive {
namespace {

/// The unit normals of lines in kCount even directions. They are turned a little, so that gridded
/// points do not tie.
template <int kCount>
const std::array<Vector, kCount>& line_normals() {
  static const auto kNormals = [] {
    std::array<Vector, kCount> made;
    for (int k = 0; k < kCount; ++k) {
      const double angle = (k + 0.137) * std::numbers::pi / kCount;
      made[k] = {std::cos(angle), std::sin(angle)};
    }
    return made;
  }();
  return kNormals;
}

/// The slope of the terrain apart from any cliffs, as a robust fit to the slopes between nearest
/// neighbours.
Vector background_slope(const Stencil& stencil, const Column& heights) {
  const std::array<int, kSlots> nearest = nearest_neighbours(stencil);
  Column x{};
  Column y{};
  Column rise{};
  for (int i = 0; i < stencil.size; ++i) {
    const int j = nearest[i];
    const double scale = 1 / std::sqrt(stencil.distance_squared(i, j) + 1e-30);
    x[i] = (stencil.x[i] - stencil.x[j]) * scale;
    y[i] = (stencil.y[i] - stencil.y[j]) * scale;
    rise[i] = (heights[i] - heights[j]) * scale;
  }
  // Minimise the absolute deviations by iteratively reweighted least squares.
  const double least_miss = kLeastSlopeResidual * stencil.heights.length();
  Vector slope;
  for (int round = 0; round < 4; ++round) {
    Column weighted_x;
    Column weighted_y;
    for (int i = 0; i < kSlots; ++i) {
      const double weight =
          least_miss / (std::abs(rise[i] - slope.x * x[i] - slope.y * y[i]) + least_miss);
      weighted_x[i] = weight * x[i];
      weighted_y[i] = weight * y[i];
    }
    const double xx = dot(weighted_x, x);
    const double xy = dot(weighted_x, y);
    const double yy = dot(weighted_y, y);
    const Vector pull{dot(weighted_x, rise), dot(weighted_y, rise)};
    const double determinant = xx * yy - xy * xy + 1e-6 * square(xx + yy);
    slope = {(yy * pull.x - xy * pull.y) / determinant, (xx * pull.y - xy * pull.x) / determinant};
  }
  return slope;
}

Column best_line(const StepScorer& scorer, const Stencil& stencil) {
  Column sides{};
  double most = 0;
  for (const Vector& normal : line_normals<kSplitDirections>()) {
    Column key{};
    add_scaled(key, normal.x, stencil.x);
    add_scaled(key, normal.y, stencil.y);
    const Cut cut = best_cut(scorer.q(), scorer.weights(), key, stencil.size);
    if (cut.drop > kClearlyMore * most) {
      most = cut.drop;
      sides = upper_side(key, cut.key, stencil.size);
    }
  }
  return sides;
}

Column best_level(const StepScorer& scorer, const Stencil& stencil, Column key) {
  const Vector slope = background_slope(stencil, key);
  add_scaled(key, -slope.x, stencil.x);
  add_scaled(key, -slope.y, stencil.y);
  const Cut cut = best_cut(scorer.q(), scorer.weights(), key, stencil.size);
  return upper_side(key, cut.key, stencil.size);
}

class Polisher {
 public:
  Polisher(const StepScorer& scorer, const Column& sides)
      : scorer_(scorer),
        split_{sides},
        response_(product(scorer.q(), sides)),
        explained_(dot(sides, scorer.weights())),
        spent_(dot(sides, response_)),
        move_price_(std::exp(2 * kMoveCost / scorer.freedom())),
        face_price_(std::exp(2 * kFaceCost / scorer.freedom())) {
    split_.rest = rest_after(0, 0);
  }

  bool improve(Moves moves) {
    best_ = {.priced_rest = split_.rest};
    for (int i = 0; i < scorer_.size(); ++i) {
      const double side = split_.sides[i];
      if (!is_on_face(side)) {
        consider({i, 1 - side, kMoveCost, move_price_});
      } else {
        consider({i, std::round(side), -kFaceCost, 1 / face_price_});
      }
      if (moves == Moves::kOntoFace) {
        consider_face(i);
      }
    }
    if (best_.point < 0) {
      return false;
    }
    const int i = best_.point;
    const double change = best_.side - split_.sides[i];
    split_.rest = rest_after(i, change);
    spent_ += change * (2 * response_[i] + change * scorer_.q()[i][i]);
    explained_ += change * scorer_.weights()[i];
    add_scaled(response_, change, scorer_.q()[i]);
    split_.sides[i] = best_.side;
    split_.cost += best_.cost;
    return true;
  }

  [[nodiscard]] const Split& split() const { return split_; }

 private:
  struct Move {
    int point = -1;
    double side = 0;
    double cost = 0;
    /// The remaining misfit times the move's cost as a factor. consider() is given the factor
    /// alone.
    double priced_rest = 0;
  };

  [[nodiscard]] double rest_after(int i, double change) const {
    const double spent = spent_ + change * (2 * response_[i] + change * scorer_.q()[i][i]);
    const double explained = explained_ + change * scorer_.weights()[i];
    return scorer_.left(spent > kLeastStepNorm ? square(explained) / spent : 0);
  }

  void consider(Move move) {
    move.priced_rest *= rest_after(move.point, move.side - split_.sides[move.point]);
    if (kClearlyMore * move.priced_rest < best_.priced_rest) {
      best_ = move;
    }
  }

  void consider_face(int i) {
    const double own = scorer_.q()[i][i];
    const double weight = scorer_.weights()[i];
    const bool on_face = is_on_face(split_.sides[i]);
    // response / own is how far the point's side is from what its neighbours' sides suggest.
    if (!on_face && std::abs(response_[i]) < 0.1 * own) {
      return;
    }
    const double side = split_.sides[i] + (explained_ * response_[i] - weight * spent_) /
                                              (weight * response_[i] - explained_ * own);
    if (side > 0 && side < 1) {
      consider(on_face ? Move{i, side, 0, 1.03}
                       : Move{i, side, kMoveCost + kFaceCost, move_price_ * face_price_});
    }
  }

  const StepScorer& scorer_;
  Split split_;
  Column response_;   ///< Qs.
  double explained_;  ///< s'Qf.
  double spent_;      ///< s'Qs.
  double move_price_;
  double face_price_;
  Move best_;
};

/// The narrowest strip along one direction that holds all the points of one side.
struct Strip {
  bool side = false;
  Vector normal;
  Range across;
  /// How many points of the other side lie within it.
  int intruders = kStencilSize;
};

Strip strip_along(const Stencil& stencil, const Column& sides, bool side, Vector normal) {
  Strip strip{side, normal, {}, 0};
  const auto across = [&](int i) { return normal.x * stencil.x[i] + normal.y * stencil.y[i]; };
  int own = 0;
  for (int i = 0; i < stencil.size; ++i) {
    if ((sides[i] > 0.5) == side) {
      strip.across.add(across(i));
      ++own;
    }
  }
  int below = 0;
  int above = 0;
  for (int i = 0; i < stencil.size; ++i) {
    below += across(i) < strip.across.low ? 1 : 0;
    above += across(i) > strip.across.high ? 1 : 0;
  }
  const bool is_strip = own >= kFewestOnASide && below > 0 && above > 0;
  strip.intruders = is_strip ? stencil.size - own - below - above : kStencilSize;
  return strip;
}

}  // namespace

Split polish(const StepScorer& scorer, const Column& sides, Moves moves) {
  Polisher polisher(scorer, sides);
  for (int count = 0; count < scorer.size() && polisher.improve(moves); ++count) {
  }
  return polisher.split();
}

Split find_split(const StepScorer& scorer, const Stencil& stencil, const Column& heights,
                 double enough) {
  const Split line = polish(scorer, best_line(scorer, stencil), Moves::kAcross);
  if (line.rest <= enough) {
    return line;
  }
  const Split level = polish(scorer, best_level(scorer, stencil, heights), Moves::kAcross);
  const double lead = scorer.gain_to(level.rest) - scorer.gain_to(line.rest);
  return lead > level.cost + kByHeightCost - line.cost ? level : line;
}

std::optional<Sides> as_two_walls(const Stencil& stencil, const Column& sides) {
  Strip best;
  for (const Vector normal : line_normals<kStripDirections>()) {
    for (const bool side : {false, true}) {
      const Strip strip = strip_along(stencil, sides, side, normal);
      best = strip.intruders < best.intruders ? strip : best;
    }
  }
  if (best.intruders > kMostIntruders) {
    return std::nullopt;
  }
  Sides walls{.count = 2};
  for (int i = 0; i < stencil.size; ++i) {
    const double across = best.normal.x * stencil.x[i] + best.normal.y * stencil.y[i];
    walls[across > best.across.middle() ? 1 : 0][i] = (sides[i] > 0.5) == best.side ? 0 : 1;
  }
  return walls;
}

}  // namespace nlpum::adaptive
