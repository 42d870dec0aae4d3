// SPDX-License-Identifier: MIT
#include "adaptive/cliff/search.hpp"

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/edge.hpp"
#include "adaptive/cliff/split.hpp"
#include "adaptive/common/numerics.hpp"

namespace nlpum::adaptive {
namespace {

/// Whether one step climbs and the other falls between some pin and its nearest point across.
bool run_together(const Stencil& stencil, const CliffHypothesis& hypothesis, int a, int b) {
  const Edge& edge = hypothesis.steps[a].edge;
  const Column& own = hypothesis.sides[a];
  const Column& other = hypothesis.sides[b];
  for (const Vector pin : std::span(edge.places).first(edge.pins)) {
    std::array<int, 2> nearest{};
    std::array<double, 2> least{Range{}.low, Range{}.low};
    for (int i = 0; i < stencil.size; ++i) {
      const int side = own[i] > 0.5 ? 1 : 0;
      const double distance = square(stencil.x[i] - pin.x) + square(stencil.y[i] - pin.y);
      if (distance < 0.99863 * least[side]) {
        least[side] = distance;
        nearest[side] = i;
      }
    }
    const double other_rise = (other[nearest[1]] - other[nearest[0]]) * hypothesis.steps[b].jump;
    if (least[0] + least[1] < 1 && other_rise * hypothesis.steps[a].jump < 0) {
      return true;
    }
  }
  return false;
}

/// Whether the edges cut out a part of the disc on a level that no point has. Two walls that cross
/// beyond the end of a ridge would dig a trench there.
bool invents_a_level(const Stencil& stencil, const CliffHypothesis& hypothesis) {
  const auto level_of = [&](const auto& is_high) {
    unsigned level = 0;
    for (int k = 0; k < hypothesis.steps.count; ++k) {
      level = 2 * level + (is_high(k) ? 1 : 0);
    }
    return 1U << level;
  };
  unsigned seen = 0;
  for (int i = 0; i < stencil.size; ++i) {
    seen |= level_of([&](int k) { return hypothesis.sides[k][i] > 0.5; });
  }
  static const auto kPlaces = [] {
    std::array<Vector, kCliffSeeds> made;
    for (int i = 0; i < kCliffSeeds; ++i) {
      made[i] = golden_spiral(i, kCliffSeeds);
    }
    return made;
  }();
  for (const Vector place : kPlaces) {
    if ((seen & level_of([&](int k) {
           return hypothesis.steps[k].edge.side(place.x, place.y) > 0;
         })) == 0) {
      return true;
    }
  }
  return false;
}

class Search {
 public:
  Search(const StepScorer& scorer, const Stencil& stencil, const SearchLimits& limits)
      : whole_(scorer), stencil_(stencil), limits_(limits) {}

  CliffHypothesis run() {
    while (sides_.count < Sides::kMost) {
      const StepScorer rest = whole_.given(sides_, room_);
      if (rest.left() <= (sides_.count > 0 ? limits_.further : limits_.enough)) {
        break;
      }
      const Split split = find_split(rest, stencil_, flattened(-1), limits_.enough);
      if (rest.gain_to(split.rest) < kStepCost) {
        break;
      }
      sides_.add(split.sides);
      if (sides_.count > 1) {
        reconsider();
      }
      judge(sides_);
      if (sides_.count > 1) {
        judge(as_benches());
      } else if (best_.steps.count == 0 || best_.steps[0].edge.pins > kBentPins) {
        judge_as_graben(split);
      } else if (split.rest > limits_.enough && best_.net_gain > kConfidentGain) {
        judge_as_tapering(split.sides);
      }
      if (best_.tapers && best_.rest <= limits_.enough) {
        break;
      }
    }
    return best_;
  }

 private:
  [[nodiscard]] double jump(int k) const {
    Precision room;
    return whole_.given(sides_, room, k).jump(sides_[k]);
  }

  /// The heights less the steps, all but `except`.
  Column flattened(int except) {
    Column heights = stencil_.z;
    for (int k = 0; k < sides_.count; ++k) {
      if (k != except) {
        add_scaled(heights, -jump(k), sides_[k]);
      }
    }
    return heights;
  }

  /// Revises every split in turn, because the earlier ones were made before the newest cliff was
  /// known.
  void reconsider() {
    for (int k = 0; k < sides_.count; ++k) {
      const Column heights = flattened(k);
      const StepScorer others = whole_.given(sides_, room_, k);
      Split split = polish(others, sides_[k], Moves::kAcross);
      if (k + 1 < sides_.count && split.rest > limits_.enough) {
        const Split fresh = find_split(others, stencil_, heights, limits_.enough);
        split = fresh.rest < 0.999 * split.rest ? fresh : split;
      }
      sides_[k] = split.sides;
    }
  }

  /// Describes the same levels as nested benches, each within the one below. Steps of similar
  /// height can swap points or cancel without changing the misfit, but their edges would then leave
  /// bumps between the points.
  Sides as_benches() {
    Column levels = stencil_.z;
    add_scaled(levels, -1, flattened(-1));
    Column sorted = levels;
    std::sort(sorted.begin(), sorted.begin() + stencil_.size);
    double highest_riser = 0;
    for (int i = 1; i < stencil_.size; ++i) {
      highest_riser = std::max(highest_riser, sorted[i] - sorted[i - 1]);
    }
    Sides benches;
    for (int i = 1; i < stencil_.size && benches.count < Sides::kMost; ++i) {
      if (sorted[i] - sorted[i - 1] > kAlikeJumps * highest_riser) {
        benches.add(upper_side(levels, sorted[i], stencil_.size));
      }
    }
    return benches;
  }

  /// Tries the split as two walls. Rough terrain has many narrow ridges and gullies, so this is
  /// done only if the gain would give both walls full confidence.
  void judge_as_graben(const Split& split) {
    if (whole_.gain_to(split.rest) > 2 * kStepCost + kConfidentGain) {
      if (const std::optional<Sides> walls = as_two_walls(stencil_, split.sides)) {
        judge(*walls);
      }
    }
  }

  /// Tries one step whose jump changes along the cliff, as it does towards a fault's tip. A step of
  /// constant height would need further steps to correct it there, and those ring.
  void judge_as_tapering(const Column& sides) {
    Sides changes{.count = 2};
    for (int i = 0; i < stencil_.size; ++i) {
      changes[0][i] = sides[i] * stencil_.x[i];
      changes[1][i] = sides[i] * stencil_.y[i];
    }
    const StepScorer others = whole_.given(changes, room_);
    const double jump = others.jump(sides);
    CliffHypothesis hypothesis{.sides = {},
                               .steps = {},
                               .rest = others.left(jump * dot(sides, others.weights())),
                               .cost = 2 * kStepCost,
                               .tapers = true};
    hypothesis.sides.add(sides);
    hypothesis.steps.add({.edge = {}, .jump = jump, .jump_slope = {}});
    trace_and_rank(hypothesis);
  }

  void judge(const Sides& sides) {
    CliffHypothesis hypothesis{
        .sides = sides, .steps = {}, .rest = whole_.left(), .cost = kStepCost * sides.count};
    for (int k = 0; k < sides.count; ++k) {
      const StepScorer others = whole_.given(hypothesis.sides, room_, k);
      const Split split = polish(others, sides[k], Moves::kOntoFace);
      hypothesis.sides[k] = split.sides;
      hypothesis.rest = split.rest;
      hypothesis.cost += split.cost;
      hypothesis.steps.add({.edge = {}, .jump = split.jump, .jump_slope = {}});
    }
    trace_and_rank(hypothesis);
  }

  void trace_and_rank(CliffHypothesis& hypothesis) {
    const Sides& sides = hypothesis.sides;
    const double gain = whole_.gain_to(hypothesis.rest);
    const bool is_alternative = best_.steps.count > 1 && hypothesis.rest > best_.rest / 2;
    for (int k = 0; k < sides.count; ++k) {
      const double spare = gain - hypothesis.cost - best_.net_gain;
      if (spare <= 0 || std::abs(hypothesis.steps[k].jump) < limits_.lowest_cliff) {
        return;
      }
      // An edge with more pins would cost more than the hypothesis has to spare.
      const int most_pins = Edge::kStraightPins + static_cast<int>(spare / kMoveCost);
      const std::optional<Edge> edge =
          trace_edge(stencil_, hypothesis.sides[k], most_pins, is_alternative);
      if (!edge) {
        return;
      }
      hypothesis.steps[k].edge = *edge;
      hypothesis.cost += kMoveCost * std::max(edge->pins - Edge::kStraightPins, 0);
      // The ramps of two steps that cancel never match, and would leave a lip.
      for (int other = 0; other < k; ++other) {
        hypothesis.cost += run_together(stencil_, hypothesis, k, other) ? kStepCost : 0;
      }
    }
    hypothesis.net_gain = gain - hypothesis.cost;
    if (hypothesis.net_gain > best_.net_gain + 1e-3 &&
        (sides.count == 1 || !invents_a_level(stencil_, hypothesis))) {
      best_ = hypothesis;
    }
  }

  const StepScorer& whole_;
  const Stencil& stencil_;
  SearchLimits limits_;
  Sides sides_;
  CliffHypothesis best_;
  Precision room_;
};

}  // namespace

CliffHypothesis search_for_cliffs(const StepScorer& scorer, const Stencil& stencil,
                                  const SearchLimits& limits) {
  return Search(scorer, stencil, limits).run();
}

}  // namespace nlpum::adaptive
