// SPDX-License-Identifier: MIT
#include "channel/sections.hpp"

#include <cmath>
#include <utility>

#include "channel/constants.hpp"

namespace nlpum::channel {
namespace {

/// In cells: how closely points are located, and the least length that headings are taken over.
constexpr double kPrecision = 0.01;
constexpr double kHeadingSpan = 4;
/// The search for the next point widens by this factor at each step.
constexpr double kWidening = 1.25;

double distance(const Shot& a, const Shot& b) {
  return std::hypot(a.place.x - b.place.x, a.place.y - b.place.y);
}

struct Candidate {
  Trace trace;
  double merit = 0;  ///< The width of its clear hops, less half their way along the line.
};

class Tracer {
 public:
  Tracer(const CentreLine& centre, const Survey& survey, double cell_size)
      : centre_(centre), survey_(survey), cell_size_(cell_size) {}

  [[nodiscard]] Shot nearest(const Point& place) const {
    const Point point = survey_.nearest(place, kPrecision * cell_size_);
    return {point, centre_.locate(point, HUGE_VAL).value_or(Station{})};
  }

  /// The section through a point, if there is one.
  [[nodiscard]] std::optional<Candidate> through(const Shot& seed) const {
    Trace right = arm(seed, -1);
    Trace left = arm(seed, 1);
    cut_at_leap(right, left.back());
    cut_at_leap(left, right.back());
    Candidate found{{right.rbegin(), right.rend()}};
    Trace& trace = found.trace;
    trace.insert(trace.end(), left.begin() + 1, left.end());
    if (trace.front().station.across > 0 || trace.back().station.across < 0) return {};
    if (skips_bed(trace)) return {};
    int clear = 0;
    for (std::size_t i = 1; i < trace.size(); ++i) {
      const int sides = clear_sides(trace[i - 1], trace[i]);
      if (sides == 0) continue;
      const Station& from = trace[i - 1].station;
      const Station& to = trace[i].station;
      found.merit += to.across - from.across - std::abs(to.along - from.along) / 2;
      clear += sides;
    }
    return clear >= kFewestClearSides ? std::optional(found) : std::nullopt;
  }

 private:
  [[nodiscard]] Point heading(const Shot& shot) const {
    return centre_.heading(shot.station.along,
                           std::max(std::abs(shot.station.across), kHeadingSpan * cell_size_));
  }

  /// The first point that a disc meets as it grows out from `from` to one side.
  [[nodiscard]] std::optional<Shot> next(const Shot& from, double side) const {
    const Point way = left_of(heading(from));
    for (double radius = cell_size_; radius < centre_.length(); radius *= kWidening) {
      const Shot found = nearest(moved(from.place, way, side * radius));
      const double hop = distance(from, found);
      const double outward = side * (found.station.across - from.station.across);
      if (hop > cell_size_ / 2 && outward > kLeastOutward * hop) return found;
    }
    return {};
  }

  /// Whether the hop is clear upstream, plus whether it is downstream.
  [[nodiscard]] int clear_sides(const Shot& from, const Shot& to) const {
    const Point middle{(from.place.x + to.place.x) / 2, (from.place.y + to.place.y) / 2};
    const Point way = heading(from);
    const auto is_clear = [&](double side) {
      return std::ranges::any_of(kClearReaches, [&](double hops) {
        const double reach = hops * std::max(distance(from, to), cell_size_);
        return survey_.distance(moved(middle, way, side * reach)) > kClearShare * reach;
      });
    };
    return (is_clear(-1) ? 1 : 0) + (is_clear(1) ? 1 : 0);
  }

  /// Whether it only hops from bank to bank. That hop is far longer than its others, and there are
  /// banks as close upstream and downstream.
  [[nodiscard]] bool skips_bed(const Trace& trace) const {
    if (trace.size() < 3) return true;
    const auto to = std::partition_point(trace.begin() + 1, trace.end() - 1,
                                         [](const Shot& shot) { return shot.station.across < 0; });
    const double hop = distance(*(to - 1), *to);
    const double others = distance(trace.front(), *(to - 1)) + distance(*to, trace.back());
    if (hop <= kLeap * others / static_cast<double>(trace.size() - 2)) return false;
    const double reach = kClearReaches[0] * hop;
    return std::ranges::max(survey_.distances(
               {centre_.at(to->station.along - reach), centre_.at(to->station.along + reach)})) <
           kClearShare * reach;
  }

  /// The points from the seed outward, as far as the last clear hop.
  [[nodiscard]] Trace arm(const Shot& seed, double side) const {
    Trace shots{seed};
    std::size_t kept = 1;
    while (shots.size() - kept <= kMostUnclearHops) {
      const std::optional<Shot> found = next(shots.back(), side);
      if (!found || centre_.trust(found->place, found->station) == 0) break;
      if (clear_sides(shots.back(), *found) > 0) kept = shots.size() + 1;
      shots.push_back(*found);
    }
    shots.resize(kept);
    return shots;
  }

  /// A hop that is far longer than all before it together has leapt to other points.
  static void cut_at_leap(Trace& arm, const Shot& other_end) {
    for (std::size_t i = 1; i < arm.size(); ++i) {
      const double width = distance(other_end, arm[i - 1]);
      if (width > 0 && distance(arm[i - 1], arm[i]) > kLeap * width) arm.resize(i);
    }
  }

  const CentreLine& centre_;
  const Survey& survey_;
  double cell_size_;
};

/// The places where the line passes closest to a point.
Line closest_approaches(const CentreLine& centre, const Survey& survey, double cell_size) {
  Line found;
  Point last = centre.at(0);
  double before = HUGE_VAL;
  double least = survey.distance(last);
  for (double along = 0; along < centre.length();) {
    along += std::max(least / 4, cell_size / 2);
    const Point place = centre.at(along);
    const double here = survey.distance(place);
    if (least < before && least <= here) found.push_back(last);
    before = std::exchange(least, here);
    last = place;
  }
  if (least < before) found.push_back(last);
  return found;
}

/// Whether over a quarter of its points lie on the other section. Tracks that zigzag share an end.
bool repeats(const Trace& trace, const Trace& other, const CentreLine& centre, double cell_size) {
  const std::size_t shared = std::ranges::count_if(trace, [&](const Shot& shot) {
    return distance(shot, shot_across(other, centre, shot.station.across)) < cell_size;
  });
  return 4 * shared > trace.size();
}

adaptive::Range range_along(const Trace& trace) {
  adaptive::Range range;
  for (const Shot& shot : trace) range.add(shot.station.along);
  return range;
}

}  // namespace

Shot shot_across(const Trace& trace, const CentreLine& centre, double across) {
  const auto to =
      std::ranges::upper_bound(trace, across, {}, [](const Shot& s) { return s.station.across; });
  if (to == trace.begin() || to == trace.end()) {
    const auto& [place, end] = to == trace.begin() ? trace.front() : trace.back();
    const Point way = left_of(centre.heading(end.along, std::abs(across)));
    return {moved(place, way, across - end.across), {end.along, across}};
  }
  const Shot& from = *(to - 1);
  const double way = (across - from.station.across) / (to->station.across - from.station.across);
  return {moved(from.place, moved(to->place, from.place, -1), way),
          {std::lerp(from.station.along, to->station.along, way), across}};
}

std::vector<Trace> find_sections(const CentreLine& centre, const Survey& survey, double cell_size) {
  const Tracer tracer(centre, survey, cell_size);
  std::vector<Candidate> candidates;
  for (const Point& place : closest_approaches(centre, survey, cell_size)) {
    if (std::optional<Candidate> found = tracer.through(tracer.nearest(place)))
      candidates.push_back(std::move(*found));
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::merit);
  std::vector<Trace> sections;
  std::vector<adaptive::Range> ranges;
  for (Candidate& candidate : candidates) {
    const adaptive::Range range = range_along(candidate.trace);
    bool is_new = true;
    for (std::size_t i = 0; is_new && i < sections.size(); ++i) {
      is_new = ranges[i].nearest(range.middle()) > range.length() / 2 + cell_size ||
               !repeats(candidate.trace, sections[i], centre, cell_size);
    }
    if (!is_new) continue;
    sections.push_back(std::move(candidate.trace));
    ranges.push_back(range);
  }
  std::ranges::stable_sort(sections, {}, [&](const Trace& trace) {
    return shot_across(trace, centre, 0).station.along;
  });
  return sections;
}

}  // namespace nlpum::channel
