// SPDX-License-Identifier: MIT
#include "adaptive/cliff/search.hpp"

#include "adaptive/cliff/edge.hpp"
#include "adaptive/cliff/graben.hpp"
#include "adaptive/cliff/split.hpp"

namespace nlpum::adaptive {
namespace {

// In log-likelihood.
constexpr double kStepCost = 12;
/// For each pin beyond the three that a straight edge needs.
constexpr double kPinCost = 2;
/// For letting a jump change as fast as it likes.
constexpr double kTaperCost = 10;
/// Less than a step costs: of two cliffs, the first alone explains little.
constexpr double kPromisingGain = 6;
/// Jumps that differ by less than this share could be taken for each other.
constexpr double kAlikeJumps = 0.15;
/// An edge with more pins than this may cost more than two straight ones.
constexpr int kBentPins = 9;
/// For two steps that run together in opposite senses. Their ramps never match, and leave a lip.
constexpr double kCancellingCost = 14;

/// Whether one step climbs and the other falls between some pin and its nearest point across.
bool run_together(const Stencil& stencil, const Reading& reading, int a, int b) {
  const Edge& edge = reading.steps[a].edge;
  const Column& own = reading.sides[a];
  const Column& other = reading.sides[b];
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
    const double other_rise = (other[nearest[1]] - other[nearest[0]]) * reading.steps[b].jump;
    if (least[0] + least[1] < 1 && other_rise * reading.steps[a].jump < 0) {
      return true;
    }
  }
  return false;
}

class Search {
 public:
  Search(const Evidence& evidence, const Stencil& stencil, const SearchLimits& limits)
      : whole_(evidence), stencil_(stencil), limits_(limits) {}

  Reading run() {
    while (sides_.count < Sides::kMost) {
      const Column heights = flattened(-1);
      const Evidence rest = whole_.given(sides_, room_);
      if (rest.left() <= limits_.enough) {
        break;
      }
      const Split split = find_split(rest, stencil_, heights, limits_.enough);
      if (rest.gain_to(split.rest) < kPromisingGain) {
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
      } else if (split.rest > limits_.enough && best_.merit > kSureMerit) {
        judge_as_tapering(split.sides);
      }
      if (best_.tapers && best_.rest <= limits_.enough) {
        break;
      }
    }
    return best_;
  }

 private:
  [[nodiscard]] double jump(int k) { return whole_.given(sides_, room_, k).jump(sides_[k]); }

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

  /// The earlier splits were made while the newest cliff was still unexplained.
  void reconsider() {
    for (int k = 0; k < sides_.count; ++k) {
      const Column heights = flattened(k);
      const Evidence others = whole_.given(sides_, room_, k);
      Split split = polish(others, sides_[k], Moves::kAcross);
      if (k + 1 < sides_.count && split.rest > limits_.enough) {
        const Split fresh = find_split(others, stencil_, heights, limits_.enough);
        split = fresh.rest < 0.999 * split.rest ? fresh : split;
      }
      sides_[k] = split.sides;
    }
  }

  /// The same levels as benches, each within the one below. Steps of like height can swap points,
  /// or cancel, at no cost in misfit; but their edges would then leave blisters between the points.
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

  /// Rough ground has many narrow ridges and gullies, so only a split that would be sure is tried.
  void judge_as_graben(const Split& split) {
    if (whole_.gain_to(split.rest) > 2 * kStepCost + kSureMerit) {
      if (const std::optional<Sides> walls = as_two_walls(stencil_, split.sides)) {
        judge(*walls);
      }
    }
  }

  /// Towards a fault's tip the jump changes fast. A level step would be mended there with points on
  /// its face and with further steps, which ring.
  void judge_as_tapering(const Column& sides) {
    Sides changes{.count = 2};
    for (int i = 0; i < stencil_.size; ++i) {
      changes[0][i] = sides[i] * stencil_.x[i];
      changes[1][i] = sides[i] * stencil_.y[i];
    }
    const Evidence others = whole_.given(changes, room_);
    const double jump = others.jump(sides);
    Reading reading{.sides = {},
                    .steps = {},
                    .rest = others.left(jump * dot(sides, others.weights())),
                    .cost = kStepCost + kTaperCost,
                    .tapers = true};
    reading.sides.add(sides);
    reading.steps.add({.edge = {}, .jump = jump, .jump_slope = {}});
    trace_and_rank(reading);
  }

  void judge(const Sides& sides) {
    Reading reading{
        .sides = sides, .steps = {}, .rest = whole_.left(), .cost = kStepCost * sides.count};
    for (int k = 0; k < sides.count; ++k) {
      const Evidence others = whole_.given(reading.sides, room_, k);
      const Split split = polish(others, sides[k], Moves::kOntoFace);
      reading.sides[k] = split.sides;
      reading.rest = split.rest;
      reading.cost += split.cost;
      reading.steps.add({.edge = {}, .jump = others.jump(split.sides), .jump_slope = {}});
    }
    trace_and_rank(reading);
  }

  void trace_and_rank(Reading& reading) {
    const Sides& sides = reading.sides;
    const double gain = whole_.gain_to(reading.rest);
    const bool is_rereading = best_.steps.count > 1 && reading.rest > best_.rest / 2;
    for (int k = 0; k < sides.count; ++k) {
      if (gain - reading.cost <= best_.merit ||
          std::abs(reading.steps[k].jump) < limits_.lowest_cliff) {
        return;
      }
      const std::optional<Edge> edge = trace_edge(stencil_, reading.sides[k], is_rereading);
      if (!edge) {
        return;
      }
      reading.steps[k].edge = *edge;
      reading.cost += kPinCost * std::max(edge->pins - Edge::kStraightPins, 0);
      for (int other = 0; other < k; ++other) {
        reading.cost += run_together(stencil_, reading, k, other) ? kCancellingCost : 0;
      }
    }
    reading.merit = gain - reading.cost;
    if (reading.merit > best_.merit + 1e-3) {
      best_ = reading;
    }
  }

  const Evidence& whole_;
  const Stencil& stencil_;
  SearchLimits limits_;
  Sides sides_;
  Reading best_;
  Precision room_;
};

}  // namespace

Reading search_for_cliffs(const Evidence& evidence, const Stencil& stencil,
                          const SearchLimits& limits) {
  return Search(evidence, stencil, limits).run();
}

}  // namespace nlpum::adaptive
