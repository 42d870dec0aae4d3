// SPDX-License-Identifier: MIT
#include "stream/flow.hpp"

#include <cmath>
#include <queue>
#include <tuple>

#include "base/extent.hpp"

namespace nlpum::stream {
namespace {

using End = line::Network::End;

/// A sink lies this part of its streams' relief below their lowest loose end. Less may be a pool.
constexpr double kSinkDepth = 0.25;

/// The sum of what must be cut from the heights, for water that comes in at `level`.
double cut_along(const std::vector<double>& heights, double level) {
  double cut = 0;
  for (const double height : heights) {
    level = std::min(level, height);
    cut += height - level;
  }
  return cut;
}

}  // namespace

std::vector<bool> find_sinks(const line::Network& network,
                             const std::vector<double>& node_heights) {
  const std::vector<std::vector<End>> ends = network.ends_at_nodes();
  std::vector<bool> sinks(ends.size());
  std::vector<bool> is_seen(ends.size());
  for (std::size_t first = 0; first < ends.size(); ++first) {
    if (is_seen[first]) continue;
    is_seen[first] = true;
    std::vector<std::size_t> connected{first};
    adaptive::Range loose;
    for (std::size_t i = 0; i < connected.size(); ++i) {
      const std::size_t node = connected[i];
      if (ends[node].size() == 1) loose.add(node_heights[node]);
      for (const auto [link, side] : ends[node]) {
        const std::size_t other = network.links[link].ends[1 - side];
        if (!is_seen[other]) connected.push_back(other);
        is_seen[other] = true;
      }
    }
    const std::size_t lowest =
        std::ranges::min(connected, {}, [&](std::size_t node) { return node_heights[node]; });
    const double bottom = node_heights[lowest];
    sinks[lowest] =
        loose.low <= loose.high && loose.low - bottom > kSinkDepth * (loose.high - bottom);
  }
  return sinks;
}

std::vector<bool> find_reversed(const line::Network& network,
                                const std::vector<std::vector<double>>& profiles,
                                const std::vector<double>& levels, const std::vector<bool>& sinks) {
  // How much more is cut if a link flows as it is drawn.
  std::vector<double> excess;
  std::vector<bool> reversed;
  for (std::size_t link = 0; link < profiles.size(); ++link) {
    const auto [first, last] = network.links[link].ends;
    excess.push_back(cut_along(profiles[link], levels[first]) -
                     cut_along({profiles[link].rbegin(), profiles[link].rend()}, levels[last]));
    reversed.push_back(excess.back() > 0);
  }

  // Dijkstra's search, upstream from where water can leave, finds each junction's cheapest way out.
  const std::vector<std::vector<End>> ends = network.ends_at_nodes();
  std::vector<bool> drains(ends.size());
  using Way = std::tuple<double, std::size_t, std::size_t>;  // The cost, a link, its lower side.
  std::priority_queue<Way, std::vector<Way>, std::greater<>> ways;
  const auto open_ways_to = [&](std::size_t node, double cost) {
    drains[node] = true;
    for (const auto [link, side] : ends[node])
      ways.emplace(cost + std::max(side == 1 ? excess[link] : -excess[link], 0.0), link, side);
  };
  for (std::size_t node = 0; node < ends.size(); ++node) {
    if (ends[node].size() == 1 || sinks[node]) open_ways_to(node, 0);
  }
  while (!ways.empty()) {
    const auto [cost, link, side] = ways.top();
    ways.pop();
    const std::size_t upper = network.links[link].ends[1 - side];
    if (drains[upper]) continue;
    reversed[link] = side == 0;
    open_ways_to(upper, cost);
  }
  return reversed;
}

}  // namespace nlpum::stream
