// SPDX-License-Identifier: MIT
#include "adaptive/cliff/split.hpp"

#include <cmath>

#include "adaptive/cliff/directions.hpp"
#include "adaptive/cliff/ground_slope.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kDirections = 12;
constexpr int kMostMoves = 16;
// Costs, in log-likelihood.
constexpr double kMoveCost = 2.5;
constexpr double kFaceCost = 3;
/// A split by height can take any shape, so it explains more by chance than a line does.
constexpr double kByHeightCost = 3;
/// A point on the face is at least this far from the foot and the top.
constexpr double kLeastPart = 0.05;

Column best_line(const Evidence& evidence, const Stencil& stencil) {
  Column sides{};
  double most = 0;
  for (const Vector& normal : line_normals<kDirections>()) {
    Column key{};
    add_scaled(key, normal.x, stencil.x);
    add_scaled(key, normal.y, stencil.y);
    const Cut cut = best_cut(evidence.q(), evidence.weights(), key, stencil.size);
    if (cut.drop > kClearlyMore * most) {
      most = cut.drop;
      sides = upper_side(key, cut.key, stencil.size);
    }
  }
  return sides;
}

Column best_level(const Evidence& evidence, const Stencil& stencil, Column key) {
  const Vector slope = ground_slope(stencil, key);
  add_scaled(key, -slope.x, stencil.x);
  add_scaled(key, -slope.y, stencil.y);
  const Cut cut = best_cut(evidence.q(), evidence.weights(), key, stencil.size);
  return upper_side(key, cut.key, stencil.size);
}

class Polisher {
 public:
  Polisher(const Evidence& evidence, const Column& sides)
      : evidence_(evidence),
        split_{sides},
        response_(product(evidence.q(), sides)),
        explained_(dot(sides, evidence.weights())),
        spent_(dot(sides, response_)),
        move_price_(std::exp(2 * kMoveCost / evidence.freedom())),
        face_price_(std::exp(2 * kFaceCost / evidence.freedom())) {
    split_.rest = rest_after(0, 0);
  }

  bool improve(Moves moves) {
    best_ = {.priced_rest = split_.rest};
    for (int i = 0; i < evidence_.size(); ++i) {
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
    spent_ += change * (2 * response_[i] + change * evidence_.q()[i][i]);
    explained_ += change * evidence_.weights()[i];
    add_scaled(response_, change, evidence_.q()[i]);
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
    double priced_rest = 0;  ///< On entry to consider(), the cost as a factor on the misfit.
  };

  [[nodiscard]] double rest_after(int i, double change) const {
    const double spent = spent_ + change * (2 * response_[i] + change * evidence_.q()[i][i]);
    const double explained = explained_ + change * evidence_.weights()[i];
    return evidence_.left(spent > kLeastStepCost ? square(explained) / spent : 0);
  }

  void consider(Move move) {
    move.priced_rest *= rest_after(move.point, move.side - split_.sides[move.point]);
    if (kClearlyMore * move.priced_rest < best_.priced_rest) {
      best_ = move;
    }
  }

  void consider_face(int i) {
    const double own = evidence_.q()[i][i];
    const double weight = evidence_.weights()[i];
    const bool on_face = is_on_face(split_.sides[i]);
    // response / own is how far the point's side is from what its neighbours' sides suggest.
    if (!on_face && std::abs(response_[i]) < 0.1 * own) {
      return;
    }
    const double side = split_.sides[i] + (explained_ * response_[i] - weight * spent_) /
                                              (weight * response_[i] - explained_ * own);
    if (side > kLeastPart && side < 1 - kLeastPart) {
      consider(on_face ? Move{i, side, 0, 1.03}
                       : Move{i, side, kMoveCost + kFaceCost, move_price_ * face_price_});
    }
  }

  const Evidence& evidence_;
  Split split_;
  Column response_;   ///< Qs.
  double explained_;  ///< s'Qf.
  double spent_;      ///< s'Qs.
  double move_price_;
  double face_price_;
  Move best_;
};

}  // namespace

Split polish(const Evidence& evidence, const Column& sides, Moves moves) {
  Polisher polisher(evidence, sides);
  for (int count = 0; count < kMostMoves && polisher.improve(moves); ++count) {
  }
  return polisher.split();
}

Split find_split(const Evidence& evidence, const Stencil& stencil, const Column& heights,
                 double enough) {
  const Split line = polish(evidence, best_line(evidence, stencil), Moves::kAcross);
  if (line.rest <= enough) {
    return line;
  }
  const Split level = polish(evidence, best_level(evidence, stencil, heights), Moves::kAcross);
  const double lead = evidence.gain_to(level.rest) - evidence.gain_to(line.rest);
  return lead > level.cost + kByHeightCost - line.cost ? level : line;
}

}  // namespace nlpum::adaptive
