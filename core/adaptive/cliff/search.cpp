// SPDX-License-Identifier: MIT
#include "adaptive/cliff/search.hpp"

#include "adaptive/cliff/edge.hpp"
#include "adaptive/cliff/split.hpp"

namespace nlpum::adaptive {
namespace {

// In log-likelihood.
constexpr double kStepCost = 12;
/// For each pin beyond the three that a straight edge needs.
constexpr double kPinCost = 2;
/// Less than a step costs: of two cliffs, the first alone explains little.
constexpr double kPromisingGain = 6;
/// Jumps that differ by less than this share could be taken for each other.
constexpr double kAlikeJumps = 0.15;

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
    const double gain = whole_.gain_to(reading.rest);
    for (int k = 0; k < sides.count; ++k) {
      if (gain - reading.cost <= best_.merit ||
          std::abs(reading.steps[k].jump) < limits_.lowest_cliff) {
        return;
      }
      const std::optional<Edge> edge = trace_edge(stencil_, reading.sides[k]);
      if (!edge) {
        return;
      }
      reading.steps[k].edge = *edge;
      reading.cost += kPinCost * std::max(edge->pins - 3, 0);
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
