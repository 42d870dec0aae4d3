// SPDX-License-Identifier: MIT
#include "adaptive/cliff/polish.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/cliff/polish.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/column-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

/// A move's price is its cost in log-likelihood, as a factor on the misfit that it leaves.
class Polisher {
 public:
  Polisher(const StepScorer& scorer, const Column& sides)
      : scorer_(scorer),
        split_{sides},
        response_(combination(scorer.q().data(), sides.data(), scorer.size())),
        explained_(dot(sides, scorer.weights())),
        spent_(dot(sides, response_)),
        move_price_(std::exp(2 * kMoveCost / scorer.freedom())),
        face_price_(std::exp(2 * kFaceCost / scorer.freedom())) {
    for (int i = 0; i < kStencilSize; ++i) {
      diagonal_[i] = scorer.q()[i][i];
    }
    score();
  }

  /// Makes the best move, if there is one that pays.
  bool improve(Moves moves) {
    for (int at = 0; at < kSlots; at += kLanes) {
      propose_across(at);
    }
    for (int at = 0; moves == Moves::kOntoFace && at < kSlots; at += kLanes) {
      propose_face(at);
    }
    const double bound = kClearlyMore * least_of(priced_);
    const int point = first_at_most(priced_, bound);
    if (!(bound < split_.rest) || point >= scorer_.size()) {
      return false;
    }
    move(point, proposed_[point]);
    return true;
  }

  [[nodiscard]] const Split& split() const { return split_; }

 private:
  void score() {
    split_.rest = scorer_.left(spent_ > kLeastStepNorm ? square(explained_) / spent_ : 0);
    split_.jump = explained_ / std::max(spent_, kLeastStepNorm);
  }

  void move(int i, double side) {
    const double change = side - split_.sides[i];
    spent_ += change * (2 * response_[i] + change * diagonal_[i]);
    explained_ += change * scorer_.weights()[i];
    for (int at = 0; at < kSlots; at += kLanes) {
      store(MulAdd(all(change), load(&scorer_.q()[i][at]), load(&response_[at])), &response_[at]);
    }
    split_.cost += is_on_face(split_.sides[i]) ? -kFaceCost : kMoveCost;
    split_.cost += is_on_face(side) ? kFaceCost : 0;
    split_.sides[i] = side;
    score();
  }

  [[nodiscard]] HWY_INLINE Vec rest_after(int at, Vec change) const {
    const Vec response = load(&response_[at]);
    const Vec spent =
        MulAdd(change, MulAdd(change, load(&diagonal_[at]), response + response), all(spent_));
    const Vec explained = MulAdd(change, load(&scorer_.weights()[at]), all(explained_));
    const Vec drop = IfThenElseZero(spent > all(kLeastStepNorm), explained * explained / spent);
    return Max(all(scorer_.left()) - drop, all(scorer_.least_left()));
  }

  HWY_INLINE static auto are_on_face(Vec side) { return And(side > all(0), all(1) > side); }

  HWY_INLINE void propose_across(int at) {
    const Vec side = load(&split_.sides[at]);
    const auto on_face = are_on_face(side);
    const Vec to = IfThenElse(on_face, IfThenElseZero(side >= all(0.5), all(1)), all(1) - side);
    store(to, &proposed_[at]);
    store(IfThenElse(on_face, all(1 / face_price_), all(move_price_)) * rest_after(at, to - side),
          &priced_[at]);
  }

  HWY_INLINE void propose_face(int at) {
    const Vec side = load(&split_.sides[at]);
    const Vec own = load(&diagonal_[at]);
    const Vec weight = load(&scorer_.weights()[at]);
    const Vec response = load(&response_[at]);
    const auto on_face = are_on_face(side);
    const Vec change = (all(explained_) * response - weight * all(spent_)) /
                       (weight * response - all(explained_) * own);
    const Vec priced =
        IfThenElse(on_face, all(1.03), all(move_price_ * face_price_)) * rest_after(at, change);
    // response / own is how far the point's side is from what its neighbours' sides suggest.
    const auto may_move = Or(on_face, Abs(response) >= all(0.1) * own);
    const auto is_better = And(And(may_move, are_on_face(side + change)),
                               all(kClearlyMore) * priced < load(&priced_[at]));
    store(IfThenElse(is_better, side + change, load(&proposed_[at])), &proposed_[at]);
    store(IfThenElse(is_better, priced, load(&priced_[at])), &priced_[at]);
  }

  const StepScorer& scorer_;
  Split split_;
  Column response_;   ///< Qs.
  double explained_;  ///< s'Qf.
  double spent_;      ///< s'Qs.
  double move_price_;
  double face_price_;
  Column diagonal_{};
  Column proposed_;  ///< Each point's best other side.
  Column priced_;    ///< The misfit that this leaves, times its price.
};

Split polish_in_vectors(const StepScorer& scorer, const Column& sides, Moves moves) {
  Polisher polisher(scorer, sides);
  for (int count = 0; count < scorer.size() && polisher.improve(moves); ++count) {
  }
  return polisher.split();
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(polish_in_vectors);

Split polish(const StepScorer& scorer, const Column& sides, Moves moves) {
  return HWY_DYNAMIC_DISPATCH(polish_in_vectors)(scorer, sides, moves);
}

}  // namespace nlpum::adaptive
#endif
