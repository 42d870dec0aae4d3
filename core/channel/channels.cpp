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

struct Surveyor {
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
    const auto mean_hop = [](const Trace& trace) {
      return range_across(trace).length() / static_cast<double>(trace.size() - 1);
    };
    const double hop = std::max({mean_hop(first), mean_hop(second), cell_size});
    const double open = std::min(kOpenHops * hop, (to - from) / 4);
    reach.openness = adaptive::smooth_step(gaps[kLooks * 3 / 4], open / 2, open);
    return reach;
  }

  [[nodiscard]] Section sample(const Surface& surface, const Trace& trace, Range range) const {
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
    const std::vector<double> heights = survey.sample(surface, places);
    const std::vector<double> errors = survey.sample(surface.field(Quantity::kError), places);
    for (std::size_t i = 0; i < places.size(); ++i) {
      section.samples[i].z = heights[i];
      section.samples[i].error = errors[i];
    }
    return section;
  }

  void survey_channel(const Surface& surface, Channel& channel) const {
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
      channel.sections.push_back(sample(surface, traces[i], needed[i]));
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

Beds find_beds(const Surface& surface, const Surface& distances, const std::vector<Line>& lines,
               const Options& options) {
  Range latitudes;
  for (const Line& line : lines) latitudes.add(adaptive::measure(line, 1).box.y);
  const double x_scale =
      options.geographic ? std::cos(latitudes.middle() * std::numbers::pi / 180) : 1;
  Beds beds{{}, scaled(options.adaptive.faults, x_scale), x_scale, options.cell_size};
  const line::SegmentTree faults(beds.kept);
  for (Line& line : scaled(options.adaptive.breaklines, x_scale))
    beds.kept.push_back(std::move(line));

  const Survey survey(distances, x_scale);
  line::Network network = line::join(line::connect(scaled(lines, x_scale), options.cell_size),
                                     [](std::size_t, std::size_t) { return true; });
  for (line::Network::Link& link : network.links) {
    const CentreLine centre(link.line);
    Channel& channel =
        beds.channels.emplace_back(Channel{std::move(link.line), link.source, {}, {}});
    Surveyor{centre, survey, faults, options.cell_size}.survey_channel(surface, channel);
  }
  return beds;
}

}  // namespace nlpum::channel
