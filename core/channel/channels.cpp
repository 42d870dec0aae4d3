// SPDX-License-Identifier: MIT
#include "channel/channels.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "adaptive/common/numerics.hpp"
#include "channel/constants.hpp"
#include "channel/sections.hpp"

namespace nlpum::channel {
namespace {

using adaptive::Range;

/// A section is sampled twice in each cell, but no more often than this.
constexpr double kMostSamples = 2048;
/// A reach is looked at in so many places along it, and its sections in as many across.
constexpr int kLooks = 16;

double look(double from, double to, int i) { return std::lerp(from, to, (i + 0.5) / kLooks); }

Range range_across(const Trace& trace) {
  return {trace.front().station.across, trace.back().station.across};
}

double median_hop(const Trace& trace) {
  std::vector<double> hops;
  for (std::size_t i = 1; i < trace.size(); ++i)
    hops.push_back(trace[i].station.across - trace[i - 1].station.across);
  std::ranges::sort(hops);
  return hops[hops.size() / 2];
}

/// The cubic through the heights of a section's points that overshoots none of them.
double height_across(const Trace& trace, const std::vector<double>& heights, double across) {
  const auto hop = [&](std::size_t i) {
    return trace[i + 1].station.across - trace[i].station.across;
  };
  const auto grade = [&](std::size_t i) { return (heights[i + 1] - heights[i]) / hop(i); };
  const auto slope = [&](std::size_t i) {
    const double before = grade(std::max<std::size_t>(i, 1) - 1);
    const double after = grade(std::min(i, trace.size() - 2));
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
  };
  const auto is_before = [&](const Shot& shot) { return shot.station.across <= across; };
  const std::size_t i =
      std::partition_point(trace.begin() + 1, trace.end() - 1, is_before) - trace.begin() - 1;
  const double way = (across - trace[i].station.across) / hop(i);
  const double bend = (1 - way) * (slope(i) - grade(i)) - way * (slope(i + 1) - grade(i));
  return std::lerp(heights[i], heights[i + 1], way) + hop(i) * way * (1 - way) * bend;
}

struct Surveyor {
  const Sources& sources;
  const CentreLine& centre;
  const Survey& survey;
  const line::SegmentTree& faults;
  double cell_size;

  [[nodiscard]] bool meets_fault(double from, double to) const {
    for (double along = from; along < to;) {
      const double free = faults.nearest(centre.at(along), HUGE_VAL).distance;
      if (free < cell_size / 2) return true;
      along += free;
    }
    return false;
  }

  [[nodiscard]] Reach reach_between(const Trace& first, const Trace& second) const {
    Reach reach{range_across(first)};
    reach.across.add(range_across(second));
    const double from = shot_across(first, centre, 0).station.along;
    const double to = shot_across(second, centre, 0).station.along;
    if (to <= from || meets_fault(from, to)) return reach;

    std::vector<double> gaps;
    for (int i = 0; i < kLooks; ++i) {
      const double along = look(from, to, i);
      const Point place = centre.at(along);
      const Point left = left_of(centre.heading(along, reach.across.length() / 2));
      gaps.push_back(
          std::ranges::max(survey.distances({place, moved(place, left, reach.across.low / 2),
                                             moved(place, left, reach.across.high / 2)})));
    }
    std::ranges::sort(gaps);
    const double hop = std::max({median_hop(first), median_hop(second), cell_size});
    reach.room = std::min(kRoomWidth * reach.across.length(), kRoomHops * hop);
    const double open = std::clamp((to - from) / 4, kLeastOpenHops * hop, kMostOpenHops * hop);
    reach.openness = adaptive::smooth_step(gaps[kLooks * 3 / 4], open / 2, open);
    return reach;
  }

  [[nodiscard]] Section sample(const Trace& trace, Range range) const {
    const int steps =
        static_cast<int>(std::min(std::ceil(2 * range.length() / cell_size), kMostSamples));
    Section section{range, {}};
    Line places;
    for (int i = 0; i <= steps; ++i) {
      const Shot shot =
          shot_across(trace, centre, std::lerp(range.low, range.high, 1.0 * i / steps));
      places.push_back(shot.place);
      section.samples.push_back({shot.station.along});
    }
    Line points(trace.size());
    std::ranges::transform(trace, points.begin(), &Shot::place);
    const std::vector<double> measured = survey.sample(sources.heights, points);
    const std::vector<double> heights = survey.sample(sources.heights, places);
    const std::vector<double> errors = survey.sample(sources.errors, places);
    for (int i = 0; i <= steps; ++i) {
      const double across = std::lerp(range.low, range.high, 1.0 * i / steps);
      // Between the points of a lone row, the surface sags towards the land round it.
      const bool is_within = range_across(trace).nearest(across) == 0;
      section.samples[i].z = is_within ? height_across(trace, measured, across) : heights[i];
      section.samples[i].error = errors[i];
    }
    return section;
  }

  void survey_channel(Channel& channel) const {
    const std::vector<Trace> traces = find_sections(centre, survey, cell_size);
    if (traces.size() < 2) return;
    std::vector<Range> needed(traces.size());
    for (std::size_t i = 0; i + 1 < traces.size(); ++i) {
      const Range across =
          channel.reaches.emplace_back(reach_between(traces[i], traces[i + 1])).across;
      const double join = kJoinWidth * across.length();
      for (const std::size_t end : {i, i + 1})
        needed[end].add({across.low - join, across.high + join});
    }
    for (std::size_t i = 0; i < traces.size(); ++i)
      channel.sections.push_back(sample(traces[i], needed[i]));
    for (std::size_t i = 0; i < channel.reaches.size(); ++i) {
      Reach& reach = channel.reaches[i];
      double sum = 0;
      for (int k = 0; k < kLooks; ++k) {
        const double across = look(reach.across.low, reach.across.high, k);
        sum += adaptive::square(channel.sections[i].at(across).z -
                                channel.sections[i + 1].at(across).z);
      }
      reach.change = std::sqrt(sum / kLooks);
    }
  }
};

std::vector<Line> scaled(std::vector<Line> lines, double x_scale) {
  for (Line& line : lines) {
    for (Point& vertex : line) vertex.x *= x_scale;
  }
  return lines;
}

}  // namespace

Section::Sample Section::at(double across) const {
  const auto steps = static_cast<double>(samples.size() - 1);
  const double place = std::clamp((across - sampled.low) / sampled.length(), 0.0, 1.0) * steps;
  const auto i = static_cast<std::size_t>(std::min(place, steps - 1));
  const auto between = [&](double Sample::*value) {
    return std::lerp(samples[i].*value, samples[i + 1].*value, place - static_cast<double>(i));
  };
  return {between(&Sample::along), between(&Sample::z), between(&Sample::error)};
}

Beds find_beds(const Sources& sources, const std::vector<Line>& lines, const Options& options) {
  Range latitudes;
  for (const Line& line : lines) latitudes.add(adaptive::measure(line, 1).box.y);
  const double x_scale =
      options.geographic ? std::cos(latitudes.middle() * std::numbers::pi / 180) : 1;
  Beds beds{{}, scaled(options.adaptive.faults, x_scale), x_scale, options.cell_size};
  const line::SegmentTree faults(beds.kept);
  for (Line& line : scaled(options.adaptive.breaklines, x_scale))
    beds.kept.push_back(std::move(line));

  const Survey survey(sources.distances, x_scale);
  line::Network network = line::join(line::connect(scaled(lines, x_scale), options.cell_size),
                                     [](std::size_t, std::size_t) { return true; });
  for (line::Network::Link& link : network.links) {
    const CentreLine centre(link.line);
    Channel& channel =
        beds.channels.emplace_back(Channel{std::move(link.line), link.source, {}, {}});
    Surveyor{sources, centre, survey, faults, options.cell_size}.survey_channel(channel);
  }
  return beds;
}

}  // namespace nlpum::channel
